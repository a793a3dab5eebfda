package io.github.emberway.internal.earlier;

import com.google.firestore.v1.Document;
import io.github.emberway.internal.history.HistoryRecord;
import io.github.emberway.internal.history.UndoneRun;
import io.github.emberway.internal.step.Change;
import io.github.emberway.internal.step.Fingerprint;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.Values;
import io.github.emberway.internal.value.Writes;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/**
 * Tells the documents that were written while an undone run of a migration was in force, by their
 * times or by the undo's note. A write hides the times, so it follows them through the steps of the
 * new run. Thread-safe.
 */
final class UndoneDocuments {
  private static final int MOST_FOLLOWED = 10_000;

  private final HistoryRecord record;
  private final Supplier<List<UndoneRun>> all;
  private final LastWrites lastWrites;
  private final Set<String> followed = ConcurrentHashMap.newKeySet();

  /** Those that concern one step. */
  final class OfAStep {
    private final Fingerprint step;
    private final List<UndoneRun> own;

    /** The undo of another migration may be the one that has hidden a write. */
    private final List<UndoneRun> ofThatTime;

    OfAStep(Fingerprint step) {
      this.step = step;
      this.own = all.get().stream().filter(one -> one.isFollowedBy(record, step)).toList();
      this.ofThatTime =
          all.get().stream().filter(one -> own.stream().anyMatch(one::wasInForceWith)).toList();
    }

    boolean mayBeAny() {
      return !own.isEmpty();
    }

    boolean areOnlyRestarted() {
      return own.stream().allMatch(UndoneRun::wasRestarted);
    }

    boolean has(Document document) {
      return Writes.exists(document)
          && (followed.contains(document.getName())
              || isListed(document)
              || own.stream().anyMatch(one -> isFrom(one, document)));
    }

    /**
     * Whether the application has written it since, so that nothing tells its shape. A run before a
     * restart cannot have converted a document that is newer.
     */
    boolean isWrittenSince(Document document) {
      Instant created = Values.instant(document.getCreateTime());
      Instant written = lastWrites.of(document).orElse(Instant.MIN);
      return own.stream()
          .anyMatch(
              one ->
                  written.isAfter(one.undoEnded())
                      && !(one.wasRestarted() && created.isAfter(one.undoEnded())));
    }

    boolean isListed(Document document) {
      return isListed(document.getName());
    }

    boolean isListed(String name) {
      return own.stream().anyMatch(one -> one.listed().has(Names.relative(name)));
    }

    /** Whether undo has listed the document of this name, and has also written it. */
    boolean isPartlyBack(String name) {
      String path = Names.relative(name);
      return own.stream().anyMatch(one -> one.listed().has(path) && one.hidden().has(path));
    }

    /** Whether the step found a document of this name in place, as one of its targets. */
    boolean stood(String name) {
      return own.stream()
          .anyMatch(one -> one.hidden().has(UndoneRun.target(Names.relative(name), step)));
    }

    /** Whether this very step has been over the document before. */
    boolean wasVisited(Document document) {
      Instant created = Values.instant(document.getCreateTime());
      return own.stream()
          .anyMatch(
              one -> created.isBefore(one.began()) && one.finished().contains(step.meaning()));
    }

    /** Whether undo has put back other fields of such a document, and not this one. */
    boolean hasHidden(Document document, FieldName field) {
      String path = Names.relative(document.getName());
      return ofThatTime.stream().anyMatch(one -> one.hidden().has(path))
          && !wasPutBack(document, field);
    }

    /** Known only of a document that the application had written before the undo. */
    boolean wasPutBack(Document document, FieldName field) {
      String name = UndoneRun.field(Names.relative(document.getName()), field);
      return ofThatTime.stream().anyMatch(one -> one.hidden().has(name));
    }

    /** Takes a change of such a document, or one that is made from it. */
    void follow(Change change) {
      if (followed.size() < MOST_FOLLOWED) {
        followed.add(change.name());
      }
    }
  }

  /** {@code all} gives the notes on every migration that was undone. */
  UndoneDocuments(HistoryRecord record, Supplier<List<UndoneRun>> all, LastWrites lastWrites) {
    this.lastWrites = lastWrites;
    this.record = record;
    this.all = all;
  }

  OfAStep of(Fingerprint step) {
    return new OfAStep(step);
  }

  private boolean isFrom(UndoneRun run, Document document) {
    return wasInForce(run, Values.instant(document.getUpdateTime()))
        || lastWrites.of(document).filter(run::wasInForceAt).isPresent()
        || wasInForce(run, Values.instant(document.getCreateTime()));
  }

  /** The undo of a later migration writes during that time too. */
  private boolean wasInForce(UndoneRun run, Instant time) {
    return run.wasInForceAt(time)
        && all.get().stream().noneMatch(one -> one.wasBeingUndoneAt(time));
  }
}
