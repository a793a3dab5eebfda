package io.github.emberway.internal.warning;

import com.google.common.base.CharMatcher;
import io.github.emberway.internal.step.Selection;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.value.NameOrder;
import io.github.emberway.internal.value.Names;
import java.util.List;
import java.util.Locale;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Notices a lookup by path that finds nothing, where a document's id differs from the one that was
 * asked for only in its case, or in spaces at its ends. Not thread-safe.
 */
final class MissedIds {
  private static final int PROBED = 8;

  /** As Firestore and Firebase Authentication make them. Nobody types those. */
  private static final Pattern RANDOM_ID = Pattern.compile("\\p{Alnum}{20}|\\p{Alnum}{28}");

  /** Most ids are stored in lower case, so the misses that are in another go first. */
  private final NavigableSet<String> unusual = new TreeSet<>(NameOrder.STANDARD);

  private final NavigableSet<String> plain = new TreeSet<>(NameOrder.STANDARD);

  /** Takes the full name of a document that was looked up, and is absent. */
  void add(String name) {
    String id = Names.id(name);
    if (!RANDOM_ID.matcher(id).matches() && !spellings(name).isEmpty()) {
      NavigableSet<String> kept = id.equals(trimmed(id).toLowerCase(Locale.ROOT)) ? plain : unusual;
      if (kept.add(name) && kept.size() > PROBED) {
        kept.pollLast();
      }
    }
  }

  /** A step that asks for the lower-case id of one of its {@code own} is there to correct that. */
  Optional<String> warning(Selection own, WarningReads probe) {
    List<String> missed = Stream.concat(unusual.stream(), plain.stream()).limit(PROBED).toList();
    Set<String> found =
        probe.existing(
            missed.stream().flatMap(name -> spellings(name).stream()).distinct().toList());
    return missed.stream()
        .flatMap(
            name ->
                spellings(name).stream()
                    .filter(
                        other ->
                            found.contains(other) && !(own.reaches(other) && plain.contains(name)))
                    .map(
                        other ->
                            "A lookup finds no "
                                + Text.quote(Names.relative(name))
                                + ", although there is a "
                                + Text.quote(Names.relative(other))
                                + ". Ids differ by their case and their spaces, so use lower(),"
                                + " upper() or trim()."))
        .findFirst();
  }

  private static List<String> spellings(String name) {
    String id = trimmed(Names.id(name));
    String lower = id.toLowerCase(Locale.ROOT);
    return Stream.of(id, lower, id.toUpperCase(Locale.ROOT))
        .filter(other -> !other.isEmpty() && !other.equals(Names.id(name)))
        .distinct()
        .map(other -> Names.parent(name) + "/" + other)
        .toList();
  }

  private static String trimmed(String id) {
    return CharMatcher.whitespace().trimFrom(id);
  }
}
