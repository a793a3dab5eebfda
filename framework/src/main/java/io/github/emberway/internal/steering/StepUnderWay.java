package io.github.emberway.internal.steering;

import io.github.emberway.internal.progress.GuardedWriter;
import io.github.emberway.internal.progress.StepTotals;
import io.github.emberway.internal.step.Step;

/** A step whose ranges are being worked on, as another thread sees it. */
public interface StepUnderWay {
  /** How far it had come at a time. {@code total} is 0 while it is not known. */
  record Position(long read, long total, long nanos) {
    public static Position now(long read, long total) {
      return new Position(read, total, System.nanoTime());
    }
  }

  /** One that only this process works on. */
  record Here(Step step, Position start, StepTotals totals) implements StepUnderWay {
    @Override
    public Position position() {
      return Position.now(totals.read(), totals.total());
    }
  }

  Step step();

  Position start();

  Position position();

  /** Makes sure that no commit of another machine lands. It is called again while a pause lasts. */
  default void hold(GuardedWriter lease) {}

  /** Lets the other machines go on, if they were held. */
  default void release(GuardedWriter lease) {}
}
