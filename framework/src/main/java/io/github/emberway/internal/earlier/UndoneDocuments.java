package io.github.emberway.internal.earlier;

import com.google.firestore.v1.Document;
import io.github.emberway.internal.history.HistoryRecord;
import io.github.emberway.internal.history.UndoneRun;
import io.github.emberway.internal.step.Change;
import io.github.emberway.internal.step.Fingerprint;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.Values;
import io.github.emberway.internal.value.Writes;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.function.Supplier;

/**
 * Tells the documents that were written while an undone run of a migration was in force, by their
 * times or because the undo has listed them. A write hides the times, so it follows them through
 * the steps of the new run. Thread-safe.
 */
public final class UndoneDocuments {
  private static final int MOST_FOLLOWED = 10_000;

  private final HistoryRecord record;
  private final Supplier<List<UndoneRun>> all;
  private final Set<String> followed = ConcurrentHashMap.newKeySet();

  /** {@code all} gives the notes on every migration that was undone. */
  public UndoneDocuments(HistoryRecord record, Supplier<List<UndoneRun>> all) {
    this.record = record;
    this.all = all;
  }

  /** The test for one step's documents. Empty if no undone run has had to do with that step. */
  Optional<Predicate<Document>> of(Fingerprint step) {
    List<UndoneRun> own = all.get().stream().filter(one -> one.isFollowedBy(record, step)).toList();
    return own.isEmpty()
        ? Optional.empty()
        : Optional.of(
            document ->
                Writes.exists(document)
                    && (followed.contains(document.getName())
                        || own.stream().anyMatch(one -> isFrom(one, document))));
  }

  /** Takes a change of such a document, or one that is made from it. */
  void follow(Change change) {
    if (followed.size() < MOST_FOLLOWED) {
      followed.add(change.name());
    }
  }

  private boolean isFrom(UndoneRun run, Document document) {
    return run.hasListed(Names.relative(document.getName()))
        || wasInForce(run, Values.instant(document.getUpdateTime()))
        || wasInForce(run, Values.instant(document.getCreateTime()));
  }

  /** The undo of a later migration writes during that time too. */
  private boolean wasInForce(UndoneRun run, Instant time) {
    return run.wasInForceAt(time)
        && all.get().stream().noneMatch(one -> one.wasBeingUndoneAt(time));
  }
}
