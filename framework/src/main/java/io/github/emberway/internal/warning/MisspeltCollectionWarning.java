package io.github.emberway.internal.warning;

import com.google.firestore.v1.RunQueryRequest;
import com.google.firestore.v1.StructuredQuery;
import io.github.emberway.internal.rpc.Queries;
import io.github.emberway.internal.scan.NameOrderQueries;
import io.github.emberway.internal.step.Selection;
import io.github.emberway.internal.text.Spelling;
import io.github.emberway.internal.value.Names;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Finds the collection that was meant, where a step's own is empty. */
final class MisspeltCollectionWarning {
  private MisspeltCollectionWarning() {}

  /** A sentence with a space before it, or nothing. */
  static String advice(Selection.Matching selection, WarningReads probe) {
    String id = selection.collectionId();
    List<String> parts = selection.isGroup() ? List.of(id) : Names.segments(selection.describe());
    return alongThePath(parts, probe)
        .or(
            () ->
                spellings(id)
                    .filter(
                        other ->
                            probe
                                .first(
                                    1,
                                    Queries.edit(
                                        unfiltered(selection),
                                        query -> query.getFromBuilder(0).setCollectionId(other)))
                                .filter(found -> !found.isEmpty())
                                .isPresent())
                    .findFirst()
                    .map(other -> with(parts, parts.size() - 1, other)))
        .map(other -> " Did you mean " + other + "?")
        .orElse("");
  }

  /**
   * Follows the path, by way of the first parent at each `*`, to the first id that is not there.
   */
  private static Optional<String> alongThePath(List<String> parts, WarningReads probe) {
    String parent = probe.stored().root();
    for (int i = 0; i < parts.size(); i += 2) {
      String holder = parent;
      List<String> ids =
          WarningReads.tried(() -> probe.stored().collectionIds(holder)).orElse(List.of());
      int at = i;
      if (!ids.contains(parts.get(i))) {
        return Spelling.nearest(parts.get(i), ids).map(other -> with(parts, at, other));
      }
      String collection = parent + "/" + parts.get(i);
      if (i + 1 < parts.size()) {
        parent =
            parts.get(i + 1).equals("*")
                ? probe.storedNames(1, Queries.collection(collection)).stream()
                    .findFirst()
                    .orElse(collection + "/none")
                : collection + "/" + parts.get(i + 1);
      }
    }
    return Optional.empty();
  }

  /** For what no listing shows: a group's collections, and those that a plan has filled. */
  private static Stream<String> spellings(String id) {
    return Stream.of(
            id.toLowerCase(Locale.ROOT),
            id.substring(0, 1).toLowerCase(Locale.ROOT) + id.substring(1),
            id.substring(0, 1).toUpperCase(Locale.ROOT) + id.substring(1),
            id.endsWith("s") ? id.substring(0, id.length() - 1) : id + "s")
        .filter(other -> !other.equals(id) && !other.isEmpty())
        .distinct();
  }

  private static RunQueryRequest unfiltered(Selection.Matching selection) {
    return Queries.select(
        Queries.edit(
            NameOrderQueries.byName(selection.query()), StructuredQuery.Builder::clearWhere),
        Set.of());
  }

  private static String with(List<String> parts, int index, String other) {
    List<String> changed = new ArrayList<>(parts);
    changed.set(index, other);
    return String.join("/", changed);
  }
}
