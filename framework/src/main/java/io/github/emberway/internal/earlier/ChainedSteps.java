package io.github.emberway.internal.earlier;

import com.google.firestore.v1.Document;
import com.google.firestore.v1.Value;
import io.github.emberway.internal.engine.Batch;
import io.github.emberway.internal.engine.BatchHooks;
import io.github.emberway.internal.loss.FirstChange;
import io.github.emberway.internal.loss.Recoding;
import io.github.emberway.internal.loss.Scaling;
import io.github.emberway.internal.loss.StepTrial;
import io.github.emberway.internal.progress.SavedStep;
import io.github.emberway.internal.step.Change;
import io.github.emberway.internal.step.Step;
import io.github.emberway.internal.value.FieldChange;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Fields;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.Values;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Notices two steps of one migration that were meant as two cases, where the first turns a value
 * into one that the second chooses and changes again. Thread-safe.
 */
final class ChainedSteps {
  private static final int MOST_NOTED_OF_A_STEP = 1_000;
  private static final int MOST_NOTED = 5_000;
  private static final int MOST_GUESSED_FIELDS = 5;
  private static final int LARGEST_FIELD = 1_000;

  private record Noted(Step step, FirstChange change) {}

  /** A step that has written in an earlier run, which has left no notes. */
  private record Past(Step step, SavedStep saved) {
    /** What it may have done there, going by the old values from which it would make these. */
    Stream<Noted> changesTo(Change later) {
      Document document = later.before();
      Instant written = Values.instant(document.getUpdateTime());
      if (written.isBefore(saved.began())
          || written.isAfter(saved.lastStored())
          || !step.selection().reaches(document.getName())) {
        return Stream.empty();
      }
      return later.fields().stream()
          .map(FieldChange::name)
          .filter(field -> step.editor().changedFields().stream().anyMatch(field::overlaps))
          .limit(MOST_GUESSED_FIELDS)
          .flatMap(field -> guesses(document, field))
          .map(change -> new Noted(step, change));
    }

    private Stream<FirstChange> guesses(Document document, FieldName field) {
      Map<String, Value> now = document.getFieldsMap();
      Value is = Fields.get(now, field);
      if (is == null) {
        return Stream.empty();
      }
      return Stream.concat(
              step.editor().comparisons().getOrDefault(field, List.of()).stream(),
              Scaling.sourcesOf(is))
          .map(was -> Fields.force(now, field, was))
          .flatMap(
              old -> {
                Recoding.Trial trial =
                    new StepTrial(
                        step, document.toBuilder().clearFields().putAllFields(old).build());
                Map<String, Value> made = trial.on(old);
                return made != null && is.equals(Fields.get(made, field))
                    ? FirstChange.of(old, made, trial).stream()
                    : Stream.empty();
              });
    }
  }

  private final Map<String, List<Noted>> byDocument = new HashMap<>();
  private final List<Past> past = new ArrayList<>();

  /** For a step that has ended, with what earlier runs had done of it. */
  void add(Step step, @Nullable SavedStep earlier) {
    if (earlier != null && earlier.counts().written() > 0) {
      past.add(new Past(step, earlier));
    }
  }

  /** The top-level fields that this step must read, for the steps of an earlier run to be tried. */
  Set<FieldName> needs(Step later) {
    Set<FieldName> changed = later.editor().changedFields();
    return past.stream()
        .map(Past::step)
        .filter(
            step ->
                step.editor().changedFields().stream()
                    .anyMatch(field -> changed.stream().anyMatch(field::overlaps)))
        .flatMap(step -> Stream.ofNullable(step.reads()).flatMap(Set::stream))
        .collect(Collectors.toSet());
  }

  /** {@code warn} is called once at most. */
  BatchHooks watching(Step step, Consumer<String> warn) {
    return new BatchHooks() {
      private int noted;
      private boolean warned;

      @Override
      public void counted(Batch batch) {
        synchronized (byDocument) {
          if (byDocument.isEmpty() && noted >= MOST_NOTED_OF_A_STEP) {
            return;
          }
          for (Change change : batch.changes()) {
            Map<String, Value> after = change.after();
            if (after == null) {
              continue;
            }
            Map<String, Value> before = change.cause().getFieldsMap();
            Recoding.Trial trial = new StepTrial(step, change.cause());
            List<Noted> earlier = madeBefore(step, change, !warned && noted < MOST_NOTED_OF_A_STEP);
            for (Noted first : earlier) {
              if (!warned && first.change().isChangedAgain(before, after, trial)) {
                warned = true;
                warn.accept(warning(first, change.name()));
              }
            }
            if (noted < MOST_NOTED_OF_A_STEP) {
              noted++;
              if (byDocument.size() < MOST_NOTED) {
                note(step, change.name(), FirstChange.of(before, after, trial));
                if (change.isCopy() && !earlier.isEmpty()) {
                  byDocument
                      .computeIfAbsent(change.name(), key -> new ArrayList<>())
                      .addAll(earlier);
                }
              }
            }
          }
        }
      }
    };
  }

  private List<Noted> madeBefore(Step step, Change change, boolean guesses) {
    List<Noted> noted = byDocument.getOrDefault(change.source(), List.of());
    return noted.isEmpty() && guesses && !change.isCopy()
        ? past.stream().flatMap(one -> one.changesTo(change)).toList()
        : noted.stream().filter(one -> !one.step().equals(step)).toList();
  }

  private void note(Step step, String name, List<FirstChange> changes) {
    changes.stream()
        .filter(one -> one.size() <= LARGEST_FIELD)
        .forEach(
            one ->
                byDocument
                    .computeIfAbsent(name, key -> new ArrayList<>())
                    .add(new Noted(step, one)));
  }

  private static String warning(Noted first, String name) {
    return "It also chooses documents in which the step at "
        + first.step().label()
        + " has just set "
        + first.change().shown()
        + ", so those change twice, such as "
        + Names.relative(name)
        + ". If the two steps are two cases, swap them or make them one.";
  }
}
