package io.github.emberway.internal.scan;

/** Paths between which lies all that is in a collection and below it. */
public final class NameBounds {
  public static final String LOWEST_ID = "__id" + Long.MIN_VALUE + "__";

  private NameBounds() {}
}
