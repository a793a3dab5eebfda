package io.github.emberway.internal.admin;

/**
 * What kind of database this is.
 *
 * @param optimistic whether its transactions lock nothing
 */
public record DatabaseInfo(boolean enterprise, boolean optimistic, boolean datastoreMode) {
  public static final DatabaseInfo STANDARD = new DatabaseInfo(false, false, false);
  public static final DatabaseInfo ENTERPRISE = new DatabaseInfo(true, true, false);
}
