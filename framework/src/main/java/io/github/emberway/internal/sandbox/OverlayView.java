package io.github.emberway.internal.sandbox;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.AbstractIterator;
import com.google.common.collect.Iterators;
import com.google.common.collect.Lists;
import com.google.common.collect.PeekingIterator;
import com.google.common.collect.Streams;
import com.google.common.math.LongMath;
import com.google.firestore.v1.Document;
import io.github.emberway.internal.storage.PartlyParsedDocument;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.Writes;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The local documents laid over the real ones. A local entry, even a deleted one, hides its twin.
 */
record OverlayView(Snapshot local, UnderlyingDatabase underlay) implements DatabaseView {
  @Override
  public Stream<Document> get(List<String> names) {
    return Lists.partition(names, 200).stream()
        .flatMap(
            some -> {
              underlay.fetch(local, some);
              return underlay.withLatestCopies(local).get(some);
            });
  }

  @Override
  public Stream<PartlyParsedDocument> open(List<String> names, List<byte[]> fields, int mostBytes) {
    underlay.fetch(local, names);
    return underlay.withLatestCopies(local).open(names, fields, mostBytes);
  }

  @Override
  public Stream<Document> matches(QueryRun query) {
    if (underlay.isCopied(query)) {
      return local.matches(query);
    }
    if (underlay.copied().isWalk(query)) {
      return Streams.stream(new CopyingWalk(query, local, underlay));
    }
    PeekingIterator<Document> ours = Iterators.peekingIterator(local.matches(query).iterator());
    PeekingIterator<Document> theirs = Iterators.peekingIterator(underlay.query(query));
    // Hidden documents take part in the merge, so that it reads no further than it has to.
    return Streams.stream(
        new AbstractIterator<Document>() {
          @Override
          protected @Nullable Document computeNext() {
            while (theirs.hasNext()
                && (!ours.hasNext() || query.order().compare(theirs.peek(), ours.peek()) < 0)) {
              Document real = requireNonNull(theirs.next());
              if (!local.has(real.getName())) {
                return real;
              }
            }
            return ours.hasNext() ? ours.next() : endOfData();
          }
        });
  }

  /**
   * Corrects the server's count by the local changes, since reading every document would be billed.
   */
  @Override
  public long count(QueryRun query, long upTo) {
    if (underlay.isCopied(query) || query.isCut()) {
      return DatabaseView.super.count(query, upTo);
    }
    long hidden = local.originals().count(query, Long.MAX_VALUE);
    long real =
        underlay
            .real()
            .count(query.parent(), query.unbounded(), LongMath.saturatedAdd(upTo, hidden));
    return Math.min(upTo, Math.max(0, real - hidden) + local.count(query, Long.MAX_VALUE));
  }

  @Override
  public Stream<String> children(String path) {
    return Stream.concat(
            local.children(path),
            underlay.real().children(path).stream().filter(id -> remains(path + "/" + id)))
        .distinct();
  }

  /** Whether something real is left at or under a path. Only a local delete can have emptied it. */
  private boolean remains(String path) {
    boolean isDocument = Names.segments(Names.relative(path)).size() % 2 == 0;
    if (!(isDocument && local.has(path))
        && local.originals().descendants(path).findAny().isEmpty()) {
      return true;
    }
    return (isDocument && get(List.of(path)).anyMatch(Writes::exists))
        || children(path).findAny().isPresent();
  }
}
