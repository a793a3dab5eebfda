package io.github.emberway.internal.earlier;

import com.google.firestore.v1.Value;
import io.github.emberway.internal.engine.Batch;
import io.github.emberway.internal.engine.BatchHooks;
import io.github.emberway.internal.loss.FirstChange;
import io.github.emberway.internal.loss.Recoding;
import io.github.emberway.internal.loss.StepTrial;
import io.github.emberway.internal.step.Change;
import io.github.emberway.internal.step.Step;
import io.github.emberway.internal.value.Names;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Notices two steps of one migration that were meant as two cases, where the first turns a value
 * into one that the second chooses and changes again. Thread-safe.
 */
final class ChainedSteps {
  private static final int MOST_NOTED_OF_A_STEP = 1_000;
  private static final int MOST_NOTED = 5_000;
  private static final int LARGEST_FIELD = 1_000;

  private record Noted(String step, FirstChange change) {}

  private final Map<String, List<Noted>> byDocument = new HashMap<>();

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
            if (after == null || change.isCopy()) {
              continue;
            }
            Map<String, Value> before = change.before().getFieldsMap();
            Recoding.Trial trial = new StepTrial(step, change.before());
            for (Noted first : byDocument.getOrDefault(change.name(), List.of())) {
              if (!warned && first.change().isChangedAgain(before, after, trial)) {
                warned = true;
                warn.accept(warning(first, change.name()));
              }
            }
            if (noted < MOST_NOTED_OF_A_STEP && byDocument.size() < MOST_NOTED) {
              noted++;
              note(step, change.name(), FirstChange.of(before, after, trial));
            }
          }
        }
      }
    };
  }

  private void note(Step step, String name, List<FirstChange> changes) {
    changes.stream()
        .filter(one -> one.size() <= LARGEST_FIELD)
        .forEach(
            one ->
                byDocument
                    .computeIfAbsent(name, key -> new ArrayList<>())
                    .add(new Noted(step.label(), one)));
  }

  private static String warning(Noted first, String name) {
    return "It also chooses documents in which the step at "
        + first.step()
        + " has just set "
        + first.change().shown()
        + ", so those change twice, such as "
        + Names.relative(name)
        + ". If the two steps are two cases, swap them or make them one.";
  }
}
