package io.github.emberway.internal.migration;

import com.google.firestore.v1.Document;
import io.github.emberway.internal.engine.Batch;
import io.github.emberway.internal.engine.BatchHooks;
import io.github.emberway.internal.history.HistoryRecord;
import io.github.emberway.internal.history.UndoneRun;
import io.github.emberway.internal.step.Change;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.value.FieldChange;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.Values;
import io.github.emberway.internal.value.Writes;
import java.time.Instant;
import java.util.List;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;

/**
 * For one step of a migration that runs again after an undo: notices where it replaces a value in a
 * document that was written while the earlier run was in force. Thread-safe.
 */
final class RerunWatch implements BatchHooks {
  private static final int MOST_SHOWN = 5;

  /** The notes on all migrations that are undone, and those among them on the one that runs. */
  record EarlierRuns(List<UndoneRun> all, List<UndoneRun> own) {
    static EarlierRuns of(HistoryRecord record, List<UndoneRun> all) {
      return new EarlierRuns(all, all.stream().filter(one -> one.isOf(record)).toList());
    }

    /** The undo of a later migration writes during that time too. */
    private boolean wereInForceAt(Instant time) {
      return own.stream().anyMatch(one -> one.wasInForceAt(time))
          && all.stream().noneMatch(one -> one.wasBeingUndoneAt(time));
    }
  }

  private final EarlierRuns earlier;
  private final NavigableSet<String> examples = new TreeSet<>();
  private long count;

  RerunWatch(EarlierRuns earlier) {
    this.earlier = earlier;
  }

  @Override
  public void counted(Batch batch) {
    if (earlier.own().isEmpty()) {
      return;
    }
    for (Change change : batch.changes()) {
      if (isFromThatTime(change.before())) {
        change.fields().stream()
            .filter(field -> !Values.isNothing(field.before()) && field.after() != null)
            .findFirst()
            .ifPresent(field -> note(change, field));
      }
    }
  }

  synchronized Optional<String> warning() {
    return count == 0
        ? Optional.empty()
        : Optional.of(
            "It replaces a value in "
                + Text.count(count, "document")
                + " written between an earlier run of this migration and its undo: "
                + String.join(", ", examples)
                + (count > examples.size() ? " and more" : "")
                + ". A value that was in the new shape already is then converted twice, or"
                + " overwritten. Leave such documents out with a condition.");
  }

  private boolean isFromThatTime(Document document) {
    return Writes.exists(document)
        && (earlier.wereInForceAt(Values.instant(document.getUpdateTime()))
            || earlier.wereInForceAt(Values.instant(document.getCreateTime())));
  }

  private synchronized void note(Change change, FieldChange field) {
    count++;
    examples.add(field.name() + " of " + Names.relative(change.name()));
    if (examples.size() > MOST_SHOWN) {
      examples.pollLast();
    }
  }
}
