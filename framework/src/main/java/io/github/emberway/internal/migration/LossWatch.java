package io.github.emberway.internal.migration;

import io.github.emberway.internal.engine.Batch;
import io.github.emberway.internal.engine.BatchHooks;
import io.github.emberway.internal.loss.DropTotals;
import io.github.emberway.internal.loss.HeirCheck;
import io.github.emberway.internal.step.Step;
import java.util.List;

/** Shows the checks for lost values each change of a step, once it has landed. Thread-safe. */
final class LossWatch implements BatchHooks {
  private final String label;
  private final HeirCheck heirs;
  private final DropTotals drops;
  private final boolean isPlan;

  /** A plan counts the drops itself, with its other figures. */
  LossWatch(Step step, HeirCheck heirs, boolean isPlan) {
    this.label = step.label();
    this.heirs = heirs;
    this.drops = DropTotals.forARun(step.editor());
    this.isPlan = isPlan;
  }

  @Override
  public void counted(Batch batch) {
    batch.changes().forEach(heirs::see);
    if (!isPlan) {
      drops.add(batch.changes(), batch.arrived());
    }
  }

  List<String> drops() {
    return drops.asDone(label);
  }
}
