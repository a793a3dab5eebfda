package io.github.emberway.internal.spec;

import io.github.emberway.internal.text.Position;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A YAML node as it was written: no type is guessed, and no tag is acted on. */
sealed interface Node {
  Position where();

  @Nullable String tag();

  /** {@code plain} means that it has no quotes and is not a block of text. */
  record Scalar(Position where, @Nullable String tag, String text, boolean plain) implements Node {}

  record Sequence(Position where, @Nullable String tag, List<Node> items) implements Node {}

  /** {@code flow} means that it stands in braces. Merge keys are already worked in. */
  record Mapping(Position where, @Nullable String tag, Map<String, Entry> entries, boolean flow)
      implements Node {
    @Nullable Node get(String key) {
      Entry entry = entries.get(key);
      return entry == null ? null : entry.value();
    }
  }

  record Entry(Scalar key, Node value) {}
}
