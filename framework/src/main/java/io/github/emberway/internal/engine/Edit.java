package io.github.emberway.internal.engine;

import com.google.firestore.v1.Document;
import com.google.firestore.v1.Value;
import com.google.firestore.v1.Write;
import io.github.emberway.internal.step.DocumentFailure;
import io.github.emberway.internal.step.Draft;
import io.github.emberway.internal.step.EditResult;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What became of one document.
 *
 * @param seen false if it is in the history, or is the step's own output, or is gone
 * @param verdict null if the query does not admit it, or if it failed
 * @param write the change to the document itself, if there is one
 */
record Edit(
    Document document,
    boolean seen,
    @Nullable EditResult verdict,
    @Nullable Write write,
    @Nullable DocumentFailure failure) {
  private static final long FAILURE_BYTES = 8_000;
  private static final int FIELD_BYTES = 6;

  List<Draft.Copy> copies() {
    return verdict instanceof Draft draft ? draft.copies() : List.of();
  }

  boolean deletes() {
    return verdict instanceof Draft draft && draft.deleted();
  }

  long bytes() {
    long copied = 0;
    for (Draft.Copy copy : copies()) {
      copied += copy.name().length();
      for (Map.Entry<String, Value> field : copy.fields().entrySet()) {
        copied += FIELD_BYTES + field.getKey().length() + field.getValue().getSerializedSize();
      }
    }
    long kept =
        verdict instanceof Draft draft && draft.bookkeeping() != null
            ? draft.bookkeeping().getSerializedSize()
            : 0;
    return copied
        + kept
        + (write == null ? 0 : write.getSerializedSize())
        + (failure == null ? 0 : FAILURE_BYTES);
  }
}
