package io.github.emberway.internal.step;

/** What to do when the place that a value is to go to holds another value. */
public enum OnConflict {
  FAIL,
  OVERWRITE,
  KEEP
}
