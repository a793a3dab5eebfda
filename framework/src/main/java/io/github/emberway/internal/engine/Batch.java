package io.github.emberway.internal.engine;

import com.google.firestore.v1.Document;
import com.google.firestore.v1.Value;
import com.google.firestore.v1.Write;
import io.github.emberway.internal.step.Counts;
import io.github.emberway.internal.step.Skip;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What one commit is to do to a run of consecutive documents.
 *
 * @param covered how many documents of the page it settles
 * @param documents those of them that the step's query admits
 * @param writes all the guarded writes, bar the checkpoint and the list of skipped documents
 */
public record Batch(
    int covered,
    List<Document> documents,
    List<Change> changes,
    List<Write> writes,
    List<Skip> skips,
    Counts counts) {
  /**
   * One document that the batch creates, changes or deletes.
   *
   * @param source the name of the document whose edit causes this
   * @param before as it was read, perhaps with only the fields that the step mentions
   * @param after null if it is deleted
   */
  public record Change(
      String source, Document before, @Nullable Map<String, Value> after, Write write) {}
}
