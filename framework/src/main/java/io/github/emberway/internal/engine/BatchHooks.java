package io.github.emberway.internal.engine;

import com.google.firestore.v1.Write;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Watches a step's batches, from the threads that work on them. */
public interface BatchHooks {
  BatchHooks NONE = new BatchHooks() {};

  /** Called before each attempt to commit. If it throws, the step stops without this batch. */
  default void before(Batch batch, long index) {}

  /** Asked after {@link #before}: writes within the history that are to land with this attempt. */
  default List<Write> bookkeeping(long index) {
    return List.of();
  }

  /**
   * Called once, when the batch is known to have landed. If it throws, the batch stays done.
   *
   * @return false to finish the step early
   */
  default boolean after(Batch batch, long index) {
    return true;
  }

  /** Like {@link #after}, but first, and also for a batch in which the query admits no document. */
  default void counted(Batch batch) {}

  /** The step goes on, but not in the best way. */
  default void warned(String warning) {}

  /** Hooks that only hear of warnings. */
  static BatchHooks onWarning(Consumer<String> warn) {
    return new BatchHooks() {
      @Override
      public void warned(String warning) {
        warn.accept(warning);
      }
    };
  }

  /** These hooks, and then the others. */
  default BatchHooks and(BatchHooks others) {
    BatchHooks first = this;
    return new BatchHooks() {
      @Override
      public void before(Batch batch, long index) {
        first.before(batch, index);
        others.before(batch, index);
      }

      @Override
      public List<Write> bookkeeping(long index) {
        return Stream.concat(first.bookkeeping(index).stream(), others.bookkeeping(index).stream())
            .toList();
      }

      @Override
      public void counted(Batch batch) {
        first.counted(batch);
        others.counted(batch);
      }

      @Override
      public void warned(String warning) {
        first.warned(warning);
        others.warned(warning);
      }

      @Override
      public boolean after(Batch batch, long index) {
        boolean goOn = first.after(batch, index);
        return others.after(batch, index) && goOn;
      }
    };
  }
}
