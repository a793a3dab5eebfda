package io.github.emberway.traverse;

import com.google.cloud.firestore.QueryDocumentSnapshot;
import java.util.Optional;

/** What a traversal went through. Immutable. Not for you to implement. */
public interface TraversalResult {
  /** Returns how many batches were handled. */
  int batchCount();

  /** Returns how many documents were handled. */
  long docCount();

  /** Returns the first document: in the query's order, or by name if the walk was unordered. */
  Optional<QueryDocumentSnapshot> firstDoc();

  /** Returns the last document: in the query's order, or by name if the walk was unordered. */
  Optional<QueryDocumentSnapshot> lastDoc();
}
