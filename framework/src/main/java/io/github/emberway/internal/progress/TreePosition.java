package io.github.emberway.internal.progress;

import com.google.firestore.v1.MapValue;
import com.google.firestore.v1.Value;
import io.github.emberway.internal.value.Values;
import java.util.Map;

/**
 * How far a range has come within one tree: a document, which is done last, and all below it.
 *
 * @param root the path of that document; empty between two trees
 * @param after the path of the last document done below it; empty for none
 * @param sweeping whether this is the second pass, for documents that were written behind the first
 * @param decision a digest of where the tree goes
 */
public record TreePosition(String root, String after, boolean sweeping, String decision) {
  public static final TreePosition BETWEEN_TREES = new TreePosition("", "", false, "");

  static TreePosition from(Value stored) {
    MapValue fields = stored.getMapValue();
    return new TreePosition(
        fields.getFieldsOrDefault("root", Values.NULL).getStringValue(),
        fields.getFieldsOrDefault("after", Values.NULL).getStringValue(),
        fields.getFieldsOrDefault("sweeping", Values.NULL).getBooleanValue(),
        fields.getFieldsOrDefault("decision", Values.NULL).getStringValue());
  }

  public TreePosition at(String path) {
    return new TreePosition(root, path, sweeping, decision);
  }

  Value toValue() {
    return Values.map(
        Map.of(
            "root",
            Values.of(root),
            "after",
            Values.of(after),
            "sweeping",
            Values.of(sweeping),
            "decision",
            Values.of(decision)));
  }
}
