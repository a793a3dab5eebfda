package io.github.emberway.internal.plan;

import com.google.firestore.v1.Document;
import com.google.firestore.v1.Value;
import io.github.emberway.internal.planreport.StepEffect;
import io.github.emberway.internal.report.MaskedValues;
import io.github.emberway.internal.step.Change;
import io.github.emberway.internal.value.FieldChange;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Fields;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.Writes;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Turns a change into a sample. Masks are applied here, so that no report ever holds their values.
 */
final class SampleMaker {
  private static final int MOST_FIELDS = 30;

  private final MaskedValues values;
  private final boolean hidesWhatGoes;

  /**
   * {@code hidesWhatGoes} is for an undo, which takes values out without meeting the fields that
   * they came from.
   */
  SampleMaker(MaskedValues values, boolean hidesWhatGoes) {
    this.values = values;
    this.hidesWhatGoes = hidesWhatGoes;
  }

  StepEffect.Sample of(
      Change change, List<FieldChange> fields, Map<String, Value> source, Set<FieldName> reads) {
    // A masked value stays masked in a field that it is renamed or copied to.
    Set<Value> secrets = new HashSet<>();
    Stream.concat(
            Stream.of(source, change.before().getFieldsMap()), Stream.ofNullable(change.after()))
        .forEach(all -> secrets.addAll(values.secretsIn(all)));
    fields.forEach(
        field ->
            Stream.ofNullable(field.after())
                .forEach(after -> values.follow(field.name(), after, secrets)));
    if (hidesWhatGoes) {
      fields.forEach(field -> Stream.ofNullable(field.before()).forEach(secrets::add));
    }
    Stream<FieldName> inputs =
        reads.stream()
            .filter(name -> fields.stream().noneMatch(field -> field.name().startsWith(name)));
    return new StepEffect.Sample(
        Names.relative(change.name()),
        lines(asTheyAre(inputs, source), secrets),
        lines(fields.stream(), secrets),
        change.isCopy()
            ? (Writes.exists(change.cause()) ? Names.relative(change.source()) : "its row")
            : null);
  }

  /** A document that stays as it is, with the fields that may tell why. */
  StepEffect.Sample unchanged(Document document, Set<FieldName> inputs) {
    return new StepEffect.Sample(
        Names.relative(document.getName()),
        lines(
            asTheyAre(inputs.stream(), document.getFieldsMap()),
            values.secretsIn(document.getFieldsMap())),
        List.of(),
        null);
  }

  private static Stream<FieldChange> asTheyAre(Stream<FieldName> names, Map<String, Value> fields) {
    return names
        .map(name -> new FieldChange(name, Fields.get(fields, name), Fields.get(fields, name)))
        .filter(input -> input.before() != null);
  }

  private List<StepEffect.Line> lines(Stream<FieldChange> fields, Set<Value> secrets) {
    return fields
        .sorted(Comparator.comparing(FieldChange::name))
        .limit(MOST_FIELDS)
        .map(
            field ->
                new StepEffect.Line(
                    field.name().toString(),
                    show(field.name(), field.before(), secrets),
                    show(field.name(), field.after(), secrets)))
        .toList();
  }

  private StepEffect.@Nullable Shown show(
      FieldName name, @Nullable Value value, Set<Value> secrets) {
    return value == null
        ? null
        : new StepEffect.Shown(MaskedValues.type(value), values.show(name, value, secrets));
  }
}
