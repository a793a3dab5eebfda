package io.github.emberway.internal.earlier;

import io.github.emberway.internal.engine.Batch;
import io.github.emberway.internal.engine.BatchHooks;
import io.github.emberway.internal.history.UndoneRun;
import io.github.emberway.internal.progress.PathHashes;
import io.github.emberway.internal.step.Fingerprint;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.Values;
import java.time.Instant;

/**
 * Notes the targets that one step finds in place, as those of an application that writes to both
 * paths. No journal has them, so undo cannot tell when one is deleted. Thread-safe.
 *
 * @param since when the migration began. A newer target may be the step's own work
 */
record StandingTargets(Fingerprint step, Instant since, PathHashes found) implements BatchHooks {
  private static final int MOST = 2_000;

  @Override
  public void counted(Batch batch) {
    batch.standing().stream()
        .filter(target -> found.size() < MOST)
        .filter(target -> Values.instant(target.getCreateTime()).isBefore(since))
        .forEach(target -> found.add(UndoneRun.target(Names.relative(target.getName()), step)));
  }
}
