package io.github.emberway.internal.expression;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Suppliers;
import com.google.firestore.v1.Value;
import io.github.emberway.internal.celruntime.CelValues;
import io.github.emberway.internal.celruntime.Functions;
import io.github.emberway.internal.step.Environment;
import io.github.emberway.internal.syntax.ExpressionTokens;
import io.github.emberway.internal.text.Position;
import io.github.emberway.internal.text.Problems;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.InvalidDataException;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.Values;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One CEL expression of a migration file. It compiles on first use. Thread-safe. */
public final class Expression {
  public static final int MAX_LENGTH = 10_000;

  /** The variables of every step. */
  public static final Set<String> VARIABLES =
      Set.of("doc", "id", "path", "createTime", "updateTime", "params", "now");

  /** The further variables within `each` and `forEach`. */
  public static final Set<String> ELEMENT_VARIABLES = Set.of("item", "key");

  /** The names that a lookup cannot take. */
  public static final Set<String> TAKEN_NAMES =
      Set.of(
          ("doc id path createTime updateTime params now math optional lists cel type int uint"
               + " double bool string bytes list map null_type true false null in as break const"
               + " continue else for function if import let loop package namespace return var void"
               + " while")
              .split(" "));

  private final String text;
  private final Position where;
  private final Set<String> lookups;
  private final boolean predicate;
  private final Supplier<CompiledExpression> program = Suppliers.memoize(this::compile);

  /** A predicate must give true or false. {@code lookups} names the variables that it may use. */
  public Expression(String text, Position where, Set<String> lookups, boolean predicate) {
    this.text = text;
    this.where = where;
    this.lookups = Set.copyOf(lookups);
    this.predicate = predicate;
  }

  public Position where() {
    return where;
  }

  /** Whether it was given this variable, beside those of every step. */
  public boolean declares(String variable) {
    return lookups.contains(variable);
  }

  /** The same for two expressions that differ only in spacing, comments and quotes. */
  public List<String> tokens() {
    return ExpressionTokens.of(text);
  }

  public List<String> comments() {
    return ExpressionTokens.comments(text);
  }

  /** Compiles it, and returns whether that worked. The other methods below need that it does. */
  public boolean check(Problems problems) {
    try {
      requireNonNull(program.get());
      return true;
    } catch (InvalidDataException e) {
      problems.add(where, Text.safe(String.valueOf(e.getMessage())));
      return false;
    }
  }

  public ExpressionInputs usage() {
    return program.get().usage();
  }

  /**
   * For one that converts a field in place: whether its fallback has met a value in the new shape.
   */
  public boolean replacesAConverted(Value before, Value after) {
    return program.get().results().replacesAConverted(before, after);
  }

  /** For an expression that gives a path. */
  public PathPattern paths() {
    return program.get().paths();
  }

  /**
   * The fields that it only tests for equality with constants or params, each with those values.
   *
   * @param param gives the value that is to stand for a param
   */
  public Map<FieldName, List<Value>> equalities(Function<String, Value> param) {
    return program.get().equalities(param);
  }

  public boolean test(Scope scope) {
    Object result = program.get().runAsCondition(scope);
    if (result instanceof Boolean holds) {
      return holds;
    }
    throw new InvalidDataException(
        "the expression gives " + CelValues.kind(result) + ", not true or false");
  }

  /** Null for {@code optional.none()}. */
  public @Nullable Value value(Scope scope) {
    Object result = program.get().run(scope);
    while (result instanceof Optional<?> optional) {
      result = optional.orElse(null);
    }
    return result == null ? null : CelValues.toFirestore(result, scope.environment().root());
  }

  /** The full name of the document that a path or a reference names. */
  public static String documentName(Value value, Environment environment) {
    if (value.hasReferenceValue()
        && Names.root(value.getReferenceValue()).equals(environment.root())) {
      return value.getReferenceValue();
    }
    if (!value.hasStringValue()) {
      throw new InvalidDataException(
          "the expression gives "
              + Values.kind(value)
              + ", not a path or a reference within this database");
    }
    return environment.name(Functions.documentPath(value.getStringValue()));
  }

  private CompiledExpression compile() {
    return CelSetup.INSTANCE.compile(text, lookups, predicate, where);
  }
}
