package io.github.emberway.internal.sandbox;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import com.google.common.collect.BoundType;
import com.google.common.collect.Range;
import com.google.common.collect.RangeSet;
import com.google.common.collect.TreeRangeSet;
import com.google.firestore.v1.StructuredQuery;
import com.google.firestore.v1.StructuredQuery.CollectionSelector;
import com.google.firestore.v1.StructuredQuery.Filter;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.NameOrder;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.QueryRules;
import io.github.emberway.internal.value.Values;
import java.util.HashSet;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/**
 * The stretches of names in which a plan has copied all that a walk finds in the real database, so
 * that no later step pays for them again. Thread-safe.
 */
final class CopiedRanges {
  /** A step may query a subcollection of each of its documents. */
  private static final int MOST_WALKS = 1_000;

  /** A document's full name, in the order of the store. */
  record Name(String key, String name) implements Comparable<Name> {
    @Override
    public int compareTo(Name other) {
      return key.compareTo(other.key);
    }
  }

  /** The start of what a query has yet to go through. */
  record Stretch(Range<Name> names, boolean isCopied) {}

  private record Walk(String parent, CollectionSelector from, Filter where) {
    static Walk of(QueryRun run) {
      return new Walk(run.parent(), run.unbounded().getFrom(0), run.unbounded().getWhere());
    }

    Walk unfiltered() {
      return new Walk(parent, from, Filter.getDefaultInstance());
    }

    Walk group() {
      return new Walk(
          Names.root(parent),
          from.toBuilder().setAllDescendants(true).build(),
          Filter.getDefaultInstance());
    }
  }

  private final NameOrder order;
  private final Set<Walk> expected = new HashSet<>();
  private final Cache<Walk, RangeSet<Name>> copied =
      CacheBuilder.newBuilder().concurrencyLevel(1).maximumSize(MOST_WALKS).build();

  CopiedRanges(NameOrder order) {
    this.order = order;
  }

  synchronized void expect(QueryRun walk) {
    expected.add(Walk.of(walk));
  }

  /**
   * The copies have no index, so any other query, such as a lookup's, is better sent to Firestore.
   */
  synchronized boolean isWalk(QueryRun run) {
    return run.rules().isByNameAscending()
        && (!run.unbounded().hasWhere() || expected.contains(Walk.of(run)));
  }

  /** The names between the query's cursors. Empty if there are none. */
  Optional<Range<Name>> namesOf(QueryRun run) {
    StructuredQuery query = run.unbounded();
    Range<Name> from =
        query.getStartAt().getValuesCount() == 0
            ? Range.all()
            : Range.downTo(
                name(query.getStartAt().getValues(0).getReferenceValue()),
                query.getStartAt().getBefore() ? BoundType.CLOSED : BoundType.OPEN);
    Range<Name> to =
        query.getEndAt().getValuesCount() == 0
            ? Range.all()
            : Range.upTo(
                name(query.getEndAt().getValues(0).getReferenceValue()),
                query.getEndAt().getBefore() ? BoundType.OPEN : BoundType.CLOSED);
    return common(from, to);
  }

  synchronized Stretch first(QueryRun run, Range<Name> names) {
    Walk walk = Walk.of(run);
    RangeSet<Name> known = TreeRangeSet.create(rangesOf(walk).subRangeSet(names));
    known.addAll(rangesOf(walk.unfiltered()).subRangeSet(names));
    if (known.encloses(names) || rangesOf(walk.group()).encloses(Range.all())) {
      return new Stretch(names, true);
    }
    Range<Name> gap = known.complement().subRangeSet(names).asRanges().iterator().next();
    return known.asRanges().stream()
        .findFirst()
        .filter(range -> after(range, gap).equals(Optional.of(gap)))
        .map(range -> new Stretch(range, true))
        .orElse(new Stretch(gap, false));
  }

  synchronized void add(QueryRun run, Range<Name> names) {
    copied.asMap().computeIfAbsent(Walk.of(run), walk -> TreeRangeSet.create()).add(names);
  }

  Name name(String name) {
    return new Name(order.sortKey(name), name);
  }

  /** What is left of {@code names} after their start. */
  static Optional<Range<Name>> after(Range<Name> start, Range<Name> names) {
    return !start.hasUpperBound()
        ? Optional.empty()
        : common(
            names,
            Range.downTo(
                start.upperEndpoint(),
                start.upperBoundType() == BoundType.OPEN ? BoundType.CLOSED : BoundType.OPEN));
  }

  /** The same walk, with no limit, over just these names. */
  static StructuredQuery over(QueryRun run, Range<Name> names) {
    StructuredQuery.Builder query =
        run.unbounded().toBuilder()
            .clearOrderBy()
            .clearStartAt()
            .clearEndAt()
            .addOrderBy(QueryRules.orderBy(FieldName.KEY, StructuredQuery.Direction.ASCENDING));
    if (names.hasLowerBound()) {
      query
          .getStartAtBuilder()
          .addValues(Values.reference(names.lowerEndpoint().name()))
          .setBefore(names.lowerBoundType() == BoundType.CLOSED);
    }
    if (names.hasUpperBound()) {
      query
          .getEndAtBuilder()
          .addValues(Values.reference(names.upperEndpoint().name()))
          .setBefore(names.upperBoundType() == BoundType.OPEN);
    }
    return query.build();
  }

  private static Optional<Range<Name>> common(Range<Name> a, Range<Name> b) {
    return a.isConnected(b)
        ? Optional.of(a.intersection(b)).filter(both -> !both.isEmpty())
        : Optional.empty();
  }

  private RangeSet<Name> rangesOf(Walk walk) {
    return Objects.requireNonNullElseGet(copied.getIfPresent(walk), TreeRangeSet::create);
  }
}
