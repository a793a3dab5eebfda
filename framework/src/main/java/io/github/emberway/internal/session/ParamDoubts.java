package io.github.emberway.internal.session;

import io.github.emberway.internal.history.HistoryRecord;
import io.github.emberway.internal.history.MigrationEntry;
import io.github.emberway.internal.text.Spelling;
import io.github.emberway.internal.text.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Notices params that a pipeline has probably passed by mistake. It never shows a value. */
public final class ParamDoubts {
  /** As in a URL's query, and unlike the end of a text in Base64. */
  private static final Pattern PAIR = Pattern.compile("\\w=[^=]");

  /** A single word, and then a pair after another separator than the comma. */
  private static final Pattern SECOND_PAIR = Pattern.compile("[\\w.@-]++[;&\\s]\\s*+\\w++=[^=]");

  private ParamDoubts() {}

  /** {@code used} are the names that one migration reads. */
  public static List<String> of(String label, Set<String> used, Map<String, String> given) {
    List<String> doubts = new ArrayList<>();
    new TreeMap<>(given)
        .forEach(
            (name, value) -> {
              if (used.contains(name) && value.isBlank()) {
                doubts.add(
                    label
                        + " reads the param "
                        + Text.quote(name)
                        + ", which is empty. Is a variable unset?");
              } else if (used.contains(name)
                  && (SECOND_PAIR.matcher(value).lookingAt()
                      || used.stream()
                          .anyMatch(
                              other -> !given.containsKey(other) && value.contains(other + "=")))) {
                doubts.add(
                    label
                        + " reads the param "
                        + Text.quote(name)
                        + ", whose value seems to hold another param. Separate them with commas.");
              } else if (used.contains(name)
                  && PAIR.matcher(value).find()
                  && !used.containsAll(given.keySet())) {
                doubts.add(
                    label
                        + " reads the param "
                        + Text.quote(name)
                        + ", which may be cut short, since a comma before NAME= starts another"
                        + " param. Give such a value in emberway.yaml.");
              } else if (!used.contains(name)) {
                Spelling.nearest(name, used)
                    .filter(near -> near.length() > 3)
                    .ifPresent(
                        near ->
                            doubts.add(
                                label
                                    + " reads the param "
                                    + Text.quote(near)
                                    + ", and not "
                                    + Text.quote(name)
                                    + ". Is that misspelt?"));
              }
            });
    return doubts;
  }

  /** For a repeatable migration that is due, and may put a fallback where a param's value is. */
  static List<String> leftOut(MigrationEntry entry, Map<String, String> given) {
    return Stream.ofNullable(entry.record())
        .filter(HistoryRecord::isApplied)
        .flatMap(record -> Stream.ofNullable(record.params()))
        .flatMap(used -> used.leftOutOf(given).stream())
        .map(
            name ->
                entry.identity().label()
                    + " last ran with the param "
                    + Text.quote(name)
                    + ", and now runs without it. If it is still needed, run again with it.")
        .toList();
  }
}
