package io.github.emberway.internal.version;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.CharMatcher;
import java.nio.charset.StandardCharsets;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the name of a file or a class says.
 *
 * @param version null for a repeatable migration
 */
public record ScriptName(@Nullable Version version, String description) {
  /** Versions in order, then repeatable migrations by name. */
  public static final Comparator<ScriptName> ORDER = ScriptName::compare;

  /** Reads "V1_2__split_names" or "R__plans", which must come without an extension. */
  public static Optional<ScriptName> parse(String name) {
    int separator = name.indexOf("__");
    String description =
        separator < 1 ? "" : name.substring(separator + 2).replace('_', ' ').strip();
    if (description.isEmpty()) {
      return Optional.empty();
    }
    String prefix = name.substring(0, separator).toUpperCase(Locale.ROOT);
    if (prefix.equals("R")) {
      return Optional.of(new ScriptName(null, description));
    }
    return prefix.startsWith("V") && Version.isValid(prefix.substring(1))
        ? Optional.of(new ScriptName(Version.parse(prefix.substring(1)), description))
        : Optional.empty();
  }

  /** The id of the migration's record. Two migrations with the same id are the same migration. */
  public String id() {
    // File systems differ in how they compose accents.
    return version != null
        ? "V" + version.canonical()
        : "R__"
            + java.text.Normalizer.normalize(description, java.text.Normalizer.Form.NFC)
                .toLowerCase(Locale.ROOT)
                .replace(' ', '_');
  }

  /** The other ids that the name gets where file names are not read as UTF-8. */
  public List<String> garbledIds() {
    if (version != null || CharMatcher.ascii().matchesAllOf(description)) {
      return List.of();
    }
    return Stream.of(java.text.Normalizer.Form.NFC, java.text.Normalizer.Form.NFD)
        .map(form -> java.text.Normalizer.normalize(description, form).getBytes(UTF_8))
        .flatMap(
            bytes ->
                Stream.of(
                    new String(bytes, StandardCharsets.US_ASCII),
                    new String(bytes, StandardCharsets.ISO_8859_1)))
        .map(text -> new ScriptName(null, text).id())
        .filter(garbled -> !garbled.equals(id()))
        .toList();
  }

  private static int compare(ScriptName a, ScriptName b) {
    if (a.version != null && b.version != null) {
      return a.version.compareTo(b.version);
    }
    return a.version != null ? -1 : b.version != null ? 1 : a.id().compareTo(b.id());
  }
}
