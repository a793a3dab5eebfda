package io.github.emberway.internal.discovery;

import io.github.emberway.Migration;
import io.github.emberway.internal.version.ScriptName;
import java.nio.ByteBuffer;

/**
 * A migration that was found.
 *
 * @param file the name of the file or the class, for messages and the history
 * @param origin where it lies, in full
 */
public record Script(ScriptName name, String file, String origin, Body body) {
  /** The migration itself. */
  public sealed interface Body {}

  /** A YAML file's bytes, or the first {@link Discovery#MAX_READ_BYTES} of a larger file. */
  public record Yaml(ByteBuffer bytes) implements Body {}

  /** An instance of a migration class. */
  public record Java(Migration migration) implements Body {
    /** The class that the user wrote, even if a framework has made a proxy of it. */
    public static Class<?> classOf(Migration migration) {
      Class<?> type = migration.getClass();
      return type.getName().contains("$$") && Migration.class.isAssignableFrom(type.getSuperclass())
          ? type.getSuperclass()
          : type;
    }
  }
}
