package io.github.emberway.traverse;

/** What a {@code set} does with the fields that its data does not mention. */
public enum SetMode {
  /** Keeps them, at every depth. */
  MERGE,
  /** Erases them. */
  REPLACE
}
