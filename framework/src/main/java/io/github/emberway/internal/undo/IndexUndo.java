package io.github.emberway.internal.undo;

import com.google.common.collect.HashMultimap;
import com.google.common.collect.SetMultimap;
import io.github.emberway.internal.history.HistoryRecord;
import io.github.emberway.internal.index.BuildStatus;
import io.github.emberway.internal.index.IndexChange;
import io.github.emberway.internal.index.IndexState;
import io.github.emberway.internal.indexrun.IndexRun;
import io.github.emberway.internal.progress.IndexLog;
import io.github.emberway.internal.rpc.StopRequest;
import io.github.emberway.internal.session.Session;
import io.github.emberway.internal.step.IndexStep;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Takes back what one migration has done to the indexes, as far as nobody has changed that since.
 */
final class IndexUndo {
  private final Session session;
  private final HistoryRecord record;
  private final int number;
  private final List<IndexChange> back = new ArrayList<>();
  private final List<String> notes = new ArrayList<>();

  IndexUndo(Session session, HistoryRecord record, StopRequest stop) {
    this.session = session;
    this.record = record;
    List<IndexLog.Entry> entries = session.history().progressStore(record).indexLog().entries();
    this.number = entries.isEmpty() ? 0 : entries.get(0).step();
    Map<Object, IndexChange> original = new LinkedHashMap<>();
    SetMultimap<Object, IndexChange> made = HashMultimap.create();
    for (IndexLog.Entry entry : entries) {
      entry.opposite().parts().forEach(part -> original.putIfAbsent(subject(part), part));
      entry.change().parts().forEach(part -> made.put(subject(part), part));
    }
    if (!entries.isEmpty()) {
      IndexState state = session.runner().indexes(session, stop, label());
      original.forEach((subject, change) -> choose(change, made.get(subject), state));
    }
  }

  /** All that is to be done, for a check before the first write. */
  List<IndexStep> steps() {
    return steps(change -> true);
  }

  /**
   * The policies that the migration set go first, since a value that is put back may have expired.
   */
  void beforeDocuments(IndexRun run) {
    apply(run, IndexUndo::endsTtl);
  }

  void afterDocuments(IndexRun run) {
    apply(run, change -> !endsTtl(change));
    notes.forEach(run.warn());
  }

  /** That of the first step which changed an index. */
  int number() {
    return number;
  }

  private void choose(IndexChange change, Set<IndexChange> made, IndexState state) {
    if (Stream.concat(Stream.of(change), made.stream())
        .allMatch(one -> state.statusOf(one) == BuildStatus.MISSING)) {
      notes.add(
          "Undo does not "
              + change.describe()
              + ", since that field's indexes were changed after the migration.");
      return;
    }
    back.add(change);
    if (change instanceof IndexChange.SetField set
        && made.stream().anyMatch(one -> ((IndexChange.SetField) one).startsTtl())) {
      notes.add(
          "Documents that the TTL policy on "
              + set.setting().label()
              + " has deleted do not come back.");
    }
  }

  private void apply(IndexRun run, Predicate<IndexChange> which) {
    for (IndexStep step : steps(which)) {
      session.runner().changeIndexes(run, number, step);
    }
  }

  private List<IndexStep> steps(Predicate<IndexChange> which) {
    List<IndexChange> chosen = back.stream().filter(which).toList();
    return chosen.isEmpty()
        ? List.of()
        : List.of(new IndexStep(label(), IndexStep.UNDO, chosen, true));
  }

  private String label() {
    return record.identity().script();
  }

  private static boolean endsTtl(IndexChange change) {
    return change instanceof IndexChange.SetField set && set.endsTtl();
  }

  /** Equal for the changes that overwrite each other. */
  private static Object subject(IndexChange part) {
    return List.of(part.subject(), part instanceof IndexChange.SetField set && set.ofTtl());
  }
}
