package io.github.emberway.internal.value;

import com.google.firestore.v1.Document;
import com.google.firestore.v1.DocumentMask;
import com.google.firestore.v1.DocumentTransform.FieldTransform;
import com.google.firestore.v1.Value;
import com.google.firestore.v1.Write;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Finds the smallest guarded write that takes a document from what was read to what is wanted. */
public final class Diff {
  private final Write.Builder write = Write.newBuilder();

  private Diff() {}

  /** Null if the document exists and would not change. */
  public static @Nullable Write between(Document read, Map<String, Value> wanted) {
    List<FieldChange> changes = FieldChange.between(read.getFieldsMap(), wanted);
    if (Writes.exists(read) && changes.isEmpty()) {
      return null;
    }
    Diff diff = new Diff();
    DocumentMask.Builder mask = DocumentMask.newBuilder();
    Map<String, Value> sent = new LinkedHashMap<>();
    for (FieldChange change : changes) {
      mask.addFieldPaths(change.name().toString());
      if (change.after() != null) {
        put(
            sent,
            change.name().segments(),
            diff.withoutServerTimestamps(change.name(), change.after()));
      }
    }
    return diff.write
        .setUpdate(Document.newBuilder().setName(read.getName()).putAllFields(sent))
        .setUpdateMask(mask)
        .setCurrentDocument(Writes.unchanged(read))
        .build();
  }

  private static void put(Map<String, Value> fields, List<String> path, Value value) {
    String top = path.get(0);
    fields.put(
        top,
        path.size() == 1
            ? value
            : Values.map(
                Fields.force(
                    Values.fields(fields.getOrDefault(top, Values.NULL)),
                    new FieldName(path.subList(1, path.size())),
                    value)));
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
    if (!Transforms.holdsServerTimestamp(value)) {
      return value;
    }
    Map<String, Value> fields = new LinkedHashMap<>();
    Values.fields(value)
        .forEach((key, inner) -> fields.put(key, withoutServerTimestamps(name.child(key), inner)));
    return Values.map(fields);
  }
}
