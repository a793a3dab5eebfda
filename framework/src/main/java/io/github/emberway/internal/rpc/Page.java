package io.github.emberway.internal.rpc;

import com.google.firestore.v1.Document;
import com.google.protobuf.Timestamp;
import java.util.List;

/**
 * Documents from one call.
 *
 * @param complete false if the answer was cut short, so that more may follow the last document
 */
public record Page(List<Document> documents, Timestamp readTime, boolean complete) {
  public Document last() {
    return documents.get(documents.size() - 1);
  }
}
