package io.github.emberway.internal.engine;

/** Watches a step's batches, from the threads that work on them. */
public interface BatchHooks {
  BatchHooks NONE = new BatchHooks() {};

  /** Called before each attempt to commit. If it throws, the step stops without this batch. */
  default void before(Batch batch, long index) {}

  /**
   * Called once, when the batch is known to have landed. If it throws, the batch stays done.
   *
   * @return false to finish the step early
   */
  default boolean after(Batch batch, long index) {
    return true;
  }
}
