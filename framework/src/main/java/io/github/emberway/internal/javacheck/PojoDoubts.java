package io.github.emberway.internal.javacheck;

import com.google.firestore.v1.Document;
import com.google.firestore.v1.Write;
import io.github.emberway.internal.step.Doubts;
import io.github.emberway.internal.value.FieldChange;
import io.github.emberway.internal.value.FieldName;
import java.util.List;
import java.util.Set;

/** Words the warnings for what {@link PojoLosses} finds. Thread-safe. */
record PojoDoubts(DocumentDoubts faults) {
  void seeDigits(Document document, Write write) {
    PojoLosses.cut(document, write)
        .forEach(
            field ->
                faults.raise(
                    "cut",
                    document,
                    "A POJO or a Date stores a value in "
                        + field
                        + " with fewer digits than it had",
                    "Make that property a double or a Timestamp, or write only the fields to"
                        + " change."));
  }

  void seePojo(Document document, Write write, boolean isComputed) {
    // A function's null has a warning of its own.
    PojoLosses.reset(document, write, !isComputed)
        .ifPresent(
            field ->
                faults.raise(
                    "unset",
                    document,
                    "A merge writes every property of a POJO, so 0, false or null replaces a value"
                        + " of "
                        + field,
                    "Merge a map that has only the fields to change."));
    PojoLosses.restamped(document, write)
        .forEach(
            field ->
                faults.raise(
                    "stamp",
                    document,
                    "The POJO's @ServerTimestamp replaces a stored "
                        + field
                        + " with the time of the run",
                    "Merge a map that has only the fields to change."));
    PojoLosses.madeUp(document, write)
        .forEach(
            field ->
                faults.raise(
                    "made up",
                    document,
                    "The POJO's @ServerTimestamp makes the time of the run the "
                        + field
                        + " of documents that had none",
                    "Merge a map that has only the fields to change."));
    PojoLosses.unmapped(document, write)
        .ifPresent(
            field ->
                faults.raise(
                    new Doubts.Place(null, "unmapped", Set.of(field), Doubts.Excuse.NONE),
                    document,
                    "A POJO has no property for "
                        + field
                        + ", and writes an unset one of a similar name",
                    "Give that one the stored name with @PropertyName."));
  }

  /**
   * A POJO that brings nothing else is there to fill in such fields, and a property that ever gets
   * a new value is set by the code.
   */
  void seePadding(Document document, Write write, boolean isAPojo) {
    List<FieldChange> changes = PojoLosses.properties(document, write, isAPojo).toList();
    List<FieldChange> computed = changes.stream().filter(PojoLosses::isComputed).toList();
    computed.forEach(one -> faults.all().clear(padding(one.name())));
    for (FieldChange one : computed.isEmpty() ? List.<FieldChange>of() : changes) {
      if (PojoLosses.isPadding(one)) {
        String fault =
            "A POJO writes every property, so "
                + one.name()
                + " becomes 0 or false where it was missing";
        faults
            .all()
            .suspect(
                padding(one.name()),
                () ->
                    DocumentDoubts.sentence(
                        fault, document, "Write a map that has only the fields to change."));
      }
    }
  }

  private static Doubts.Place padding(FieldName name) {
    return new Doubts.Place(null, "0 or false in " + name);
  }
}
