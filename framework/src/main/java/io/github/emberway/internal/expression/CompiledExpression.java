package io.github.emberway.internal.expression;

import com.google.common.base.Suppliers;
import com.google.firestore.v1.Value;
import dev.cel.common.CelAbstractSyntaxTree;
import dev.cel.common.ast.CelExpr;
import dev.cel.runtime.CelEvaluationException;
import dev.cel.runtime.CelRuntime;
import dev.cel.runtime.CelVariableResolver;
import io.github.emberway.internal.celruntime.CelValues;
import io.github.emberway.internal.celruntime.EvaluationLimits;
import io.github.emberway.internal.celruntime.HiddenErrors;
import io.github.emberway.internal.celruntime.SpelledResults;
import io.github.emberway.internal.step.Doubts;
import io.github.emberway.internal.step.Environment;
import io.github.emberway.internal.text.Position;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.MissingFieldException;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.Values;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Supplier;

/** A compiled expression. Thread-safe. */
final class CompiledExpression {
  private final CelRuntime.Program program;
  private final ExpressionInputs usage;
  private final CelAbstractSyntaxTree ast;
  private final Map<Long, CelExpr> costly;
  private final EvaluationErrors diagnosis;
  private final SimpleEvaluator shortcut;
  private final ExpressionWatch watch;
  private final Supplier<HiddenErrors> hidden;
  private final Supplier<SpelledResults> results;
  private final Position where;
  private final Doubts.Place hiddenError;

  CompiledExpression(
      CelAbstractSyntaxTree ast,
      CelRuntime.Program program,
      ExpressionInputs usage,
      Set<String> variables,
      Position where) {
    this.program = program;
    this.usage = usage;
    this.ast = ast;
    this.costly = EvaluationLimits.costlyCalls(ast);
    this.diagnosis = new EvaluationErrors(ast);
    this.watch = new ExpressionWatch(ast, where, diagnosis::label);
    this.hidden = Suppliers.memoize(() -> new HiddenErrors(ast));
    this.results = Suppliers.memoize(() -> new SpelledResults(ast));
    this.where = where;
    this.hiddenError = new Doubts.Place(where, "a hidden error");
    this.shortcut = SimpleEvaluator.of(ast.getExpr(), variables).orElse(scope -> null);
  }

  ExpressionInputs usage() {
    return usage;
  }

  SpelledResults results() {
    return results.get();
  }

  PathPattern paths() {
    return PathPattern.of(ast.getExpr());
  }

  Map<FieldName, List<Value>> equalities(Function<String, Value> param) {
    return EqualityFinder.of(ast, param);
  }

  SimpleEvaluator shortcut() {
    return shortcut;
  }

  Object run(Scope scope) {
    Object answer = watch.needsToSee(scope.doubts()) ? null : shortcut.answer(scope);
    return answer != null ? answer : interpret(scope);
  }

  @SuppressWarnings("Immutable") // The meter lives for one evaluation, on one thread.
  Object interpret(Scope scope) {
    EvaluationLimits meter = new EvaluationLimits(costly);
    BiConsumer<CelExpr, Object> watching = watch.evaluation(scope.doubts());
    try {
      Object result =
          program.trace(
              variables(scope),
              (node, value) -> {
                meter.charge(node, value);
                watching.accept(node, value);
              });
      meter.check();
      return result;
    } catch (CelEvaluationException e) {
      meter.check();
      throw diagnosis.explain(e, listener -> trace(scope, listener));
    }
  }

  /** For a condition, which a missing field makes false with no failure. */
  Object runAsCondition(Scope scope) {
    try {
      return run(scope);
    } catch (MissingFieldException missing) {
      doubtIfItHidesAnError(missing, scope);
      throw missing;
    }
  }

  private void doubtIfItHidesAnError(MissingFieldException missing, Scope scope) {
    if (!hidden.get().mayBeAny() || scope.doubts().isCertain(hiddenError)) {
      return;
    }
    hidden
        .get()
        .find(listener -> trace(scope, listener))
        .ifPresent(
            call ->
                scope.doubt(
                    where,
                    hiddenError.subject(),
                    path ->
                        diagnosis.doesNotWork(call, listener -> trace(scope, listener))
                            + ", such as in "
                            + path
                            + ". That counts as no match only because "
                            + missing.field()
                            + " is missing too. Convert such values, or test their type."));
  }

  /** Evaluates again, to learn what the failing call was given. */
  @SuppressWarnings("Immutable")
  private void trace(Scope scope, BiConsumer<CelExpr, Object> listener) {
    try {
      program.trace(variables(scope), listener::accept);
    } catch (CelEvaluationException expected) {
      // It fails as before, and the listener has by then seen what it needs.
    }
  }

  private static CelVariableResolver variables(Scope scope) {
    Environment environment = scope.environment();
    // A loop that reads a long list again and again must not convert it each time.
    Map<String, Object> converted = new HashMap<>();
    return name ->
        Optional.of(
            switch (name) {
              case "doc" -> CelValues.view(scope.fields(), environment.root());
              case "id" -> Names.id(scope.read().getName());
              case "path" -> Names.relative(scope.read().getName());
              case "createTime" -> Values.instant(scope.read().getCreateTime());
              case "updateTime" -> Values.instant(scope.read().getUpdateTime());
              case "params" -> environment.params();
              case "now" -> environment.now();
              default ->
                  converted.computeIfAbsent(
                      name,
                      key -> CelValues.toCel(scope.variables().apply(name), environment.root()));
            });
  }
}
