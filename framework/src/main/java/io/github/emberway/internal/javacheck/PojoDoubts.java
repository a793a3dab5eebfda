package io.github.emberway.internal.javacheck;

import com.google.firestore.v1.Document;
import com.google.firestore.v1.Write;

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
                    "unmapped",
                    document,
                    "A POJO has no property for "
                        + field
                        + ", and writes an unset one of a similar name",
                    "Give that one the stored name with @PropertyName."));
  }
}
