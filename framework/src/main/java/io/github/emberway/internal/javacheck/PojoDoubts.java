package io.github.emberway.internal.javacheck;

import com.google.firestore.v1.Document;
import com.google.firestore.v1.Write;
import io.github.emberway.internal.step.Doubts;
import io.github.emberway.internal.value.FieldName;
import java.util.List;
import java.util.Set;

/** Words the warnings for what {@link PojoLosses} finds. Thread-safe. */
record PojoDoubts(DocumentDoubts faults) {
  void seeDigits(Document document, Write write) {
    PojoLosses.cut(document, write)
        .ifPresent(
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
        .ifPresent(
            field ->
                faults.raise(
                    "stamp",
                    document,
                    "The POJO's @ServerTimestamp replaces a stored "
                        + field
                        + " with the time of the run",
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
    seePadding(document, write);
  }

  /**
   * A POJO that brings nothing else is there to fill in such fields, and a property that ever gets
   * a new value is set by the code.
   */
  private void seePadding(Document document, Write write) {
    List<String> computed = PojoLosses.computed(document, write);
    computed.forEach(name -> faults.all().clear(padding(name)));
    if (!computed.isEmpty()) {
      PojoLosses.padded(document, write)
          .forEach(
              name ->
                  faults
                      .all()
                      .suspect(
                          padding(name),
                          () ->
                              DocumentDoubts.sentence(
                                  "A POJO writes every property, so "
                                      + FieldName.of(name)
                                      + " becomes 0 or false where it was missing",
                                  document,
                                  "Write a map that has only the fields to change.")));
    }
  }

  private static Doubts.Place padding(String name) {
    return new Doubts.Place(null, "0 or false in " + name);
  }
}
