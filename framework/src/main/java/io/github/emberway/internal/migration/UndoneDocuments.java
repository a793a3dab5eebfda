package io.github.emberway.internal.migration;

import com.google.firestore.v1.Document;
import io.github.emberway.internal.history.HistoryRecord;
import io.github.emberway.internal.history.UndoneRun;
import io.github.emberway.internal.step.Change;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.Values;
import io.github.emberway.internal.value.Writes;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Tells the documents that were written while an undone run of a migration was in force, by their
 * times or because the undo has listed them. A write hides the times, so it follows them through
 * the steps of the new run. Thread-safe.
 */
final class UndoneDocuments {
  private static final int MOST_FOLLOWED = 10_000;

  private final List<UndoneRun> all;
  private final List<UndoneRun> own;
  private final Set<String> followed = ConcurrentHashMap.newKeySet();

  /** {@code all} are the notes on every migration that was undone. */
  UndoneDocuments(HistoryRecord record, List<UndoneRun> all) {
    this.all = all;
    this.own = all.stream().filter(one -> one.isFollowedBy(record)).toList();
  }

  boolean mayBeAny() {
    return !own.isEmpty();
  }

  boolean has(Document document) {
    return Writes.exists(document)
        && (followed.contains(document.getName())
            || own.stream().anyMatch(one -> one.hasListed(Names.relative(document.getName())))
            || wasInForceAt(Values.instant(document.getUpdateTime()))
            || wasInForceAt(Values.instant(document.getCreateTime())));
  }

  /** Takes a change of such a document, or one that is made from it. */
  void follow(Change change) {
    if (followed.size() < MOST_FOLLOWED) {
      followed.add(change.name());
    }
  }

  /** The undo of a later migration writes during that time too. */
  private boolean wasInForceAt(Instant time) {
    return own.stream().anyMatch(one -> one.wasInForceAt(time))
        && all.stream().noneMatch(one -> one.wasBeingUndoneAt(time));
  }
}
