package io.github.emberway.internal.warning;

import com.google.firestore.v1.Document;
import com.google.firestore.v1.StructuredQuery;
import com.google.firestore.v1.Value;
import io.github.emberway.internal.engine.Batch;
import io.github.emberway.internal.engine.BatchHooks;
import io.github.emberway.internal.step.Change;
import io.github.emberway.internal.step.Replacement;
import io.github.emberway.internal.step.Selection;
import io.github.emberway.internal.step.Step;
import io.github.emberway.internal.value.FieldChange;
import io.github.emberway.internal.value.Fields;
import io.github.emberway.internal.value.Filters;
import io.github.emberway.internal.value.NameOrder;
import io.github.emberway.internal.value.Names;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;

/**
 * Notices two steps of one migration that were meant as two cases, where the first turns a value
 * into one that the second chooses and changes again. Thread-safe.
 */
public final class ChainedSteps {
  private static final int MOST_NOTED_OF_A_STEP = 1_000;
  private static final int MOST_NOTED = 20_000;
  private static final int LARGEST_VALUE = 200;

  /** A change after which its step would no longer choose the document. */
  private record Recoding(String step, FieldChange change) {}

  private final Map<String, List<Recoding>> byDocument = new HashMap<>();

  /** {@code warn} is called once at most. */
  public BatchHooks watching(Step step, Consumer<String> warn) {
    return new BatchHooks() {
      private int noted;
      private boolean warned;

      @Override
      public void counted(Batch batch) {
        synchronized (byDocument) {
          for (Change change : batch.changes()) {
            Map<String, Value> after = change.after();
            if (after == null || change.isCopy()) {
              continue;
            }
            for (Recoding first : byDocument.getOrDefault(change.name(), List.of())) {
              if (!warned && follows(first, step, change.before(), after)) {
                warned = true;
                warn.accept(warning(first, change.name()));
              }
            }
            if (noted < MOST_NOTED_OF_A_STEP && byDocument.size() < MOST_NOTED) {
              noted++;
              note(step, change, after);
            }
          }
        }
      }
    };
  }

  private void note(Step step, Change change, Map<String, Value> after) {
    List<FieldChange> recoded = change.fields().stream().filter(ChainedSteps::recodes).toList();
    if (!recoded.isEmpty() && passesOver(step, change.before(), after)) {
      recoded.forEach(
          field ->
              byDocument
                  .computeIfAbsent(change.name(), name -> new ArrayList<>())
                  .add(new Recoding(step.label(), field)));
    }
  }

  private static boolean recodes(FieldChange field) {
    Value before = field.before();
    Value after = field.after();
    return before != null
        && after != null
        && Math.max(before.getSerializedSize(), after.getSerializedSize()) <= LARGEST_VALUE
        && new Replacement(before, after).recodes();
  }

  private static boolean follows(
      Recoding first, Step second, Document before, Map<String, Value> after) {
    FieldChange change = first.change();
    Value made = Fields.get(before, change.name());
    Value last = Fields.get(after, change.name());
    return Objects.equals(made, change.after())
        && last != null
        && !last.equals(made)
        && passesOver(
            second,
            before,
            Fields.force(
                before.getFieldsMap(), change.name(), Objects.requireNonNull(change.before())));
  }

  /** A step may not have read the fields of its query, so only those that differ are tested. */
  private static boolean passesOver(Step step, Document chosen, Map<String, Value> fields) {
    Document other = chosen.toBuilder().clearFields().putAllFields(fields).build();
    return step.editor().wouldPassOver(other)
        || (step.selection() instanceof Selection.Matching matching
            && leavesOut(matching.query().getStructuredQuery(), chosen, other));
  }

  private static boolean leavesOut(StructuredQuery query, Document chosen, Document other) {
    return Filters.conjuncts(query.getWhere()).stream()
        .map(filter -> Filters.compile(filter, NameOrder.STANDARD))
        .anyMatch(filter -> filter.test(chosen) && !filter.test(other));
  }

  private static String warning(Recoding first, String name) {
    return "It also chooses documents in which the step at "
        + first.step()
        + " has just set "
        + first.change().name()
        + ", so those change twice, such as "
        + Names.relative(name)
        + ". If the two steps are two cases, swap them or make them one.";
  }
}
