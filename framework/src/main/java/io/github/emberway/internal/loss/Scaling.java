package io.github.emberway.internal.loss;

import com.google.common.primitives.Doubles;
import com.google.firestore.v1.Value;
import io.github.emberway.internal.value.FieldChange;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Fields;
import io.github.emberway.internal.value.Values;
import java.util.Map;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A number that an edit has made by a change of units, as from dollars to cents. It goes by the
 * values alone, so it needs to know nothing of the edit.
 */
public record Scaling(FieldName path, Value is, double factor) implements FirstChange {
  private static final int MOST_FIELDS = 10;
  private static final int MOST_SOURCES = 100;

  /** Allows for a result that was rounded. */
  private static final double TOLERANCE = 0.001;

  static Stream<Scaling> of(Map<String, Value> before, Map<String, Value> after) {
    return FieldChange.between(before, after).stream()
        .filter(change -> change.after() != null && Values.isNumber(change.after()))
        .limit(MOST_FIELDS)
        .flatMap(
            change -> {
              Value is = Objects.requireNonNull(change.after());
              return DoubleStream.of(100, 1_000, 0.01, 0.001)
                  .filter(
                      factor ->
                          leaves(Values.map(before))
                              .limit(MOST_SOURCES)
                              .anyMatch(source -> gives(source, factor, is)))
                  .mapToObj(factor -> new Scaling(change.name(), is, factor));
            });
  }

  /** Whether a later edit has scaled it by the same factor. */
  @Override
  public boolean isChangedAgain(
      Map<String, Value> before, Map<String, Value> after, Recoding.Trial edit) {
    return is.equals(Fields.get(before, path)) && gives(is, factor, Fields.get(after, path));
  }

  @Override
  public int size() {
    return is.getSerializedSize();
  }

  private static boolean gives(Value source, double factor, @Nullable Value result) {
    Double read = source.hasStringValue() ? Doubles.tryParse(source.getStringValue()) : null;
    double exact =
        factor * (read != null ? read : Values.isNumber(source) ? Values.asDouble(source) : 0);
    return result != null
        && Values.isNumber(result)
        && Math.abs(Values.asDouble(result) - exact) < TOLERANCE * Math.abs(exact);
  }

  private static Stream<Value> leaves(Value value) {
    return Values.isMap(value)
        ? Values.fields(value).values().stream().flatMap(Scaling::leaves)
        : Stream.of(value);
  }
}
