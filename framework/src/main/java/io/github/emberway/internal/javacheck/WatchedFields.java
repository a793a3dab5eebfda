package io.github.emberway.internal.javacheck;

import com.google.cloud.firestore.DocumentSnapshot;
import com.google.common.collect.ForwardingMap;
import com.google.firestore.v1.Document;
import com.google.firestore.v1.Value;
import io.github.emberway.internal.step.Doubts;
import io.github.emberway.internal.text.Spelling;
import io.github.emberway.internal.value.FieldName;
import java.util.Comparator;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The top-level fields behind a snapshot. The SDK asks here for each one that the code reads by
 * name, which shows when the code gets something else than what is stored.
 */
final class WatchedFields extends ForwardingMap<String, Value> {
  /** The check of predicates raises this too, so that one mistake gives one warning. */
  static final Doubts.Place NOT_SELECTED = new Doubts.Place(null, "select");

  /** The check of what is written raises this too. */
  static final Doubts.Place CUT = new Doubts.Place(null, "getLong");

  private static final Doubts.Place SPELLING = new Doubts.Place(null, "spelling");
  private static final int MOST_FRAMES_TO_THE_GETTER = 8;

  private final Document whole;
  private final Map<String, Value> shown;
  private final Doubts doubts;
  private final Runnable onAllData;
  private final Consumer<String> onName;

  /**
   * {@code onAllData} is called when the code asks for all fields at once, and {@code onName} when
   * it asks for one.
   */
  WatchedFields(
      Document whole,
      Map<String, Value> shown,
      Doubts doubts,
      Runnable onAllData,
      Consumer<String> onName) {
    this.onName = onName;
    this.onAllData = onAllData;
    this.whole = whole;
    this.shown = shown;
    this.doubts = doubts;
  }

  @Override
  protected Map<String, Value> delegate() {
    return shown;
  }

  @Override
  public Set<Map.Entry<String, Value>> entrySet() {
    onAllData.run();
    return shown.entrySet();
  }

  @Override
  public @Nullable Value get(@Nullable Object key) {
    if (!(key instanceof String name)) {
      return null;
    }
    onName.accept(name);
    Value value = shown.get(name);
    checkSpelling(name);
    if (value == null && whole.containsFields(name)) {
      raise(
          NOT_SELECTED,
          "The code reads " + FieldName.of(name) + ", a field that the query's `select` leaves out",
          "Select that field too.");
    } else if (value != null
        && hasAFraction(value)
        && !doubts.isCertain(CUT)
        && doubts.isWorthALook(CUT)
        && isAskedForAsALong()) {
      raise(
          CUT,
          "getLong cuts off the fraction of " + FieldName.of(name),
          "Use getDouble, and round it if a whole number is meant.");
    }
    return value;
  }

  /** Cleared by a document that has this field, and by a write of it. */
  static Doubts.Place spellingOf(String name) {
    return new Doubts.Place(null, "the name " + name);
  }

  private void checkSpelling(String name) {
    Doubts.Place place = spellingOf(name);
    if (whole.containsFields(name)) {
      doubts.clear(place);
    } else if (!doubts.isCleared(place)
        && !doubts.isSuspected(place)
        && doubts.isWorthALook(SPELLING)) {
      whole.getFieldsMap().keySet().stream()
          .filter(other -> Spelling.isSlipInAName(name, other) || Spelling.isSameWord(name, other))
          .min(Comparator.naturalOrder())
          .ifPresent(
              other ->
                  doubts.suspect(
                      place,
                      () ->
                          "The code reads "
                              + FieldName.of(name)
                              + ", and never finds it. Did you mean "
                              + FieldName.of(other)
                              + "?"));
    }
  }

  private static boolean hasAFraction(Value value) {
    return value.hasDoubleValue() && value.getDoubleValue() % 1 != 0;
  }

  private static boolean isAskedForAsALong() {
    return StackWalker.getInstance()
        .walk(
            frames ->
                frames
                    .limit(MOST_FRAMES_TO_THE_GETTER)
                    .anyMatch(
                        frame ->
                            frame.getClassName().equals(DocumentSnapshot.class.getName())
                                && frame.getMethodName().equals("getLong")));
  }

  private void raise(Doubts.Place place, String fault, String remedy) {
    doubts.raise(place, () -> DocumentDoubts.sentence(fault, whole, remedy));
  }
}
