package io.github.emberway.traverse;

import com.google.cloud.firestore.QueryDocumentSnapshot;

/** Receives documents one at a time. */
@FunctionalInterface
public interface DocumentCallback {
  /**
   * Handles one document.
   *
   * @throws Exception to stop the walk
   */
  void accept(QueryDocumentSnapshot doc) throws Exception;
}
