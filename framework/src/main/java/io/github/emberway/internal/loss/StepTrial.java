package io.github.emberway.internal.loss;

import com.google.firestore.v1.Document;
import com.google.firestore.v1.Value;
import io.github.emberway.internal.step.Draft;
import io.github.emberway.internal.step.Editor;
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
    Draft draft = at(chosen.getName(), fields);
    return draft == null ? null : draft.fields();
  }

  /**
   * The same under another name, which the step must reach. Null as for {@link Editor#wouldMake}.
   */
  public @Nullable Draft at(String name, Map<String, Value> fields) {
    Document other = chosen.toBuilder().setName(name).clearFields().putAllFields(fields).build();
    return queryLeavesOut(other) ? Draft.of(other) : step.editor().wouldMake(other);
  }

  /** A step may not have read all fields of its query, so only a filter that it passed counts. */
  public boolean queryLeavesOut(Document other) {
    return step.selection() instanceof Selection.Matching matching
        && Filters.conjuncts(matching.query().getStructuredQuery().getWhere()).stream()
            .map(filter -> Filters.compile(filter, NameOrder.STANDARD))
            .anyMatch(filter -> filter.test(chosen) && !filter.test(other));
  }
}
