package io.github.emberway.internal.engine;

import com.google.firestore.v1.Document;
import com.google.firestore.v1.Write;
import io.github.emberway.internal.step.DocumentFailure;
import io.github.emberway.internal.step.Draft;
import io.github.emberway.internal.step.EditResult;
import io.github.emberway.internal.value.Values;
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

  List<Draft.Copy> copies() {
    return verdict instanceof Draft draft ? draft.copies() : List.of();
  }

  boolean deletes() {
    return verdict instanceof Draft draft && draft.deleted();
  }

  /** Without the data of its copies, which may be large. */
  Edit withNamesOnly() {
    return verdict instanceof Draft draft
        ? new Edit(
            document,
            seen,
            draft.withCopies(
                draft.copies().stream()
                    .map(
                        copy ->
                            new Draft.Copy(
                                copy.name(),
                                Map.of(),
                                copy.onConflict(),
                                copy.kind(),
                                copy.madeBy()))
                    .toList()),
            write,
            failure)
        : this;
  }

  long bytes() {
    long copied = 0;
    for (Draft.Copy copy : copies()) {
      copied += copy.name().length() + Values.map(copy.fields()).getSerializedSize();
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
