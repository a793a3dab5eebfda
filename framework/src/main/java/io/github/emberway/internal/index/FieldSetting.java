package io.github.emberway.internal.index;

import com.google.common.collect.ImmutableSet;
import io.github.emberway.internal.text.Text;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The single-field indexes and the TTL policy of one field.
 *
 * @param indexes null if it has no override, and so takes those of the map around it
 * @param ttl the JSON of its policy, or null for none
 */
public record FieldSetting(
    String collectionId, String path, @Nullable Set<Index> indexes, @Nullable String ttl) {
  /** The policy under which a document expires at the field's time. */
  public static final String PLAIN_TTL = "{}";

  public FieldSetting {
    indexes =
        indexes == null
            ? null
            : indexes.stream()
                .map(index -> index.on(path))
                .sorted(
                    Comparator.comparing(Index::ofGroup)
                        .thenComparing(index -> index.fields().get(0).mode()))
                .collect(ImmutableSet.toImmutableSet());
  }

  /** The three indexes that the Standard edition gives every field. */
  static Set<Index> automatic(String collectionId, String path) {
    return Stream.of(
            IndexField.Mode.ASCENDING, IndexField.Mode.DESCENDING, IndexField.Mode.CONTAINS)
        .map(mode -> new Index(collectionId, false, List.of(new IndexField(path, mode))))
        .collect(ImmutableSet.toImmutableSet());
  }

  static String key(String collectionId, String path) {
    return collectionId + "/" + path;
  }

  public String key() {
    return key(collectionId, path);
  }

  FieldSetting withIndexes(@Nullable Set<Index> others) {
    return new FieldSetting(collectionId, path, others, ttl);
  }

  FieldSetting withTtl(@Nullable String other) {
    return new FieldSetting(collectionId, path, indexes, other);
  }

  /** Such as "sessions (expires)". */
  public String label() {
    return Text.safe(collectionId + " (" + path + ")");
  }
}
