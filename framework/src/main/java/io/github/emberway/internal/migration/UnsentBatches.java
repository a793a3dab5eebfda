package io.github.emberway.internal.migration;

import com.google.cloud.firestore.UpdateBuilder;
import com.google.cloud.firestore.WriteBatch;
import java.lang.reflect.Field;
import java.util.ArrayDeque;
import java.util.Deque;

/** Notices a {@code WriteBatch} that has writes, and was never committed. Thread-safe. */
final class UnsentBatches {
  private static final int MOST_KEPT = 100;

  private final Deque<WriteBatch> latest = new ArrayDeque<>();

  synchronized void add(WriteBatch batch) {
    latest.removeIf(UnsentBatches::isCommitted);
    if (latest.size() >= MOST_KEPT) {
      latest.removeFirst();
    }
    latest.add(batch);
  }

  synchronized boolean any() {
    return latest.stream().anyMatch(batch -> batch.getMutationsSize() > 0 && !isCommitted(batch));
  }

  /** The SDK has no method for this. With one that keeps its field from us, there is no warning. */
  private static boolean isCommitted(WriteBatch batch) {
    try {
      Field committed = UpdateBuilder.class.getDeclaredField("committed");
      return !committed.trySetAccessible() || committed.getBoolean(batch);
    } catch (ReflectiveOperationException | IllegalArgumentException unknown) {
      return true;
    }
  }
}
