package io.github.emberway.internal.progress;

import com.google.firestore.v1.Write;
import io.github.emberway.internal.rpc.RpcException;
import java.util.List;

/** The right to work. Every write outside a range's own commits goes through it. */
public interface GuardedWriter {
  /** Names this runner, and differs for every run. */
  String owner();

  /** Commits the writes exactly once, and only if no other runner has taken over. */
  void commit(List<Write> writes);

  /**
   * For writes that need not land together. A commit that is too big is halved, down to one write.
   */
  default void commitInParts(List<Write> writes) {
    int size = ProgressStore.WRITES_PER_COMMIT;
    for (int from = 0; from < writes.size(); ) {
      List<Write> part = writes.subList(from, Math.min(writes.size(), from + size));
      try {
        commit(part);
        from += part.size();
      } catch (RpcException e) {
        if (!e.isRejection() || part.size() == 1) {
          throw e;
        }
        size = part.size() / 2;
      }
    }
  }
}
