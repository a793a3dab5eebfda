package io.github.emberway.internal.spec;

import static java.util.stream.Collectors.joining;

import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import com.google.firestore.v1.Value;
import io.github.emberway.internal.expression.Expression;
import io.github.emberway.internal.logic.FieldComparisons;
import io.github.emberway.internal.logic.SpecEditor;
import io.github.emberway.internal.logic.StepLogic;
import io.github.emberway.internal.operation.DocumentsOperation;
import io.github.emberway.internal.operation.Operation;
import io.github.emberway.internal.step.Editor;
import io.github.emberway.internal.step.Environment;
import io.github.emberway.internal.step.Fingerprint;
import io.github.emberway.internal.step.Selection;
import io.github.emberway.internal.step.Step;
import io.github.emberway.internal.step.Tuning;
import io.github.emberway.internal.text.Position;
import io.github.emberway.internal.value.Digest;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Limits;
import io.github.emberway.internal.value.Values;
import io.github.emberway.internal.yaml.SpecException;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * A step as its file describes it, before the database and the params are known.
 *
 * @param source null for a {@code documents} step
 */
record StepSpec(
    Position where,
    @Nullable StepSource source,
    StepLogic logic,
    StepSettings settings,
    StepPartsReader parts,
    Value shape,
    Value meaning) {
  /** Needs every expression compiled, and every path checked against this environment. */
  Step bind(Environment environment, Tuning tuning) {
    Selection selection =
        source != null
            ? source.in(environment)
            : new Selection.Named(
                SpecException.check(
                    where,
                    "this step",
                    () -> ((DocumentsOperation) logic.operations().get(0)).names(environment)),
                true);
    // Paths, not names: a history stays valid when its database is copied to another project.
    Value paths =
        Values.strings(
            parts.targets().stream()
                .map(path -> path.resolve(environment.params()::get))
                .sorted()
                .toList());
    Fingerprint fingerprint =
        new Fingerprint(
            Digest.of(Values.array(List.of(shape, paths))),
            Digest.of(Values.array(List.of(meaning, paramsUsed(params(), environment)))),
            Digest.of(meaning.getMapValue().getFieldsOrThrow("where")),
            choices(environment),
            Fingerprint.Caller.UNKNOWN);
    Editor editor =
        new SpecEditor(
            logic,
            parts.expressions(),
            environment,
            selection,
            new FieldComparisons(
                logic.conditions(),
                source == null
                    ? List.of()
                    : Lists.transform(source.filters(), QueryFilter::comparison),
                environment,
                where));
    return new Step(
            label(),
            Values.elements(shape.getMapValue().getFieldsOrThrow("do")).stream()
                .flatMap(one -> Values.fields(one).keySet().stream())
                .collect(joining(", ")),
            selection,
            editor,
            reads(),
            fingerprint,
            tuning
                .forStep(
                    settings.batchSize(), settings.concurrency(), settings.maxWritesPerSecond())
                .forYaml(Runtime.getRuntime().maxMemory()),
            settings.onError(logic.ofRows()))
        .inOrderIfNeeded();
  }

  String label() {
    return where.file() + ":" + where.line();
  }

  private @Nullable Set<FieldName> reads() {
    Set<FieldName> reads = new TreeSet<>();
    for (Operation operation : logic.operations()) {
      Collection<FieldName> fields = operation.fields();
      // What a `write` leaves out of a document that is then deleted is worth a warning.
      if (fields == null
          || operation.isRecursive()
          || (operation.target().isPresent() && logic.deletes())) {
        return null;
      }
      fields.stream().flatMap(FieldName::topAndNamesake).forEach(reads::add);
    }
    for (Expression expression : parts.expressions()) {
      Set<String> fields = expression.usage().fields();
      if (fields == null) {
        return null;
      }
      expression.usage().paths().stream()
          .flatMap(path -> path.topAndNamesake().skip(1))
          .forEach(reads::add);
      // A name that no field can have would make the server refuse the projection.
      fields.stream().filter(Limits::isFieldName).forEach(field -> reads.add(FieldName.of(field)));
    }
    return reads;
  }

  /** The names of the params that it reads, or null if it may read any. */
  @Nullable Set<String> params() {
    Set<String> used = neededParams();
    for (Expression expression : parts.expressions()) {
      Set<String> names = expression.usage().params();
      if (names == null) {
        return null;
      }
      used.addAll(names);
    }
    return used;
  }

  Set<String> neededParams() {
    Set<String> needed = new HashSet<>(parts.valueParams().keySet());
    parts.paths().forEach(path -> needed.addAll(path.params()));
    parts.expressions().forEach(expression -> needed.addAll(expression.usage().requiredParams()));
    return needed;
  }

  /** Compiles nothing. */
  boolean mentionsParams() {
    return !parts.valueParams().isEmpty()
        || parts.paths().stream().anyMatch(path -> !path.params().isEmpty())
        || parts.expressions().stream().anyMatch(one -> one.tokens().contains("params"));
  }

  private Fingerprint.Choices choices(Environment environment) {
    List<String> inElements =
        logic.operations().stream()
            .flatMap(Operation::conditionsInElements)
            .map(condition -> digest(condition, environment))
            .toList();
    return new Fingerprint.Choices(
        digest(logic.where(), environment),
        logic.list().entries().stream()
            .map(entry -> digest(entry.condition(), environment))
            .toList(),
        inElements.isEmpty() ? "" : Digest.of(Values.strings(inElements)));
  }

  private static String digest(@Nullable Expression condition, Environment environment) {
    return condition == null
        ? ""
        : Digest.of(
            Values.array(
                List.of(
                    Values.strings(condition.tokens()),
                    paramsUsed(condition.usage().params(), environment))));
  }

  /** {@code names} is null where any may be read. */
  private static Value paramsUsed(@Nullable Set<String> names, Environment environment) {
    Map<String, String> params = environment.params();
    Set<String> used = Objects.requireNonNullElse(names, params.keySet());
    return Values.map(Maps.transformValues(Maps.filterKeys(params, used::contains), Values::of));
  }
}
