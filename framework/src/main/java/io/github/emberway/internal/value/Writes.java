package io.github.emberway.internal.value;

import com.google.firestore.v1.ArrayValue;
import com.google.firestore.v1.Document;
import com.google.firestore.v1.DocumentMask;
import com.google.firestore.v1.DocumentTransform.FieldTransform;
import com.google.firestore.v1.Precondition;
import com.google.firestore.v1.Value;
import com.google.firestore.v1.Write;
import java.util.Map;
import java.util.function.UnaryOperator;

/** Builds guarded writes, and works out what a write does to a document. */
public final class Writes {
  private Writes() {}

  /** Stands for a document that does not exist. */
  public static Document absent(String name) {
    return Document.newBuilder().setName(name).build();
  }

  public static boolean exists(Document document) {
    return document.hasUpdateTime();
  }

  /** Holds only while the document is as it was read, or is still absent. */
  public static Precondition unchanged(Document read) {
    return exists(read)
        ? Precondition.newBuilder().setUpdateTime(read.getUpdateTime()).build()
        : Precondition.newBuilder().setExists(false).build();
  }

  /** Replaces a document, with no guard. */
  public static Write put(String name, Map<String, Value> fields) {
    return Write.newBuilder()
        .setUpdate(Document.newBuilder().setName(name).putAllFields(fields))
        .build();
  }

  /** Sets these top-level fields and leaves the others, with no guard. */
  public static Write patch(String name, Map<String, Value> fields) {
    DocumentMask.Builder mask = DocumentMask.newBuilder();
    fields.keySet().forEach(key -> mask.addFieldPaths(FieldName.of(key).toString()));
    return put(name, fields).toBuilder().setUpdateMask(mask).build();
  }

  public static Write delete(String name) {
    return Write.newBuilder().setDelete(name).build();
  }

  public static Write guarded(Write write, Document read) {
    return write.toBuilder().setCurrentDocument(unchanged(read)).build();
  }

  public static String name(Write write) {
    return write.hasDelete() ? write.getDelete() : write.getUpdate().getName();
  }

  /** The write with its timestamps as Firestore stores them, which is to the microsecond. */
  public static Write toMicros(Write write) {
    UnaryOperator<Value> cut =
        leaf ->
            leaf.hasTimestampValue() ? Values.of(Values.instant(leaf.getTimestampValue())) : leaf;
    if (write.getUpdateTransformsCount() == 0
        && !Values.anyLeaf(write.getUpdate().getFieldsMap().values(), Value::hasTimestampValue)) {
      return write;
    }
    UnaryOperator<ArrayValue> cutAll =
        array -> Values.mapLeaves(Values.array(array.getValuesList()), cut).getArrayValue();
    Write.Builder builder = write.toBuilder();
    write
        .getUpdate()
        .getFieldsMap()
        .forEach(
            (key, value) -> {
              if (Values.anyLeaf(value, leaf -> !leaf.equals(cut.apply(leaf)))) {
                builder.getUpdateBuilder().putFields(key, Values.mapLeaves(value, cut));
              }
            });
    for (FieldTransform.Builder transform : builder.getUpdateTransformsBuilderList()) {
      if (transform.hasAppendMissingElements()) {
        transform.setAppendMissingElements(cutAll.apply(transform.getAppendMissingElements()));
      } else if (transform.hasRemoveAllFromArray()) {
        transform.setRemoveAllFromArray(cutAll.apply(transform.getRemoveAllFromArray()));
      }
    }
    return builder.build();
  }

  /** The fields after an update's mask is applied, and before its transforms. */
  public static Map<String, Value> applyMask(Map<String, Value> before, Write write) {
    Map<String, Value> sent = write.getUpdate().getFieldsMap();
    if (!write.hasUpdateMask()) {
      return sent;
    }
    Map<String, Value> fields = before;
    for (String path : write.getUpdateMask().getFieldPathsList()) {
      FieldName name = FieldName.parse(path);
      Value value = Fields.get(sent, name);
      fields = value == null ? Fields.without(fields, name) : Fields.force(fields, name, value);
    }
    return fields;
  }

  /** The fields after an update. */
  public static Map<String, Value> apply(Map<String, Value> before, Write write, Value serverTime) {
    Map<String, Value> fields = applyMask(before, write);
    for (FieldTransform transform : write.getUpdateTransformsList()) {
      FieldName name = FieldName.parse(transform.getFieldPath());
      fields =
          Fields.force(
              fields, name, Transforms.apply(transform, Fields.get(fields, name), serverTime));
    }
    return fields;
  }
}
