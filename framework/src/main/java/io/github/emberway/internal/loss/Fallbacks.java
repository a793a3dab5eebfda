package io.github.emberway.internal.loss;

import com.google.common.collect.Comparators;
import com.google.firestore.v1.Value;
import io.github.emberway.internal.step.Change;
import io.github.emberway.internal.step.Replacement;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.ValueOrder;
import io.github.emberway.internal.value.Values;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Notices a step that converts a field in some documents, and gives it one fixed value in others
 * where it held a real one. It goes by the values alone, so it works for code too. Thread-safe.
 */
public final class Fallbacks {
  private static final int MOST_FIELDS = 100;
  private static final int MOST_VALUES = 50;
  private static final int LARGEST_VALUE = 1_000;

  private final Map<FieldName, OfAField> byField = new TreeMap<>();

  /** Takes changes in any order. */
  public void see(List<Change> changes) {
    for (Change change : changes) {
      if (!change.isCopy() && !change.onlyAdds()) {
        change.fields().forEach(one -> see(one.name(), one.before(), one.after(), change.name()));
      }
    }
  }

  /** {@code isKnown} holds for the fields that have such a warning already. */
  public synchronized List<String> warnings(Predicate<FieldName> isKnown) {
    return byField.entrySet().stream()
        .filter(one -> !isKnown.test(one.getKey()))
        .flatMap(
            one ->
                one.getValue().lostIn().stream()
                    .map(
                        name ->
                            "It converts "
                                + one.getKey().top()
                                + ", and seems to put a fallback in place of a real value,"
                                + " such as in "
                                + Names.relative(name)
                                + ". Handle each type that the field has, the new one too."))
        .toList();
  }

  private synchronized void see(
      FieldName field, @Nullable Value before, @Nullable Value after, String name) {
    if (before == null
        || after == null
        || Values.isNothing(before)
        || before.equals(after)
        || (byField.size() >= MOST_FIELDS && !byField.containsKey(field))) {
      return;
    }
    List<Value> old = Values.elements(before);
    List<Value> made = Values.elements(after);
    if (old.size() > 1 && old.size() == made.size()) {
      for (int i = 0; i < old.size(); i++) {
        if (!old.get(i).hasMapValue()) {
          see(field, old.get(i), made.get(i), name);
        }
      }
    } else if (Math.max(before.getSerializedSize(), after.getSerializedSize()) <= LARGEST_VALUE) {
      byField
          .computeIfAbsent(field, any -> new OfAField())
          .see(new Replacement(before, after), name);
    }
  }

  private static final class OfAField {
    /** What it has made from values of another type. */
    private final Set<Value> converted = new HashSet<>();

    /** By each change that kept the type, the first document. */
    private final Map<Replacement, String> sameType = new HashMap<>();

    /** The first document in which a text that reads as another number has become 0. */
    private @Nullable String zeroed;

    private boolean makesOtherNumbers;

    void see(Replacement change, String name) {
      Value after = change.after();
      makesOtherNumbers |= Values.isNumber(after) && !isZero(after);
      if (ValueOrder.rank(change.before()) != ValueOrder.rank(after)) {
        if (converted.size() < MOST_VALUES) {
          converted.add(after);
        }
        Double read = ValueOrder.number(change.before().getStringValue());
        if (isZero(after) && read != null && Math.abs(read) >= 1) {
          zeroed = zeroed == null ? name : Comparators.min(zeroed, name);
        }
      } else if (sameType.size() < MOST_VALUES || sameType.containsKey(change)) {
        sameType.merge(change, name, Comparators::min);
      }
    }

    Optional<String> lostIn() {
      boolean hasOneResult =
          sameType.keySet().stream().map(Replacement::after).distinct().count() == 1;
      return Stream.concat(
              Stream.ofNullable(zeroed).filter(name -> makesOtherNumbers),
              sameType.entrySet().stream()
                  .filter(
                      one -> converted.stream().anyMatch(other -> isBeside(other, one.getKey())))
                  .filter(one -> isAFallback(one.getKey(), hasOneResult))
                  .map(Map.Entry::getValue))
          .reduce(Comparators::min);
    }

    /** A step that gives every document one value converts nothing. */
    private static boolean isBeside(Value result, Replacement change) {
      return ValueOrder.rank(result) == ValueOrder.rank(change.after())
          && !result.equals(change.after());
    }

    private boolean isAFallback(Replacement change, boolean hasOneResult) {
      Value before = change.before();
      Value after = change.after();
      return switch (after.getValueTypeCase()) {
        case STRING_VALUE -> converted.contains(before);
        case INTEGER_VALUE, DOUBLE_VALUE ->
            hasOneResult
                && Math.abs(Values.asDouble(before) - Values.asDouble(after)) >= 1
                && (isZero(after) || sameType.size() > 1);
        case ARRAY_VALUE -> hasOneResult && Collections.disjoint(letters(before), letters(after));
        default -> hasOneResult;
      };
    }

    private static List<String> letters(Value list) {
      return Values.words(list).map(word -> word.strip().toLowerCase(Locale.ROOT)).toList();
    }

    private static boolean isZero(Value value) {
      return Values.isNumber(value) && Values.asDouble(value) == 0;
    }
  }
}
