package io.github.emberway.internal.sandbox;

import com.google.firestore.v1.Document;
import com.google.firestore.v1.Write;

/** Is told what the clients of a sandbox do, from many threads. */
public interface TrafficListener {
  TrafficListener NONE = new TrafficListener() {};

  /** Firestore would bill this many reads. */
  default void read(long billed) {}

  /** A count has gone over this many documents. */
  default void counted(long documents) {
    read(1 + documents / 1_000);
  }

  /** One of the documents behind {@link #read}, which may be absent. */
  default void fetched(Document document) {}

  /** With no index to serve it, a query has gone over this many documents. */
  default void scanned(long documents) {}

  /**
   * One write has landed. {@code after} is absent for a delete. Both may lack the fields that it
   * has not touched.
   */
  default void wrote(Document before, Document after, Write write) {}

  /** Whether {@link #wrote} must be given every field. */
  default boolean needsWholeDocuments() {
    return false;
  }

  /** The real database lacks an index, and says so in these words. */
  default void missingIndex(String detail) {}
}
