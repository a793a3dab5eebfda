package io.github.emberway.internal.engine;

import io.github.emberway.internal.step.Step;
import org.jspecify.annotations.Nullable;

/** Runs a step on an engine. {@code Engine::run} is the plain one; others watch it or adapt it. */
@FunctionalInterface
public interface StepRunner {
  SavedStep run(
      Engine engine, int number, Step step, @Nullable SavedStep earlier, BatchHooks hooks);
}
