package io.github.emberway.internal.inspect;

import static java.util.stream.Collectors.joining;

import io.github.emberway.internal.text.Text;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * What a collection holds at one field path. The names of the components are the keys of the JSON.
 *
 * @param field in which "[]" stands for the elements of a list, and "*" for the keys of a map that
 *     are ids
 * @param of how many documents, maps, elements or entries its shares are taken of
 * @param types without null, the most common first
 */
record FieldLine(String field, long of, long missing, long nulls, boolean mixed, List<Type> types) {
  /** How often it has one type. */
  record Type(String type, long count, double share, Example example) {}

  /** {@code value} is null for a map, a list and what is masked. */
  record Example(String path, @Nullable String value) {
    String describe() {
      return path + (value == null ? "" : " (" + Text.shorten(value, 60) + ")");
    }
  }

  /** Such as "integer 97%, string 3%". */
  String describeTypes() {
    return types.stream()
        .map(type -> type.type() + " " + percent(type.count()))
        .collect(joining(", "));
  }

  /** A sentence for each type but the most common. */
  List<String> rareTypes() {
    return types.stream()
        .skip(1)
        .map(
            type ->
                Text.number(type.count())
                    + " of type "
                    + type.type()
                    + ", as in "
                    + type.example().describe())
        .toList();
  }

  /** Never 0% for some, nor 100% for almost all. Empty for none. */
  String percent(long count) {
    double share = 100.0 * count / of;
    if (count == 0 || count == of) {
      return count == 0 ? "" : "100%";
    }
    return share < 0.1
        ? "<0.1%"
        : share > 99.9 ? ">99.9%" : String.format(Locale.ROOT, "%.1f%%", share).replace(".0%", "%");
  }
}
