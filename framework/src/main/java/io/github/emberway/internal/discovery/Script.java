package io.github.emberway.internal.discovery;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hashing;
import com.google.common.primitives.Bytes;
import io.github.emberway.Migration;
import io.github.emberway.internal.text.NearbyFiles;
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

  /**
   * A YAML file.
   *
   * @param bytes all of it, or the first {@link Discovery#MAX_READ_BYTES} of a larger file
   * @param hash of its name and bytes, as the history stores it
   */
  public record Yaml(ByteBuffer bytes, String hash, NearbyFiles nearby) implements Body {
    static Yaml of(String file, byte[] bytes, NearbyFiles nearby) {
      return new Yaml(
          ByteBuffer.wrap(bytes).asReadOnlyBuffer(),
          Hashing.murmur3_128().hashBytes(Bytes.concat(file.getBytes(UTF_8), bytes)).toString(),
          nearby);
    }
  }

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
