package io.github.emberway.internal.model;

import com.google.firestore.v1.Document;
import com.google.firestore.v1.Write;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.IndexEntries;
import io.github.emberway.internal.value.InvalidDataException;
import io.github.emberway.internal.value.Limits;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.StorageSize;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Predicate;

/** Holds the writes of one commit to a model's limits. */
public final class CommitLimits {
  private static final int MOST_TRANSFORMS = 500;

  private final ServiceModel model;
  private final Map<String, Integer> transforms = new HashMap<>();
  private long bytes;

  public CommitLimits(ServiceModel model) {
    this.model = model;
  }

  /**
   * Throws {@link InvalidDataException} if this write passes one. Only small documents may lack the
   * fields that it leaves alone.
   */
  public void add(Write write, Document before, Document after) {
    model.checkName(before.getName());
    if (model.has(ServiceRule.TRANSFORMS)
        && transforms.merge(before.getName(), write.getUpdateTransformsCount(), Integer::sum)
            > MOST_TRANSFORMS) {
      throw new InvalidDataException(Limits.TOO_MANY_TRANSFORMS);
    }
    Predicate<FieldName> exempt = exemptions(before);
    if (model.has(ServiceRule.INDEX_ENTRIES) && IndexEntries.areTooMany(after, exempt)) {
      throw new InvalidDataException(Limits.TOO_MANY_ENTRIES);
    }
    if (model.has(ServiceRule.COMMIT_SIZE)) {
      bytes +=
          StorageSize.ofWrite(
              write, before, write.hasDelete() ? null : after.getFieldsMap(), exempt);
      if (bytes > model.capacity().commitBytes()) {
        throw new InvalidDataException("Transaction too big: " + Limits.TOO_BIG_COMMIT);
      }
    }
  }

  /** A stored document with too many entries has exemptions that we were not told of. */
  private Predicate<FieldName> exemptions(Document stored) {
    if (model.has(ServiceRule.INDEX_ENTRIES)) {
      Predicate<FieldName> known =
          model.admin().knownIndexes().exemptions(Names.id(Names.parent(stored.getName())));
      if (!IndexEntries.areTooMany(stored, known)) {
        return known;
      }
    }
    return field -> true;
  }
}
