package io.github.emberway.internal.inspect;

import static java.util.Objects.requireNonNull;

import com.google.common.base.CharMatcher;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Tells the keys of a map that are data, such as user ids or dates, from the names of fields. */
final class MapKeys {
  private static final Pattern PLAINLY_DATA =
      Pattern.compile("[-+]?[0-9][-0-9_:.T/ Z]*|[0-9a-fA-F-]{16,}|[^@\\s]+@[^@\\s]+");
  private static final Pattern LONG_TOKEN = Pattern.compile("[\\w:-]{16,}");
  private static final Pattern NUMBERED = Pattern.compile("[^0-9]+[0-9]+");
  private static final CharMatcher DIGITS = CharMatcher.inRange('0', '9');
  private static final CharMatcher CAPITALS = CharMatcher.inRange('A', 'Z');
  private static final CharMatcher LOWER_CASE = CharMatcher.inRange('a', 'z');

  /** Fewer, such as line1 and line2, are fields. */
  private static final int LEAST_NUMBERED = 10;

  private static final int LEAST_SCATTERED = 30;
  private static final int AUTO_ID_LENGTH = 20;

  private MapKeys() {}

  /** Among keys that are ids, this would be one too. */
  static boolean mayBeId(String key) {
    return PLAINLY_DATA.matcher(key).matches()
        || NUMBERED.matcher(key).matches()
        || (LONG_TOKEN.matcher(key).matches()
            && (key.length() >= AUTO_ID_LENGTH || density(key) >= 0.25));
  }

  /** The keys of this map that should share one line. A document's own must plainly be ids. */
  static List<String> toFold(FieldNode map, boolean isDocument) {
    Set<String> keys = map.children().keySet();
    long ids = keys.stream().filter(MapKeys::isId).count();
    long numbered =
        keys.stream()
            .filter(key -> NUMBERED.matcher(key).matches())
            .collect(Collectors.groupingBy(DIGITS::removeFrom, Collectors.counting()))
            .values()
            .stream()
            .max(Comparator.naturalOrder())
            .orElse(0L);
    long maps = map.count(FieldNode.MAP);
    List<String> rare =
        keys.stream()
            .filter(key -> 5 * requireNonNull(map.children().get(key)).count() <= maps)
            .toList();
    if (!isDocument && rare.size() >= LEAST_SCATTERED && 10L * rare.size() >= 9L * keys.size()) {
      return keys.stream()
          .filter(
              key -> mayBeId(key) || 2 * requireNonNull(map.children().get(key)).count() <= maps)
          .toList();
    }
    boolean hasIds =
        isDocument
            ? ids >= LEAST_NUMBERED || numbered >= 10 * LEAST_NUMBERED
            : ids >= 2 || (ids == 1 && keys.size() == 1) || numbered >= LEAST_NUMBERED;
    return hasIds ? keys.stream().filter(MapKeys::mayBeId).toList() : List.of();
  }

  private static boolean isId(String key) {
    return PLAINLY_DATA.matcher(key).matches()
        || (LONG_TOKEN.matcher(key).matches() && density(key) >= 0.35);
  }

  /** Random letters have far more capitals and digits than words do. 0 for a name in capitals. */
  private static double density(String key) {
    return (double)
            (DIGITS.countIn(key) + (LOWER_CASE.matchesAnyOf(key) ? CAPITALS.countIn(key) : 0))
        / key.length();
  }
}
