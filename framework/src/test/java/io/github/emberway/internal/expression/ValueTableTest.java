package io.github.emberway.internal.expression;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import com.google.common.collect.Iterables;
import com.google.common.collect.Sets;
import com.google.firestore.v1.Value;
import dev.cel.checker.CelStandardDeclarations;
import dev.cel.common.CelFunctionDecl;
import dev.cel.common.CelOptions;
import dev.cel.extensions.CelExtensions;
import io.github.emberway.internal.celruntime.CelValues;
import io.github.emberway.internal.step.Doubts;
import io.github.emberway.internal.step.Environment;
import io.github.emberway.internal.text.Position;
import io.github.emberway.internal.value.InvalidDataException;
import io.github.emberway.internal.value.Values;
import io.github.emberway.internal.value.Writes;
import io.github.emberway.testing.Fixtures;
import java.io.File;
import java.math.BigInteger;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.BinaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

/** Sends every kind of stored value through every operator and function: expressions.yaml. */
class ValueTableTest {
  private static final String ROOT = "projects/demo-p/databases/(default)/documents";
  private static final Value ERROR = Values.of("error");
  private static final Map<String, Value> TABLE =
      Values.fields(
          Fixtures.read(
              org.assertj.core.util.Files.contentOf(
                  new File("src/test/resources/expressions.yaml"), UTF_8),
              ROOT));
  private static final Map<String, Value> VALUES = Values.fields(TABLE.get("values"));

  @TestFactory
  Stream<DynamicTest> functions() {
    return Values.fields(TABLE.get("rows")).entrySet().stream()
        .map(row -> dynamicTest(row.getKey(), () -> checkRow(row.getKey(), row.getValue())));
  }

  @TestFactory
  Stream<DynamicTest> constants() {
    return Values.fields(TABLE.get("constants")).entrySet().stream()
        .map(
            row ->
                dynamicTest(
                    row.getKey(),
                    () ->
                        assertThat(evaluate(compile(row.getKey()), Map.of()))
                            .isEqualTo(row.getValue())));
  }

  @TestFactory
  Stream<DynamicTest> operatorsOnEveryPair() {
    Map<String, BiFunction<String, String, Value>> operators = new TreeMap<>();
    operators.put("x == y", (x, y) -> Values.of(isEqual(x, y)));
    operators.put("x != y", (x, y) -> Values.of(!isEqual(x, y)));
    operators.put("x in [y]", (x, y) -> Values.of(isEqual(x, y)));
    operators.put("{'k': [x]} == {'k': [y]}", (x, y) -> Values.of(isEqual(x, y)));
    operators.put("x < y", (x, y) -> below(x, y, false));
    operators.put("x <= y", (x, y) -> below(x, y, true));
    operators.put("x > y", (x, y) -> below(y, x, false));
    operators.put("x >= y", (x, y) -> below(y, x, true));
    operators.put("x + y", ValueTableTest::plus);
    operators.put("x - y", (x, y) -> arithmetic(x, y, BigInteger::subtract, (a, b) -> a - b));
    operators.put("x * y", (x, y) -> arithmetic(x, y, BigInteger::multiply, (a, b) -> a * b));
    operators.put("x % y", (x, y) -> arithmetic(x, y, BigInteger::remainder, (a, b) -> a % b));
    operators.put("x / y", (x, y) -> arithmetic(x, y, ValueTableTest::quotient, (a, b) -> a / b));
    return operators.entrySet().stream()
        .map(one -> dynamicTest(one.getKey(), () -> checkPairs(one.getKey(), one.getValue())));
  }

  @Test
  void everyValueComesThroughUnchanged() {
    CompiledExpression program = compile("x");
    VALUES.forEach(
        (name, value) -> assertThat(evaluate(program, Map.of("x", value))).isEqualTo(value));
  }

  @Test
  void theTableLeavesOutNoFunctionOfCel() {
    String rows = String.join(" ", Values.fields(TABLE.get("rows")).keySet());
    Stream<CelFunctionDecl> extensions =
        Stream.of("optional", "strings", "math", "lists")
            .map(name -> CelExtensions.getExtensionLibrary(name, CelOptions.DEFAULT).latest())
            .flatMap(library -> library.functions().stream());
    Stream<CelFunctionDecl> standard =
        Stream.of(CelStandardDeclarations.StandardFunction.values())
            .map(CelStandardDeclarations.StandardFunction::functionDecl);

    assertThat(Stream.concat(standard, extensions).map(CelFunctionDecl::name))
        .filteredOn(name -> name.matches("[a-z][\\w.]*"))
        .hasSizeGreaterThan(60)
        .allSatisfy(name -> assertThat(rows).contains(name + "("));
  }

  private static void checkRow(String expression, Value row) {
    Map<String, Value> results = Values.fields(row);
    assertThat(Sets.difference(results.keySet(), VALUES.keySet())).isSubsetOf("else");
    CompiledExpression program = compile(expression);
    VALUES.forEach(
        (name, value) ->
            assertThat(evaluate(program, Map.of("x", value)))
                .as("%s where x is %s", expression, name)
                .isEqualTo(results.getOrDefault(name, results.getOrDefault("else", ERROR))));
  }

  private static void checkPairs(String expression, BiFunction<String, String, Value> expected) {
    CompiledExpression program = compile(expression);
    for (String x : VALUES.keySet()) {
      for (String y : VALUES.keySet()) {
        assertThat(evaluate(program, Map.of("x", VALUES.get(x), "y", VALUES.get(y))))
            .as("%s where x is %s and y is %s", expression, x, y)
            .isEqualTo(expected.apply(x, y));
      }
    }
  }

  private static boolean isEqual(String x, String y) {
    return x.equals(y)
        ? !Values.elements(TABLE.get("unequalToItself")).contains(Values.of(x))
        : groupOf("equal", x, y) != null;
  }

  private static Value below(String x, String y, boolean orEqual) {
    List<Value> rising = groupOf("ordered", x, y);
    if (rising == null) {
      return Values.isNumber(VALUES.get(x)) && Values.isNumber(VALUES.get(y))
          ? Values.of(false)
          : ERROR;
    }
    return Values.of(
        isEqual(x, y) ? orEqual : rising.indexOf(Values.of(x)) < rising.indexOf(Values.of(y)));
  }

  private static List<Value> groupOf(String section, String x, String y) {
    return Values.elements(TABLE.get(section)).stream()
        .map(Values::elements)
        .filter(group -> group.containsAll(List.of(Values.of(x), Values.of(y))))
        .findFirst()
        .orElse(null);
  }

  private static Value plus(String x, String y) {
    Value a = VALUES.get(x);
    Value b = VALUES.get(y);
    if (a.hasStringValue() && b.hasStringValue()) {
      return Values.of(a.getStringValue() + b.getStringValue());
    }
    if (a.hasBytesValue() && b.hasBytesValue()) {
      return Values.bytes(a.getBytesValue().concat(b.getBytesValue()).toByteArray());
    }
    if (Values.isMap(a) && Values.isMap(b)) {
      Map<String, Value> both = new TreeMap<>(Values.fields(a));
      both.putAll(Values.fields(b));
      return Values.map(both);
    }
    return a.hasArrayValue() && b.hasArrayValue()
        ? Values.array(Iterables.concat(Values.elements(a), Values.elements(b)))
        : arithmetic(x, y, BigInteger::add, Double::sum);
  }

  /** Integers are exact or fail, and anything with a double follows IEEE 754. */
  private static Value arithmetic(
      String x, String y, BinaryOperator<BigInteger> whole, BinaryOperator<Double> fraction) {
    Value a = VALUES.get(x);
    Value b = VALUES.get(y);
    if (!Values.isNumber(a) || !Values.isNumber(b)) {
      return ERROR;
    }
    if (a.hasDoubleValue() || b.hasDoubleValue()) {
      return Values.of(fraction.apply(Values.asDouble(a), Values.asDouble(b)));
    }
    try {
      return Values.of(
          whole
              .apply(
                  BigInteger.valueOf(a.getIntegerValue()), BigInteger.valueOf(b.getIntegerValue()))
              .longValueExact());
    } catch (ArithmeticException e) {
      return ERROR;
    }
  }

  private static BigInteger quotient(BigInteger a, BigInteger b) {
    if (a.remainder(b).signum() != 0) {
      throw new ArithmeticException("a remainder");
    }
    return a.divide(b);
  }

  private static CompiledExpression compile(String text) {
    return CelSetup.INSTANCE.compile(
        text.replaceAll("(?<![\\w?'])[xy]\\b", "doc.$0"),
        Set.of(),
        false,
        new Position("test", 1, 1));
  }

  /** CEL's result, which the shortcut must share wherever it answers. */
  private static Value evaluate(CompiledExpression program, Map<String, Value> fields) {
    Value result;
    Environment environment = new Environment(ROOT, "_migrations", Map.of(), Instant.EPOCH);
    Scope scope =
        new Scope(environment, new Doubts(), Writes.absent(ROOT + "/t/a"), fields, name -> null);
    try {
      result = CelValues.toFirestore(program.interpret(scope), ROOT);
    } catch (InvalidDataException e) {
      result = ERROR;
    }
    Object quick = program.shortcut().answer(scope);
    if (quick != null) {
      assertThat(CelValues.toFirestore(quick, ROOT)).as("the shortcut").isEqualTo(result);
    }
    return result;
  }
}
