package io.github.emberway.internal.value;

import com.google.common.collect.Lists;
import com.google.firestore.v1.Document;
import com.google.firestore.v1.Value;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads and rewrites a document's fields by path. Arguments are never modified. */
public final class Fields {
  private Fields() {}

  public static @Nullable Value get(Map<String, Value> fields, FieldName name) {
    List<String> segments = name.segments();
    Value value = fields.get(segments.get(0));
    for (int i = 1; i < segments.size() && value != null; i++) {
      value = Values.isMap(value) ? Values.fields(value).get(segments.get(i)) : null;
    }
    return value;
  }

  /** A field as a query sees it, where {@link FieldName#KEY} is the document's name. */
  public static @Nullable Value get(Document document, FieldName name) {
    return name.equals(FieldName.KEY)
        ? Values.reference(document.getName())
        : get(document.getFieldsMap(), name);
  }

  /** Sets a field, but refuses to replace a value that lies on the way to it. */
  public static Map<String, Value> with(Map<String, Value> fields, FieldName name, Value value) {
    checkWayTo(fields, name);
    return force(fields, name, value);
  }

  public static void checkWayTo(Map<String, Value> fields, FieldName name) {
    for (int length = 1; length < name.segments().size(); length++) {
      FieldName parent = name.prefix(length);
      checkHoldsFields(parent, get(fields, parent));
    }
  }

  /** Refuses a value that writing a field inside it would destroy. */
  public static void checkHoldsFields(FieldName name, @Nullable Value value) {
    if (value != null && !value.hasNullValue() && !Values.isMap(value)) {
      throw new InvalidDataException(
          name
              + " is "
              + Values.kind(value)
              + ", not a map, and writing inside it would replace it");
    }
  }

  /** Sets a field as Firestore does, turning whatever lies on the way into a map. */
  public static Map<String, Value> force(Map<String, Value> fields, FieldName name, Value value) {
    return rewrite(fields, name.segments(), value);
  }

  public static Map<String, Value> without(Map<String, Value> fields, FieldName name) {
    return get(fields, name) == null ? fields : rewrite(fields, name.segments(), null);
  }

  /** The document with only these fields. */
  public static Document project(Document document, Collection<FieldName> names) {
    if (names.containsAll(
        Lists.transform(List.copyOf(document.getFieldsMap().keySet()), FieldName::of))) {
      return document;
    }
    Map<String, Value> kept = Map.of();
    for (FieldName name : names) {
      Value value = get(document.getFieldsMap(), name);
      if (value != null) {
        kept = force(kept, name, value);
      }
    }
    return document.toBuilder().clearFields().putAllFields(kept).build();
  }

  private static Map<String, Value> rewrite(
      Map<String, Value> fields, List<String> path, @Nullable Value value) {
    Map<String, Value> copy = new LinkedHashMap<>(fields);
    String key = path.get(0);
    if (path.size() > 1) {
      Value old = fields.get(key);
      Map<String, Value> inner = old != null && Values.isMap(old) ? Values.fields(old) : Map.of();
      copy.put(key, Values.map(rewrite(inner, path.subList(1, path.size()), value)));
    } else if (value == null) {
      copy.remove(key);
    } else {
      copy.put(key, value);
    }
    return copy;
  }
}
