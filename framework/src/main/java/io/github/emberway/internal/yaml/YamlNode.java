package io.github.emberway.internal.yaml;

import io.github.emberway.internal.text.Position;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A YAML node as it was written: no type is guessed, and no tag is acted on. */
public sealed interface YamlNode {
  Position where();

  @Nullable String tag();

  /**
   * A text.
   *
   * @param plain whether it has no quotes and is not a block of text
   * @param folded the file's lines that YAML has joined into it. Empty for a literal block, and for
   *     a text with no {@code //}, the only thing to which it matters
   * @param cutAtNumber whether a comment such as {@code #12} follows, and may be meant as its end
   */
  record Scalar(
      Position where,
      @Nullable String tag,
      String text,
      boolean plain,
      List<String> folded,
      boolean cutAtNumber)
      implements YamlNode {
    public Scalar(Position where, @Nullable String tag, String text, boolean plain) {
      this(where, tag, text, plain, List.of(), false);
    }

    /** Whether it has neither quotes nor a tag, which leaves open what its author meant. */
    public boolean isBare() {
      return plain && tag == null;
    }
  }

  /** A list. */
  record Sequence(Position where, @Nullable String tag, List<YamlNode> items) implements YamlNode {}

  /** {@code flow} means that it stands in braces. Merge keys are already worked in. */
  record Mapping(Position where, @Nullable String tag, Map<String, Entry> entries, boolean flow)
      implements YamlNode {
    public @Nullable YamlNode get(String key) {
      Entry entry = entries.get(key);
      return entry == null ? null : entry.value();
    }
  }

  /** One key of a mapping, with its value. */
  record Entry(Scalar key, YamlNode value) {}
}
