package io.github.emberway.internal.loss;

import com.google.firestore.v1.Document;
import com.google.firestore.v1.StructuredQuery;
import com.google.firestore.v1.Value;
import io.github.emberway.internal.step.Selection;
import io.github.emberway.internal.step.Step;
import io.github.emberway.internal.value.Filters;
import io.github.emberway.internal.value.NameOrder;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a step would make of a document that it has chosen, if that held other fields. */
public record StepTrial(Step step, Document chosen) implements Recoding.Trial {
  @Override
  public @Nullable Map<String, Value> on(Map<String, Value> fields) {
    Document other = chosen.toBuilder().clearFields().putAllFields(fields).build();
    return step.selection() instanceof Selection.Matching matching
            && leavesOut(matching.query().getStructuredQuery(), other)
        ? fields
        : step.editor().wouldMake(other);
  }

  /** A step may not have read all fields of its query, so only a filter that it passed counts. */
  private boolean leavesOut(StructuredQuery query, Document other) {
    return Filters.conjuncts(query.getWhere()).stream()
        .map(filter -> Filters.compile(filter, NameOrder.STANDARD))
        .anyMatch(filter -> filter.test(chosen) && !filter.test(other));
  }
}
