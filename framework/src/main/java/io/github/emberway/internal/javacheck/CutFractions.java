package io.github.emberway.internal.javacheck;

import com.google.firestore.v1.Document;
import com.google.firestore.v1.Value;
import com.google.firestore.v1.Write;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Values;
import java.util.Collection;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * Finds 1900 or 1998 among what a function makes of 19.99. It goes by the values, so it does not
 * matter whether a getter or a cast has cut the number.
 */
final class CutFractions {
  private static final double NEARLY = 1e-6;

  private CutFractions() {}

  /** The top-level field that holds the fraction. */
  static Optional<FieldName> find(Document document, Write write) {
    Set<Double> made = new HashSet<>();
    numbers(write.getUpdate().getFieldsMap().values()).forEach(made::add);
    if (made.isEmpty()) {
      return Optional.empty();
    }
    Set<Double> all = Set.copyOf(made);
    numbers(document.getFieldsMap().values()).forEach(made::remove);
    return document.getFieldsMap().entrySet().stream()
        .filter(field -> numbers(field.getValue()).anyMatch(old -> isCut(old, made, all)))
        .map(Map.Entry::getKey)
        .findFirst()
        .map(FieldName.WHOLE::child);
  }

  /** {@code made} are those of {@code all} written numbers that the document did not have. */
  private static boolean isCut(double old, Set<Double> made, Set<Double> all) {
    return old % 1 != 0
        && DoubleStream.of(100, 1_000)
            .anyMatch(
                factor -> {
                  double exact = old * factor;
                  double right = Math.rint(exact);
                  return !all.contains(right)
                      && ((Math.abs(old) > 1 && made.contains(((long) old) * factor))
                          || (Math.abs(exact - right) < NEARLY
                              && made.contains((double) (long) exact)));
                });
  }

  private static DoubleStream numbers(Collection<Value> values) {
    return values.stream().flatMapToDouble(CutFractions::numbers);
  }

  private static DoubleStream numbers(Value value) {
    if (Values.isNumber(value)) {
      return DoubleStream.of(Values.asDouble(value));
    }
    return Stream.concat(Values.fields(value).values().stream(), Values.elements(value).stream())
        .flatMapToDouble(CutFractions::numbers);
  }
}
