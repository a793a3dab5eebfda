package io.github.emberway.internal.progress;

import com.google.firestore.v1.Value;
import io.github.emberway.internal.value.Values;
import java.util.Map;
import java.util.function.Function;

/**
 * How far a range has come within one tree: a document, which is done last, and all below it.
 *
 * @param root the path of that document; empty between two trees
 * @param after the path of the last document done below it; empty for none
 * @param through the last path that belongs to this range; empty for the end of the tree
 * @param decision a digest of where the tree goes
 */
public record TreePosition(
    String root, String after, String through, Stage stage, String decision) {
  public static final TreePosition BETWEEN_TREES = start("", "");

  /** What the range is doing in the tree. */
  public enum Stage {
    /**
     * It walks the tree for the first time. If it has handed the end of it to branches, it then
     * waits for those.
     */
    WALKING,
    /** It looks for documents that were written behind that walk. */
    SWEEPING,
    /** It walks a part of a tree whose root belongs to another range. */
    BRANCH
  }

  public static TreePosition start(String root, String decision) {
    return new TreePosition(root, "", "", Stage.WALKING, decision);
  }

  static TreePosition from(Value stored) {
    Function<String, String> text =
        key -> stored.getMapValue().getFieldsOrThrow(key).getStringValue();
    return new TreePosition(
        text.apply("root"),
        text.apply("after"),
        text.apply("through"),
        Stage.valueOf(text.apply("stage")),
        text.apply("decision"));
  }

  public TreePosition at(String path) {
    return new TreePosition(root, path, through, stage, decision);
  }

  public TreePosition endingAt(String path) {
    return new TreePosition(root, after, path, stage, decision);
  }

  /** What {@link #endingAt} leaves over. */
  public TreePosition branchAfter(String path) {
    return new TreePosition(root, path, through, Stage.BRANCH, decision);
  }

  public TreePosition sweep() {
    return new TreePosition(root, "", "", Stage.SWEEPING, decision);
  }

  Value toValue() {
    return Values.map(
        Map.of(
            "root",
            Values.of(root),
            "after",
            Values.of(after),
            "through",
            Values.of(through),
            "stage",
            Values.of(stage.name()),
            "decision",
            Values.of(decision)));
  }
}
