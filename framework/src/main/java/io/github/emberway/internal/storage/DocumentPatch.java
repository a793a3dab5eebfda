package io.github.emberway.internal.storage;

import com.google.firestore.v1.Document;
import com.google.firestore.v1.Value;
import java.util.Map;

/** What a write has made different, as a document of its own. It is far less to store than all. */
final class DocumentPatch {
  /** A value of no type, which no document can hold. */
  private static final Value REMOVED = Value.getDefaultInstance();

  private DocumentPatch() {}

  static Document between(Document before, Document after) {
    Document.Builder patch =
        Document.newBuilder()
            .setCreateTime(after.getCreateTime())
            .setUpdateTime(after.getUpdateTime());
    Map<String, Value> was = before.getFieldsMap();
    Map<String, Value> now = after.getFieldsMap();
    now.forEach(
        (name, value) -> {
          if (!value.equals(was.get(name))) {
            patch.putFields(name, value);
          }
        });
    was.forEach(
        (name, value) -> {
          if (!now.containsKey(name)) {
            patch.putFields(name, REMOVED);
          }
        });
    return patch.build();
  }

  static Document apply(Document before, Document patch) {
    Document.Builder after =
        before.toBuilder()
            .setCreateTime(patch.getCreateTime())
            .setUpdateTime(patch.getUpdateTime());
    patch
        .getFieldsMap()
        .forEach(
            (name, value) -> {
              if (value.equals(REMOVED)) {
                after.removeFields(name);
              } else {
                after.putFields(name, value);
              }
            });
    return after.build();
  }
}
