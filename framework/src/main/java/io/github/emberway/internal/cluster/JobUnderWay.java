package io.github.emberway.internal.cluster;

import io.github.emberway.internal.engine.Engine;
import io.github.emberway.internal.progress.GuardedWriter;
import io.github.emberway.internal.progress.SavedStep;
import io.github.emberway.internal.rate.Traffic;
import io.github.emberway.internal.steering.StepUnderWay;
import io.github.emberway.internal.step.Step;
import io.github.emberway.internal.text.Position;

/** One round of a step on other machines. Only the thread that polls the controls calls it. */
final class JobUnderWay implements StepUnderWay {
  /** A longer time with no report is a rest. */
  private static final double LONGEST_GAP = 10;

  private final Engine engine;
  private final Step step;
  private final SavedStep saved;
  private final Position start;
  private final long doneBefore;
  private JobTraffic seen;
  private Position position;
  private boolean allHeld;
  private boolean anyHeld;

  JobUnderWay(Engine engine, Step step, SavedStep saved, Position start) {
    this.engine = engine;
    this.step = step;
    this.saved = saved;
    this.start = start;
    this.position = start;
    this.seen = read();
    this.doneBefore = seen.done();
  }

  @Override
  public Step step() {
    return step;
  }

  @Override
  public Position start() {
    return start;
  }

  @Override
  public Position position() {
    double seconds = (System.nanoTime() - position.nanos()) / 1e9;
    if (seconds < RangeWorker.REPORT_EVERY.toSeconds() - 1) {
      return position;
    }
    JobTraffic now = read();
    Traffic more = now.since(seen);
    seen = now;
    engine.steering().count(more);
    engine.steering().ramps().record(more, Math.min(LONGEST_GAP, seconds));
    position = Position.now(start.read() + now.done() - doneBefore, start.total());
    return position;
  }

  /**
   * The workers see a pause for themselves, but only this makes it certain that all have stopped.
   */
  @Override
  public void hold(GuardedWriter lease) {
    anyHeld = true;
    if (!allHeld) {
      engine.progressStore().hold(lease, saved);
    }
    allHeld = true;
  }

  @Override
  public void release(GuardedWriter lease) {
    allHeld = false;
    if (anyHeld) {
      engine.progressStore().claim(lease, saved);
    }
    anyHeld = false;
  }

  private JobTraffic read() {
    return JobTraffic.in(
        engine
            .rpc()
            .get(engine.progressStore().sharedName(saved, engine.guardedWriter().owner()))
            .last());
  }
}
