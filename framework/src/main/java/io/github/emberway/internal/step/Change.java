package io.github.emberway.internal.step;

import com.google.firestore.v1.Document;
import com.google.firestore.v1.Value;
import com.google.firestore.v1.Write;
import io.github.emberway.internal.value.FieldChange;
import io.github.emberway.internal.value.FieldName;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One document that a batch creates, changes or deletes.
 *
 * @param cause the document whose edit causes this, as it was read
 * @param before as it was read, perhaps with only the fields that the step mentions
 * @param after null if it is deleted
 * @param movedTo for a document that is moved away, the name under which it goes on
 */
public record Change(
    Document cause,
    Document before,
    @Nullable Map<String, Value> after,
    Write write,
    @Nullable String movedTo) {
  public String source() {
    return cause.getName();
  }

  public String name() {
    return before.getName();
  }

  public boolean isCopy() {
    return !source().equals(name());
  }

  /** The fields that differ, where a document that is not there has none. */
  public List<FieldChange> fields() {
    return FieldChange.between(before.getFieldsMap(), after == null ? Map.of() : after);
  }

  /** The top-level maps in which it has taken a key away and added another, at any depth. */
  public Stream<FieldName> rekeyedMaps() {
    List<FieldChange> inMaps =
        fields().stream().filter(field -> field.name().segments().size() > 1).toList();
    Set<FieldName> losing =
        inMaps.stream()
            .filter(field -> field.after() == null)
            .map(field -> field.name().top())
            .collect(Collectors.toSet());
    return inMaps.stream()
        .filter(field -> field.before() == null)
        .map(field -> field.name().top())
        .filter(losing::contains)
        .distinct();
  }

  /** Whether every field that the document had is still there as it was. */
  public boolean onlyAdds() {
    return after != null && after.entrySet().containsAll(before.getFieldsMap().entrySet());
  }

  /**
   * Whether it deletes the document or a field, or puts null in a field. A move takes nothing away.
   */
  public boolean takesDataAway() {
    return movedTo == null
        && (after == null
            || fields().stream()
                .anyMatch(field -> field.after() == null || field.after().hasNullValue()));
  }
}
