package io.github.emberway.internal.earlier;

import com.google.firestore.v1.Document;
import com.google.firestore.v1.Value;
import io.github.emberway.internal.engine.Batch;
import io.github.emberway.internal.loss.StepTrial;
import io.github.emberway.internal.step.Change;
import io.github.emberway.internal.step.Draft;
import io.github.emberway.internal.step.Step;
import io.github.emberway.internal.value.FieldChange;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Writes;
import io.github.emberway.traverse.OnConflict;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Tries a step that writes over a document which it has looked up, on its own result. For one
 * batch. Not thread-safe.
 */
final class MergeTrial {
  private final Step step;
  private final Batch batch;
  private final Map<String, Document> lookedUp;
  private final Map<String, Change> ofSources = new HashMap<>();

  MergeTrial(Step step, Batch batch) {
    this.step = step;
    this.batch = batch;
    this.lookedUp = batch.lookedUpByName();
    if (!lookedUp.isEmpty()) {
      batch.changes().stream()
          .filter(change -> !change.isCopy())
          .forEach(change -> ofSources.put(change.name(), change));
    }
  }

  boolean isAMerge(Change change) {
    return change.isCopy() && lookedUp.containsKey(change.name());
  }

  /**
   * The fields that each further run would change. It is tried twice, since other documents may
   * have written the target after this one.
   */
  List<FieldName> changedByEachRun(Change change) {
    Map<String, Value> after = change.after();
    if (after == null || !isAMerge(change)) {
      return List.of();
    }
    return sourceAfterwards(change)
        .flatMap(
            source ->
                on(source, change, after)
                    .flatMap(
                        second ->
                            on(source, change, second)
                                .map(third -> FieldChange.between(second, third))))
        .orElse(List.of())
        .stream()
        .map(field -> field.name().top())
        .toList();
  }

  /** Empty if the step would not meet it again. */
  private Optional<Document> sourceAfterwards(Change copy) {
    Change own = ofSources.get(copy.source());
    return own == null
        ? Optional.of(copy.cause())
        : Optional.ofNullable(own.after())
            .map(fields -> copy.cause().toBuilder().clearFields().putAllFields(fields).build())
            .filter(source -> !new StepTrial(step, copy.cause()).queryLeavesOut(source));
  }

  private Optional<Map<String, Value>> on(Document source, Change copy, Map<String, Value> target) {
    Document.Builder then = copy.before().toBuilder().clearFields().putAllFields(target);
    if (!Writes.exists(copy.before())) {
      then.setUpdateTime(source.getUpdateTime());
    }
    Document asRead = lookedUp.put(copy.name(), then.build());
    Draft draft = step.editor().wouldMake(source, lookedUp, batch.answers());
    lookedUp.put(copy.name(), asRead);
    return Optional.ofNullable(draft).stream()
        .flatMap(one -> one.copies().stream())
        .filter(one -> one.name().equals(copy.name()) && one.onConflict() == OnConflict.OVERWRITE)
        .map(Draft.Copy::fields)
        .findFirst();
  }
}
