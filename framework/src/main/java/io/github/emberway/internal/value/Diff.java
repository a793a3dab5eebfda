package io.github.emberway.internal.value;

import com.google.firestore.v1.Document;
import com.google.firestore.v1.DocumentMask;
import com.google.firestore.v1.DocumentTransform.FieldTransform;
import com.google.firestore.v1.Value;
import com.google.firestore.v1.Write;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Finds the smallest guarded write that takes a document from what was read to what is wanted. */
public final class Diff {
  private final Write.Builder write = Write.newBuilder();

  private Diff() {}

  /** Null if the document exists and would not change. */
  public static @Nullable Write between(Document read, Map<String, Value> wanted) {
    Diff diff = new Diff();
    DocumentMask.Builder mask = diff.write.getUpdateMaskBuilder();
    Map<String, Value> sent = diff.compare(FieldName.of(), read.getFieldsMap(), wanted);
    if (Writes.exists(read)
        && mask.getFieldPathsCount() == 0
        && diff.write.getUpdateTransformsCount() == 0) {
      return null;
    }
    return diff.write
        .setUpdate(Document.newBuilder().setName(read.getName()).putAllFields(sent))
        .setCurrentDocument(Writes.unchanged(read))
        .build();
  }

  private Map<String, Value> compare(
      FieldName at, Map<String, Value> before, Map<String, Value> after) {
    for (String key : before.keySet()) {
      if (!after.containsKey(key)) {
        mask(at.child(key));
      }
    }
    Map<String, Value> sent = new LinkedHashMap<>();
    after.forEach(
        (key, value) -> {
          Value old = before.get(key);
          if (value.equals(old)) {
            return;
          }
          FieldName name = at.child(key);
          if (old != null && Values.isMap(old) && Values.isMap(value)) {
            Map<String, Value> inner = compare(name, Values.fields(old), Values.fields(value));
            if (!inner.isEmpty()) {
              sent.put(key, Values.map(inner));
            }
          } else {
            mask(name);
            sent.put(key, withoutServerTimestamps(name, value));
          }
        });
    return sent;
  }

  private void mask(FieldName name) {
    write.getUpdateMaskBuilder().addFieldPaths(name.toString());
  }

  /** Leaves a null where the server is to put its time, and asks for that. */
  private Value withoutServerTimestamps(FieldName name, Value value) {
    if (Transforms.isTransform(value)) {
      write
          .addUpdateTransformsBuilder()
          .setFieldPath(name.toString())
          .setSetToServerValue(FieldTransform.ServerValue.REQUEST_TIME);
      return Values.NULL;
    }
    if (!Values.isMap(value)) {
      return value;
    }
    Map<String, Value> fields = new LinkedHashMap<>();
    Values.fields(value)
        .forEach((key, inner) -> fields.put(key, withoutServerTimestamps(name.child(key), inner)));
    return Values.map(fields);
  }
}
