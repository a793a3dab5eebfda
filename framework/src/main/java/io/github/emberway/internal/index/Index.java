package io.github.emberway.internal.index;

import static java.util.stream.Collectors.joining;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSortedMap;
import com.google.common.collect.Maps;
import com.google.firestore.v1.StructuredQuery;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.value.QueryRules;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * The definition of an index.
 *
 * @param ofGroup whether it serves queries on the collection group, and not those on one collection
 * @param options those of {@link #OPTIONS} that are not at their default
 */
public record Index(
    String collectionId, boolean ofGroup, List<IndexField> fields, Map<String, String> options) {
  public static final ImmutableList<String> OPTIONS =
      ImmutableList.of("apiScope", "density", "multikey", "unique");
  private static final Set<String> DEFAULTS = Set.of("", "false", "ANY_API", "DENSITY_UNSPECIFIED");

  public Index {
    fields = List.copyOf(fields);
    options =
        ImmutableSortedMap.copyOf(Maps.filterValues(options, value -> !DEFAULTS.contains(value)));
  }

  public Index(String collectionId, boolean ofGroup, List<IndexField> fields) {
    this(collectionId, ofGroup, fields, Map.of());
  }

  /** The least index that lets a query start at its cursor: its equalities, and then its order. */
  public static Index neededBy(StructuredQuery query) {
    return QueryNeeds.of(query, List.of()).get(0).index();
  }

  /** As that edition lists it, so that two definitions of one index are equal. */
  public Index asListed(boolean enterprise) {
    List<IndexField> all = new ArrayList<>(fields);
    if (!enterprise && !all.isEmpty() && all.stream().noneMatch(IndexField::isName)) {
      int end = all.size() - (all.get(all.size() - 1).mode() == IndexField.Mode.VECTOR ? 1 : 0);
      all.add(end, all.get(Math.max(0, end - 1)).impliedName());
    }
    return new Index(
        collectionId, ofGroup, all, optionsBeside(enterprise ? "DENSE" : "SPARSE_ALL"));
  }

  /** The same as an entry of a field's override, if the Standard edition takes it only as that. */
  public Optional<Index> asSingleField() {
    List<IndexField> all = asListed(false).fields;
    IndexField first = all.get(0);
    return all.size() == 2 && first.config().isEmpty() && all.get(1).equals(first.impliedName())
        ? Optional.of(on(first.path()))
        : Optional.empty();
  }

  /** Whether it holds the query's documents in the query's order, perhaps among others. */
  public boolean orders(StructuredQuery query) {
    Set<String> equalities = QueryNeeds.of(query, List.of()).get(0).equalPaths();
    IndexField first = IndexField.of(new QueryRules(query).order().get(0));
    return collectionId.equals(query.getFrom(0).getCollectionId())
        && ofGroup == query.getFrom(0).getAllDescendants()
        && paths().stream()
            .dropWhile(equalities::contains)
            .findFirst()
            .filter(first.path()::equals)
            .isPresent();
  }

  public List<String> paths() {
    return fields.stream().map(IndexField::path).toList();
  }

  /** Such as "posts (status, __name__), of collection group scope". */
  @Override
  public String toString() {
    return Text.safe(
        collectionId
            + fields.stream().map(IndexField::toString).collect(joining(", ", " (", ")"))
            + (ofGroup ? ", of collection group scope" : ", of collection scope")
            + (options.isEmpty() ? "" : ", with " + options));
  }

  /** A single-field index of this kind, on that path. */
  Index on(String path) {
    return new Index(
        collectionId,
        ofGroup,
        List.of(new IndexField(path, fields.get(0).mode())),
        optionsBeside("SPARSE_ALL"));
  }

  /** Whether the Standard edition has it from the start. */
  boolean isAutomatic() {
    return fields.size() == 1 && !ofGroup && options.isEmpty();
  }

  private Map<String, String> optionsBeside(String defaultDensity) {
    return Maps.filterValues(options, value -> !value.equals(defaultDensity));
  }
}
