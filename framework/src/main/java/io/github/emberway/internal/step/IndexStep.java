package io.github.emberway.internal.step;

import com.google.firestore.v1.Value;
import io.github.emberway.EmberwayException;
import io.github.emberway.ErrorCode;
import io.github.emberway.internal.index.IndexChange;
import io.github.emberway.internal.index.IndexGoal;
import io.github.emberway.internal.index.IndexJson;
import io.github.emberway.internal.index.IndexState;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.value.Digest;
import io.github.emberway.internal.value.InvalidDataException;
import io.github.emberway.internal.value.Values;
import java.util.List;
import java.util.Map;

/**
 * A step that changes indexes and TTL policies, and no document.
 *
 * @param summary the keys that it has, such as "indexes, dropIndexes"
 * @param waits whether it ends only when all that it asks for is ready
 */
public record IndexStep(String label, String summary, List<IndexChange> changes, boolean waits)
    implements MigrationStep {
  /** The shape in the fingerprint of every such step. */
  public static final String SHAPE = "indexes";

  /** The summary of a step that takes back what others did. */
  public static final String UNDO = "undo";

  /** What counts for the checksum, which the order of the entries and waiting do not. */
  public Value meaning() {
    return Values.map(
        Map.of(
            "indexes",
            Values.strings(changes.stream().map(IndexJson::write).sorted().distinct().toList())));
  }

  /** All such steps have one shape, since any of them can safely start again. */
  @Override
  public Fingerprint fingerprint() {
    return new Fingerprint(SHAPE, Digest.of(meaning()));
  }

  /** Fails the step if that database cannot have what it asks for. */
  public IndexGoal goalOn(IndexState state) {
    try {
      return IndexGoal.of(changes, state);
    } catch (InvalidDataException e) {
      throw new EmberwayException(
          ErrorCode.INDEX_FAILED, Text.safe(label + ": " + e.getMessage() + "."));
    }
  }
}
