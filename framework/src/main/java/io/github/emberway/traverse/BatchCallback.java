package io.github.emberway.traverse;

import com.google.cloud.firestore.QueryDocumentSnapshot;
import java.util.List;

/** Receives documents a batch at a time. */
@FunctionalInterface
public interface BatchCallback {
  /**
   * Handles one batch.
   *
   * @param docs never empty, and not modifiable
   * @param batchIndex counts from 0
   * @throws Exception to stop the walk
   */
  void accept(List<QueryDocumentSnapshot> docs, int batchIndex) throws Exception;
}
