package io.github.emberway.internal.loss;

import com.google.common.primitives.Ints;
import com.google.firestore.v1.Value;
import io.github.emberway.internal.step.Replacement;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Fields;
import io.github.emberway.internal.value.Values;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A value that an edit has taken from one case to another, as "basic" to "pro". The same edit would
 * leave the new value alone. If a later edit changes that, and would have left the old one alone,
 * the two were probably meant as two cases.
 *
 * @param path has the index of a list's element as one of its parts
 * @param topBefore what the top-level field held
 */
public record Recoding(FieldName path, Value was, Value is, Value topBefore)
    implements FirstChange {
  private static final int MOST_OF_ONE_EDIT = 10;

  /** An edit that can be tried on other fields, with no side effects. */
  public interface Trial {
    /** Null if it would fail, or if that is not known. */
    @Nullable Map<String, Value> on(Map<String, Value> fields);
  }

  static List<Recoding> of(Map<String, Value> before, Map<String, Value> after, Trial edit) {
    List<Recoding> found = new ArrayList<>();
    before.forEach(
        (key, was) -> collect(FieldName.WHOLE.child(key), was, after.get(key), was, found));
    Map<String, Value> again = found.isEmpty() ? null : edit.on(after);
    found.removeIf(one -> !one.is.equals(one.valueIn(again)));
    return found;
  }

  @Override
  public boolean isChangedAgain(Map<String, Value> before, Map<String, Value> after, Trial edit) {
    Value last = valueIn(after);
    return is.equals(valueIn(before))
        && last != null
        && !last.equals(is)
        && was.equals(valueIn(edit.on(Fields.force(before, path.top(), topBefore))));
  }

  @Override
  public int size() {
    return topBefore.getSerializedSize() + is.getSerializedSize();
  }

  private static void collect(
      FieldName path, Value was, @Nullable Value is, Value top, List<Recoding> found) {
    if (is == null || was.equals(is) || found.size() >= MOST_OF_ONE_EDIT) {
      return;
    }
    Values.fields(was)
        .forEach(
            (key, inner) ->
                collect(path.child(key), inner, Values.fields(is).get(key), top, found));
    List<Value> elements = Values.elements(was);
    for (int i = 0; elements.size() == Values.elements(is).size() && i < elements.size(); i++) {
      collect(
          path.child(Integer.toString(i)), elements.get(i), Values.elements(is).get(i), top, found);
    }
    if (new Replacement(was, is).recodes()) {
      found.add(new Recoding(path, was, is, top));
    }
  }

  private @Nullable Value valueIn(@Nullable Map<String, Value> fields) {
    List<String> parts = path.segments();
    Value value = fields == null ? null : fields.get(parts.get(0));
    for (int i = 1; i < parts.size() && value != null; i++) {
      Integer index = Ints.tryParse(parts.get(i));
      List<Value> elements = Values.elements(value);
      value =
          index != null && index >= 0 && index < elements.size()
              ? elements.get(index)
              : Values.fields(value).get(parts.get(i));
    }
    return value;
  }
}
