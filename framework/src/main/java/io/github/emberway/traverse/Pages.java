package io.github.emberway.traverse;

import com.google.cloud.firestore.QueryDocumentSnapshot;
import java.util.List;

/** A query's documents, a page at a time. It can be iterated once, by one thread. */
public interface Pages extends Iterable<List<QueryDocumentSnapshot>>, AutoCloseable {
  /** Ends the iteration. Nothing is read after this. */
  @Override
  void close();
}
