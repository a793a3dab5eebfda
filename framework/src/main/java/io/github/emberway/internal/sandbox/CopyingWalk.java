package io.github.emberway.internal.sandbox;

import com.google.common.collect.AbstractIterator;
import com.google.common.collect.Range;
import com.google.firestore.v1.Document;
import java.util.Collections;
import java.util.Iterator;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A plan's walk in the order of names. It reads the real database only where no earlier walk has,
 * and keeps a copy of what it reads.
 */
final class CopyingWalk extends AbstractIterator<Document> {
  private final QueryRun run;
  private final Snapshot local;
  private final UnderlyingDatabase underlay;
  private final CopiedRanges copied;
  private Optional<Range<CopiedRanges.Name>> left;
  private Iterator<Document> stretch = Collections.emptyIterator();
  private long given;
  private int pages;

  CopyingWalk(QueryRun run, Snapshot local, UnderlyingDatabase underlay) {
    this.run = run;
    this.local = local;
    this.underlay = underlay;
    this.copied = underlay.copied();
    this.left = copied.namesOf(run);
  }

  @Override
  protected @Nullable Document computeNext() {
    while (!stretch.hasNext() && left.isPresent()) {
      Range<CopiedRanges.Name> names = left.get();
      CopiedRanges.Stretch first = copied.first(run, names);
      Range<CopiedRanges.Name> ready =
          first.isCopied() ? first.names() : underlay.copyPage(run, first.names(), pageSize());
      left = CopiedRanges.after(ready, names);
      stretch =
          new QueryRun(
                  run.parent(), run.withOwnProjection(CopiedRanges.over(run, ready)), local.order())
              .admitted(underlay.withLatestCopies(local))
              .iterator();
    }
    given++;
    return stretch.hasNext() ? stretch.next() : endOfData();
  }

  /**
   * Documents that the plan has deleted do not count, so the last few that are needed may be far
   * off.
   */
  private int pageSize() {
    return (int) Math.min(1_000, Math.max(run.needed() - given, 1 + 50L * pages++));
  }
}
