package io.github.emberway.internal.loss;

import com.google.common.primitives.Doubles;
import com.google.firestore.v1.Value;
import io.github.emberway.internal.value.FieldChange;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Fields;
import io.github.emberway.internal.value.Values;
import java.util.List;
import java.util.Map;
import java.util.Objects;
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

  /** Below this, a whole number is too often near a scaled one by chance. */
  private static final int LEAST_ROUNDED = 10;

  private static final List<Double> FACTORS = List.of(100.0, 1_000.0, 0.01, 0.001);

  /** Whether the field now holds its own value in another unit. */
  public static boolean isInPlace(FieldChange change) {
    Value was = change.before();
    return was != null && FACTORS.stream().anyMatch(factor -> gives(was, factor, change.after()));
  }

  /** The numbers and texts from which a change of units could have made this value. */
  public static Stream<Value> sourcesOf(Value result) {
    return FACTORS.stream()
        .filter(factor -> Values.isNumber(result))
        .map(factor -> Values.asDouble(result) / factor)
        .flatMap(
            source ->
                Stream.of(
                    Values.of(Math.round(source)),
                    Values.of(source.doubleValue()),
                    Values.of(source.toString()),
                    Values.of(Long.toString(Math.round(source)))));
  }

  static Stream<Scaling> of(Map<String, Value> before, Map<String, Value> after) {
    List<Value> sources = leaves(Values.map(before)).limit(MOST_SOURCES).toList();
    return FieldChange.between(before, after).stream()
        .filter(change -> change.after() != null && Values.isNumber(change.after()))
        .limit(MOST_FIELDS)
        .flatMap(
            change -> {
              Value is = Objects.requireNonNull(change.after());
              return FACTORS.stream()
                  .filter(factor -> sources.stream().anyMatch(source -> gives(source, factor, is)))
                  .map(factor -> new Scaling(change.name(), is, factor));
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
    if (result == null || !Values.isNumber(result)) {
      return false;
    }
    double got = Values.asDouble(result);
    double off = Math.abs(got - exact);
    return off < TOLERANCE * Math.abs(exact)
        || (off < 1 && got == Math.rint(got) && Math.abs(exact) >= LEAST_ROUNDED);
  }

  private static Stream<Value> leaves(Value value) {
    return Values.isMap(value)
        ? Values.fields(value).values().stream().flatMap(Scaling::leaves)
        : Stream.of(value);
  }
}
