package io.github.emberway.internal.migration;

import io.github.emberway.internal.engine.Batch;
import io.github.emberway.internal.engine.BatchHooks;
import io.github.emberway.internal.loss.DropTotals;
import io.github.emberway.internal.loss.HeirCheck;
import io.github.emberway.internal.step.Step;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Shows the checks for lost values each change of a step, once it has landed. Thread-safe. */
final class LossWatch implements BatchHooks {
  private final String label;
  private final HeirCheck heirs;
  private final @Nullable DropTotals drops;

  /** A plan counts the drops itself, with its other figures. */
  LossWatch(Step step, HeirCheck heirs, boolean isPlan) {
    this.label = step.label();
    this.heirs = heirs;
    this.drops = isPlan ? null : DropTotals.forARun(step.editor());
  }

  @Override
  public void counted(Batch batch) {
    batch.changes().forEach(heirs::see);
    if (drops != null) {
      drops.add(batch.changes(), batch.arrived());
    }
  }

  List<String> drops() {
    return drops == null ? List.of() : drops.asDone(label);
  }
}
