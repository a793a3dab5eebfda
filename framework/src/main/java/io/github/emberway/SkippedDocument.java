package io.github.emberway;

/** A document that could not be migrated and was left as it is. Not for you to implement. */
public interface SkippedDocument {
  /** Returns its path, such as "users/ann". */
  String path();

  /** Returns what was wrong with it. */
  String reason();
}
