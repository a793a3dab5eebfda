package io.github.emberway.internal.progress;

import com.google.firestore.v1.Write;
import java.util.List;

/** The right to work. Every write outside a range's own commits goes through it. */
public interface GuardedWriter {
  /** Names this runner, and differs for every run. */
  String owner();

  /** Commits the writes exactly once, and only if no other runner has taken over. */
  void commit(List<Write> writes);
}
