package io.github.emberway.traverse;

/** What to do when the field or the document that a value is to go to holds another value. */
public enum OnConflict {
  /** The document cannot be migrated. */
  FAIL,
  /** The other value is replaced. */
  OVERWRITE,
  /** The other value stays, and a rename or a move drops its own. */
  KEEP
}
