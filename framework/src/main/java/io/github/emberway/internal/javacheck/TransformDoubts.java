package io.github.emberway.internal.javacheck;

import com.google.firestore.v1.Document;
import com.google.firestore.v1.DocumentTransform.FieldTransform;
import com.google.firestore.v1.Value;
import io.github.emberway.internal.step.Replacement;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Fields;
import io.github.emberway.internal.value.Values;
import java.util.stream.Stream;

/** Notices a {@code FieldValue} that does not fit the stored value. Thread-safe. */
record TransformDoubts(DocumentDoubts faults) {
  void see(Document document, JavaWrite write) {
    for (FieldTransform transform : write.encoded().getUpdateTransformsList()) {
      FieldName name = FieldName.parse(transform.getFieldPath());
      Value old = Fields.get(document, name);
      if (old != null
          && !old.hasNullValue()
          && !transform.hasSetToServerValue()
          && !((transform.hasAppendMissingElements() || transform.hasRemoveAllFromArray())
              ? old.hasArrayValue()
              : Values.isNumber(old))) {
        faults.raise(
            "transform",
            document,
            "A FieldValue replaces " + name + " where that is " + Values.kind(old),
            "Convert such values first.");
      }
      if (transform.getRemoveAllFromArray().getValuesList().stream()
          .anyMatch(Value::hasArrayValue)) {
        faults.raise(
            "list",
            document,
            "arrayRemove is given a list as one element, and so removes nothing from " + name,
            "Pass list.toArray().");
      }
      // A POJO's annotation has a warning of its own.
      if (old != null
          && old.hasTimestampValue()
          && transform.hasSetToServerValue()
          && !write.isAPojo()
          && Replacement.namesATimeOfCreation(name)) {
        faults.raise(
            "creation",
            document,
            "serverTimestamp replaces a stored " + name + " with the time of the run",
            "Leave out the documents that have one.");
      }
      if (old != null && meetsAnotherType(transform, old)) {
        faults.raise(
            "elements",
            document,
            "arrayUnion or arrayRemove meets an element of "
                + name
                + " that reads like its own and has another type",
            "7 and \"7\" are never equal.");
      }
    }
  }

  private static boolean meetsAnotherType(FieldTransform transform, Value list) {
    return Stream.of(transform.getAppendMissingElements(), transform.getRemoveAllFromArray())
        .flatMap(elements -> elements.getValuesList().stream())
        .anyMatch(
            given ->
                Values.elements(list).stream()
                    .anyMatch(stored -> new Replacement(given, stored).differsOnlyInType()));
  }
}
