package io.github.emberway.internal.plan;

import static java.util.stream.Collectors.joining;

import com.google.common.collect.EnumMultiset;
import com.google.common.collect.Multiset;
import com.google.firestore.v1.Value;
import io.github.emberway.internal.planreport.StepEffect;
import io.github.emberway.internal.report.MaskedValues;
import io.github.emberway.internal.step.Change;
import io.github.emberway.internal.text.GroupCounter;
import io.github.emberway.internal.value.FieldChange;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Transforms;
import io.github.emberway.internal.value.Writes;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.LongUnaryOperator;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** Adds up a step's changes: by kind, by field and by shape. Not thread-safe. */
final class ChangeTotals {
  private static final int MOST_FIELDS = 200;
  private static final int MOST_SHAPES = 50;
  private static final int FIELDS_IN_SHAPE = 12;
  private static final String OTHER_FIELDS = "(other fields)";

  private enum Fate {
    ADDED,
    CHANGED,
    REMOVED,
    RETYPED
  }

  private final SampleMaker samples;
  private final Set<FieldName> reads;

  private final Map<String, Multiset<Fate>> fates = new TreeMap<>();
  private final GroupCounter<StepEffect.Sample> shapes = new GroupCounter<>(MOST_SHAPES, 2);

  private long changed;
  private long created;
  private long deleted;

  ChangeTotals(SampleMaker samples, Set<FieldName> reads) {

    this.reads = reads;
    this.samples = samples;
  }

  /** {@code together} are all the changes that the edit of one document causes. */
  void add(List<Change> together, Map<String, Value> source) {

    for (Change change : together) {
      List<FieldChange> fields = change.fields();
      String shape;
      if (change.after() == null) {
        deleted++;
        shape = change.movedTo() != null ? "moved away" : "deleted";

      } else if (!Writes.exists(change.before())) {
        created++;
        shape = "created";
      } else {
        changed++;
        fields.forEach(this::count);
        shape =
            fields.stream()
                    .sorted(Comparator.comparing(FieldChange::name))
                    .limit(FIELDS_IN_SHAPE)
                    .map(ChangeTotals::describe)
                    .collect(joining(", "))
                + (fields.size() > FIELDS_IN_SHAPE ? ", and more" : "");
      }
      shapes.add(shape, change.name(), () -> samples.of(change, fields, source, reads));
    }
  }

  StepEffect.Documents documents(long read, long matched, long failed, LongUnaryOperator scale) {
    return new StepEffect.Documents(
        scale.applyAsLong(read),
        scale.applyAsLong(matched),
        scale.applyAsLong(changed),
        scale.applyAsLong(created),
        scale.applyAsLong(deleted),
        scale.applyAsLong(failed));
  }

  List<StepEffect.Field> fields(LongUnaryOperator scale) {
    return fates.entrySet().stream()
        .map(
            entry -> {
              ToLongFunction<Fate> count = fate -> scale.applyAsLong(entry.getValue().count(fate));
              return new StepEffect.Field(
                  entry.getKey(),
                  count.applyAsLong(Fate.ADDED),
                  count.applyAsLong(Fate.CHANGED),
                  count.applyAsLong(Fate.REMOVED),
                  count.applyAsLong(Fate.RETYPED));
            })
        .toList();
  }

  List<StepEffect.Shape> shapes(LongUnaryOperator scale) {
    return shapes.list().stream()
        .map(
            group ->
                new StepEffect.Shape(
                    group.key(), scale.applyAsLong(group.count()), group.examples()))
        .toList();
  }

  long otherShapes() {
    return shapes.overflow();
  }

  private void count(FieldChange field) {
    String name = field.name().toString();
    fates
        .computeIfAbsent(
            fates.size() < MOST_FIELDS || fates.containsKey(name) ? name : OTHER_FIELDS,
            key -> EnumMultiset.create(Fate.class))
        .add(fate(field));
  }

  private static Fate fate(FieldChange field) {
    if (field.before() == null || field.after() == null) {
      return field.before() == null ? Fate.ADDED : Fate.REMOVED;
    }
    return storedType(field.before()).equals(storedType(field.after()))
        ? Fate.CHANGED
        : Fate.RETYPED;
  }

  private static String storedType(@Nullable Value value) {
    return value == null
        ? ""
        : Transforms.isTransform(value) ? "timestamp" : MaskedValues.type(value);
  }

  private static String describe(FieldChange field) {
    return field.name()
        + switch (fate(field)) {
          case ADDED -> " added as " + storedType(field.after());
          case REMOVED -> " (" + storedType(field.before()) + ") removed";
          case CHANGED -> " (" + storedType(field.before()) + ") changed";
          case RETYPED ->
              " from " + storedType(field.before()) + " to " + storedType(field.after());
        };
  }
}
