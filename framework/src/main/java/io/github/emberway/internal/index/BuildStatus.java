package io.github.emberway.internal.index;

import com.google.common.collect.Comparators;

/** How far the database is with something that a step asks for. */
public enum BuildStatus {
  READY,
  BUILDING,
  FAILED,
  MISSING;

  /** Whether it has been asked for, and has not failed. */
  public boolean isUnderWayOrDone() {
    return this == READY || this == BUILDING;
  }

  BuildStatus orWorse(BuildStatus other) {
    return Comparators.max(this, other);
  }
}
