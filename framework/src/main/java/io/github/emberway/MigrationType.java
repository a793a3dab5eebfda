package io.github.emberway;

/** Where a migration comes from. */
public enum MigrationType {
  /** A YAML file. */
  YAML,
  /** A class that implements {@link Migration}. */
  JAVA,
  /** The record that {@code baseline} wrote. */
  BASELINE
}
