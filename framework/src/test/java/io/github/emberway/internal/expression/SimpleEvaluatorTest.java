package io.github.emberway.internal.expression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.firestore.v1.Value;
import io.github.emberway.internal.celruntime.EvaluationLimits;
import io.github.emberway.internal.step.Doubts;
import io.github.emberway.internal.step.Environment;
import io.github.emberway.internal.text.Position;
import io.github.emberway.internal.value.InvalidDataException;
import io.github.emberway.internal.value.Transforms;
import io.github.emberway.internal.value.Values;
import io.github.emberway.internal.value.Writes;
import io.github.emberway.testing.RandomData;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SimpleEvaluatorTest {
  private static final String ROOT = "projects/demo-p/databases/(default)/documents";
  private static final List<String> FIELDS =
      List.of("doc.a", "doc.b", "doc.c", "doc.a.a", "doc.a.b.c", "doc.`x.y`", "row.a", "row.b.a");

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void everyAnswerIsCels(long seed) {
    RandomData data = new RandomData(seed, ROOT);
    Set<Object> answers = new HashSet<>();
    int answered = 0;
    for (int i = 0; i < 1_200; i++) {
      String text = expression(data, 1 + i % 3);
      CompiledExpression program = compile(text);
      for (int j = 0; program != null && j < 60; j++) {
        Map<String, Value> fields = fields(data);
        Object answer = program.shortcut().answer(scope(fields));
        if (answer != null) {
          answered++;
          answers.add(answer);
          assertThat(answer)
              .as("%s on %s", text, fields)
              .isEqualTo(program.interpret(scope(fields)));
        }
      }
    }
    assertThat(answered).isGreaterThan(1_500);
    assertThat(answers).contains(true, false, 1L, "aa");
  }

  @Test
  void leavesLongTextToTheMeter() {
    CompiledExpression program = compile("doc.a + doc.a + doc.a + doc.a + doc.a == ''");

    assertThatThrownBy(() -> program.run(scope(Map.of("a", Values.of("x".repeat(900_000))))))
        .hasMessage(EvaluationLimits.TOO_COSTLY);
  }

  @Test
  void doesNotTakeALookupForTheDocument() {
    CompiledExpression program =
        CelSetup.INSTANCE.compile("author.a", Set.of("author"), false, new Position("test", 1, 1));

    assertThat(program.run(scope(Map.of("a", Values.of("own"))))).isEqualTo("looked up");
  }

  private static String expression(RandomData data, int depth) {
    if (depth == 0) {
      String field = data.pick(FIELDS);
      return data.pick(
          List.of(
              field,
              field,
              field,
              "has(" + field + ")",
              data.pick(
                  List.of(
                      "'a'",
                      "1",
                      "true",
                      "1.0",
                      "null",
                      "id",
                      "path",
                      "key",
                      "int('007')",
                      "int(" + field + ")"))));
    }
    String a = expression(data, data.below(depth));
    String b = expression(data, depth - 1);
    return switch (data.below(8)) {
      case 0 -> "!(" + b + ")";
      case 1 -> "(" + a + " ? " + b + " : " + expression(data, 0) + ")";
      case 2 -> "(" + data.pick(List.of("'a'", "doc.a", "doc.b")) + " + " + b + ")";
      default -> "(" + a + data.pick(List.of(" + ", " == ", " != ", " && ", " || ")) + b + ")";
    };
  }

  /** Mostly the values that have a shortcut, among all the others. */
  private static Map<String, Value> fields(RandomData data) {
    Map<String, Value> fields = new HashMap<>(data.fields());
    for (String name : data.some(1, 4, () -> data.pick(List.of("a", "b", "c", "x.y")))) {
      Value plain =
          data.pick(
              List.of(
                  Values.of("a"),
                  Values.of("é"),
                  Values.of(data.pick(List.of("1", "", "-1", "٣", "9223372036854775808"))),
                  Values.of(1),
                  Values.of(1.0),
                  Values.of(true),
                  Values.of(false)));
      fields.put(
          name,
          data.pick(
              List.of(
                  plain,
                  plain,
                  plain,
                  Values.map(Map.of("a", plain)),
                  Transforms.SERVER_TIMESTAMP)));
    }
    return fields;
  }

  /** Null if CEL's type check refuses it. */
  private static CompiledExpression compile(String text) {
    try {
      return CelSetup.INSTANCE.compile(
          text, Set.of("row", "key"), false, new Position("test", 1, 1));
    } catch (InvalidDataException e) {
      return null;
    }
  }

  private static Scope scope(Map<String, Value> fields) {
    return new Scope(
        new Environment(ROOT, "_migrations", Map.of(), Instant.EPOCH),
        new Doubts(),
        Writes.absent(ROOT + "/things/a"),
        fields,
        name ->
            switch (name) {
              case "row" -> Values.map(fields);
              case "key" -> fields.getOrDefault("c", Values.NULL);
              default -> Values.map(Map.of("a", Values.of("looked up")));
            });
  }
}
