package io.github.emberway.internal.undo;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.HashMultimap;
import com.google.common.collect.Maps;
import com.google.common.collect.SetMultimap;
import io.github.emberway.internal.history.History;
import io.github.emberway.internal.history.HistoryRecord;
import io.github.emberway.internal.journal.Journal;
import io.github.emberway.internal.progress.ProgressStore;
import io.github.emberway.internal.progress.SavedStep;
import io.github.emberway.internal.value.FieldName;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Puts migrations' writes in the order in which they were made. That is not the order in which the
 * migrations began where one has failed, another has run, and the first has resumed.
 */
public final class UndoOrder {

  /**
   * Writes of one step, between which no other migration wrote.
   *
   * @param number under which the undo keeps its progress
   * @param entries newest first
   */
  record Pass(HistoryRecord record, SavedStep step, int number, List<Journal.Entry> entries) {
    Instant time() {
      return entries.get(0).time();
    }

    Instant start() {
      return entries.get(entries.size() - 1).time();
    }
  }

  private final History history;
  private final List<HistoryRecord> records;
  private final Map<String, List<Pass>> stepsByRun = new HashMap<>();

  public UndoOrder(History history, List<HistoryRecord> records) {
    this.history = history;
    this.records = records;
  }

  /** One that is partly undone comes first. */
  public List<HistoryRecord> newestFirst(Predicate<HistoryRecord> counts) {
    List<HistoryRecord> all = records.stream().filter(counts).toList();
    boolean interleaved = all.stream().anyMatch(this::ranBesideAnother);
    Map<HistoryRecord, Instant> times =
        Maps.toMap(all, record -> interleaved ? lastWrite(record) : Instant.EPOCH);
    return all.stream()
        .sorted(
            Comparator.comparing(HistoryRecord::isUndoing)
                .thenComparing(record -> requireNonNull(times.get(record)))
                .thenComparingLong(HistoryRecord::rank)
                .reversed())
        .toList();
  }

  /** Newest first. */
  List<Pass> passes(List<HistoryRecord> chosen) {
    List<Pass> passes = new ArrayList<>();
    for (HistoryRecord record : chosen) {
      NavigableSet<Instant> others =
          endingAfterTheStartOf(record)
              .flatMap(other -> steps(other).stream())
              .flatMap(pass -> pass.entries().stream().map(Journal.Entry::time))
              .collect(Collectors.toCollection(TreeSet::new));
      Map<Integer, Integer> earlierPasses = new HashMap<>();
      for (Pass whole : steps(record)) {
        Map<Instant, List<Journal.Entry>> stretches =
            whole.entries().stream()
                .collect(
                    Collectors.groupingBy(
                        entry ->
                            Objects.requireNonNullElse(others.lower(entry.time()), Instant.MIN),
                        TreeMap::new,
                        Collectors.toList()));
        for (List<Journal.Entry> entries : stretches.values()) {
          int earlier = earlierPasses.merge(whole.number(), 1, Integer::sum) - 1;
          passes.add(
              new Pass(
                  record, whole.step(), whole.number() + SavedStep.MOST_STEPS * earlier, entries));
        }
      }
    }
    passes.sort(Comparator.comparing(Pass::time).reversed());
    return passes;
  }

  /**
   * A migration that is to stay, and has written after {@code record} to fields of the same name.
   */
  public Optional<HistoryRecord> writtenOver(HistoryRecord record, List<HistoryRecord> chosen) {
    return endingAfterTheStartOf(record)
        .filter(
            other -> !chosen.contains(other) && !steps(other).isEmpty() && !steps(record).isEmpty())
        .filter(
            other -> {
              SetMultimap<String, FieldName> below =
                  fields(record, time -> time.isBefore(lastWrite(other)));
              Instant first = steps(record).get(0).start();
              return !below.isEmpty()
                  && fields(other, time -> time.isAfter(first)).entries().stream()
                      .anyMatch(
                          above ->
                              below.get(above.getKey()).stream()
                                  .anyMatch(above.getValue()::overlaps));
            })
        .findFirst();
  }

  private SetMultimap<String, FieldName> fields(HistoryRecord record, Predicate<Instant> when) {
    SetMultimap<String, FieldName> fields = HashMultimap.create();
    for (Pass pass : steps(record)) {
      Journal journal = history.progressStore(record).journal(pass.step());
      pass.entries().stream()
          .filter(entry -> when.test(entry.time()))
          .forEach(entry -> fields.putAll(journal.fieldsOf(entry)));
    }
    return fields;
  }

  private Instant lastWrite(HistoryRecord record) {
    if (record.hasJournal() && ranBesideAnother(record) && !steps(record).isEmpty()) {
      return steps(record).get(steps(record).size() - 1).time();
    }
    Instant finished = record.last().finishedAt();
    return finished != null ? finished : record.startedAt();
  }

  private boolean ranBesideAnother(HistoryRecord record) {
    return records.stream()
        .anyMatch(
            other ->
                other.rank() > record.rank()
                    ? endsAfterTheStartOf(record, other)
                    : other.rank() < record.rank() && endsAfterTheStartOf(other, record));
  }

  private Stream<HistoryRecord> endingAfterTheStartOf(HistoryRecord record) {
    return records.stream()
        .filter(
            other ->
                other.hasJournal() && !other.equals(record) && endsAfterTheStartOf(other, record));
  }

  private static boolean endsAfterTheStartOf(HistoryRecord one, HistoryRecord other) {
    Instant finished = one.last().finishedAt();
    return finished == null || finished.isAfter(other.startedAt());
  }

  /** One pass for each try at a step that has written, oldest first. */
  private List<Pass> steps(HistoryRecord record) {
    ProgressStore progressStore = history.progressStore(record);
    return stepsByRun.computeIfAbsent(
        record.run(),
        run ->
            Stream.concat(progressStore.steps().stream(), progressStore.replacedSteps().stream())
                .filter(step -> step.counts().written() > 0)
                .map(
                    step ->
                        new Pass(
                            record, step, step.number(), progressStore.journal(step).entries()))
                .filter(pass -> !pass.entries().isEmpty())
                .sorted(Comparator.comparing(Pass::time))
                .toList());
  }
}
