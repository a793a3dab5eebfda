package io.github.emberway.internal.sandbox;

import com.google.firestore.v1.Document;
import com.google.firestore.v1.Write;

/** Is told what the clients of a sandbox do, from many threads. */
public interface TrafficListener {
  TrafficListener NONE = new TrafficListener() {};

  /** Firestore would bill this many reads. */
  default void read(long billed) {}

  /**
   * One write has landed. {@code after} is absent for a delete. Only an overlay gives both in full.
   */
  default void wrote(Document before, Document after, Write write) {}

  /** The real database lacks an index, and says so in these words. */
  default void missingIndex(String detail) {}
}
