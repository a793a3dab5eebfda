package io.github.emberway.internal.history;

import com.google.firestore.v1.Value;
import io.github.emberway.EmberwayException;
import io.github.emberway.ErrorCode;
import io.github.emberway.MigrationType;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.StoredFields;
import io.github.emberway.internal.value.Values;
import io.github.emberway.internal.version.ScriptName;
import io.github.emberway.internal.version.Version;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What a migration is, as its file says or as the history has recorded.
 *
 * @param steps how many steps a YAML file has; 0 for other types
 * @param fileHash of a YAML file's name and bytes. It only tells that the checksum need not be
 *     worked out again
 */
public record MigrationIdentity(
    ScriptName name,
    String description,
    MigrationType type,
    String script,
    @Nullable String checksum,
    int steps,
    @Nullable String fileHash) {
  /** The version of the checksum's algorithm. */
  static final long CHECKSUM_VERSION = 1;

  static MigrationIdentity from(StoredFields stored) {
    String id = Names.id(stored.document().getName());
    if (stored.number("checksumVersion") > CHECKSUM_VERSION) {
      throw new EmberwayException(
          ErrorCode.UNREADABLE_HISTORY,
          Text.safe(id)
              + " has a checksum of version "
              + stored.number("checksumVersion")
              + ", and this Emberway knows up to version "
              + CHECKSUM_VERSION
              + ". Upgrade Emberway.");
    }
    ScriptName name =
        stored.isSet("version")
            ? new ScriptName(stored.parsed("version", Version::parse), stored.text("description"))
            : new ScriptName(null, id.replaceFirst("^R__", ""));
    return new MigrationIdentity(
        name,
        stored.text("description"),
        stored.parsed("type", MigrationType::valueOf),
        stored.text("script"),
        stored.optionalText("checksum"),
        (int) stored.number("steps"),
        stored.optionalText("fileHash"));
  }

  public @Nullable Version version() {
    return name.version();
  }

  /** The script's name, ready for a message. */
  public String label() {
    return Text.safe(script);
  }

  /**
   * Whether this file is not the one that was recorded. A class may start to declare a checksum.
   */
  public boolean differsFrom(MigrationIdentity recorded) {
    boolean unchecked = recorded.checksum == null && version() != null;
    return type != recorded.type
        || isAnotherClassThan(recorded)
        || (!unchecked && !Objects.equals(checksum, recorded.checksum));
  }

  /** A checksum that a class declares tells it from no other class. Its package may change. */
  boolean isAnotherClassThan(MigrationIdentity recorded) {
    return type == MigrationType.JAVA
        && recorded.type == MigrationType.JAVA
        && version() != null
        && !name.description().equalsIgnoreCase(recorded.name.description());
  }

  MigrationIdentity named(ScriptName another) {
    return new MigrationIdentity(another, description, type, script, checksum, steps, fileHash);
  }

  Map<String, Value> fields() {
    return Map.of(
        "version",
        Values.of(Objects.toString(version(), null)),
        "description",
        Values.of(description),
        "type",
        Values.of(type.name()),
        "script",
        Values.of(script),
        "checksum",
        Values.of(checksum),
        "checksumVersion",
        Values.of(CHECKSUM_VERSION),
        "steps",
        Values.of(steps),
        "fileHash",
        Values.of(fileHash));
  }
}
