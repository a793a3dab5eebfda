package io.github.emberway.internal.sandbox;

import com.google.firestore.v1.Document;
import io.github.emberway.internal.storage.PartlyParsedDocument;
import io.github.emberway.internal.value.Writes;
import java.util.List;
import java.util.stream.Stream;

/** The database as calls see it, at one moment. */
interface DatabaseView {
  /** The documents with these names, in this order, {@link Writes#absent} ones too. */
  Stream<Document> get(List<String> names);

  /**
   * Like {@link #get}, for a write that touches only these top-level fields. A document of more
   * than {@code mostBytes} is given whole.
   */
  default Stream<PartlyParsedDocument> open(
      List<String> names, List<byte[]> fields, int mostBytes) {
    return get(names).map(PartlyParsedDocument::whole);
  }

  /** A query's documents in its order, before its offset, limit and projection. */
  Stream<Document> matches(QueryRun query);

  default long count(QueryRun query, long upTo) {
    return query.documents(this).limit(upTo).count();
  }

  /** The ids directly under a path that are documents or lead to some, in any order. */
  Stream<String> children(String path);
}
