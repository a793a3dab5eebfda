package io.github.emberway.internal.traverse;

import com.google.firestore.v1.RunQueryRequest;
import com.google.firestore.v1.Value;
import com.google.protobuf.Descriptors;
import com.google.protobuf.Message;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.Values;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Describes a query for a fingerprint, in a form that depends on neither the project nor the SDK.
 */
final class QueryShape {
  private QueryShape() {}

  static Value of(RunQueryRequest request) {
    return Values.array(
        List.of(
            Values.of(Names.relative(request.getParent())),
            describe(request.getStructuredQuery())));
  }

  private static Value describe(Object part) {
    if (part instanceof Value value) {
      return Values.mapLeaves(
          value,
          leaf ->
              leaf.hasReferenceValue()
                  ? Values.reference(Names.relative(leaf.getReferenceValue()))
                  : leaf);
    }
    if (part instanceof Message message) {
      Map<String, Value> fields = new HashMap<>();
      message
          .getAllFields()
          .forEach(
              (field, value) -> fields.put(String.valueOf(field.getNumber()), describe(value)));
      return Values.map(fields);
    }
    if (part instanceof List<?> list) {
      return Values.array(list.stream().map(QueryShape::describe).toList());
    }
    return part instanceof Descriptors.EnumValueDescriptor constant
        ? Values.of(constant.getNumber())
        : Values.of(part.toString());
  }
}
