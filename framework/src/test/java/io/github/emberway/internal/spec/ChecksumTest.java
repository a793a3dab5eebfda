package io.github.emberway.internal.spec;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Lists;
import io.github.emberway.ErrorCode;
import io.github.emberway.internal.text.NearbyFiles;
import io.github.emberway.internal.text.Problems;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.yaml.snakeyaml.DumperOptions;
import org.yaml.snakeyaml.Yaml;

/** Seeded: how a file is written never changes its checksum, and what it means always does. */
class ChecksumTest {
  private static final List<String> FIELDS = List.of("a", "b", "c.d", "é");
  private static final List<Object> CONSTANTS =
      List.of(
          1,
          1.0,
          2,
          "1",
          "one",
          "One",
          "a b",
          "a  b",
          true,
          "true",
          List.of(1, 2),
          List.of(2, 1),
          Map.of("k", 1),
          List.of());
  private static final List<String> EXPRESSIONS =
      List.of(
          "doc . a == 1",
          "doc . a == 1.0",
          "doc . a != 1",
          "! ( doc . a == 1 )",
          "doc . b == 'x_y'",
          "doc . b == 'x__y'",
          "doc . b in [ 'x' , 'y' ]");

  @Test
  void reformattingNeverChangesItAndAChangeOfMeaningAlwaysDoes() {
    Map<String, List<Map<String, Object>>> byChecksum = new HashMap<>();
    for (int seed = 0; seed < 150; seed++) {
      Random random = new Random(seed);
      List<Integer> choices = new ArrayList<>(random.ints(24, 0, 1000).boxed().toList());
      for (int edit = 0; edit < 8; edit++) {
        List<Map<String, Object>> steps = steps(choices.iterator());
        String checksum = checksum(write(steps, random));

        assertThat(checksum(write(steps, random))).as("seed %d", seed).isEqualTo(checksum);
        assertThat(byChecksum.computeIfAbsent(checksum, key -> steps))
            .as("seed %d", seed)
            .isEqualTo(steps);
        choices.set(random.nextInt(14), random.nextInt(1000));
      }
    }
    assertThat(byChecksum).hasSizeGreaterThan(500);
  }

  @Test
  void spellingsOfOneMeaning() {
    String plain =
        "steps: [{collection: a, query: [{field: x, gt: 1}, {field: x, lt: 5}], rename: {b: c}},"
            + " {collection: a, remove: [b, c]}]";
    String other =
        "reversible: false\n"
            + "steps: [{collection: /a, query: [{field: '`x`', lt: 0x5, gt: +1}], do: [{rename:"
            + " {'`b`': c}, onConflict: fail}]}, {collection: a, remove: [c, b]}]";

    assertThat(checksum(other.getBytes(UTF_8))).isEqualTo(checksum(plain.getBytes(UTF_8)));
    assertThat(checksum(other.replace("false", "true").getBytes(UTF_8)))
        .isNotEqualTo(checksum(plain.getBytes(UTF_8)));
  }

  /** Each choice picks one part, so that changing a choice changes one thing. */
  private static List<Map<String, Object>> steps(Iterator<Integer> choices) {
    Function<List<?>, Object> pick = options -> options.get(choices.next() % options.size());
    List<Map<String, Object>> steps = new ArrayList<>();
    for (int count = (int) pick.apply(List.of(1, 2)); count > 0; count--) {
      Map<String, Object> step =
          new HashMap<>(
              Map.of(
                  (String) pick.apply(List.of("collection", "collectionGroup")),
                  pick.apply(List.of("users", "posts"))));
      Object field = pick.apply(FIELDS);
      Object constant = pick.apply(CONSTANTS);
      Expr expression = new Expr((String) pick.apply(EXPRESSIONS));
      Stream.of(
              pick.apply(
                  List.of(
                      Map.of(),
                      Map.of("where", expression),
                      Map.of("lookup", Map.of("x", expression)),
                      Map.of("query", List.of(Map.of("field", field, "eq", constant))),
                      Map.of("query", List.of(Map.of("field", field, "lt", constant))))),
              pick.apply(
                  List.of(
                      Map.of("update", Map.of(field, constant, "z", 0)),
                      Map.of("defaults", Map.of(field, constant, "z", 0)),
                      Map.of("set", Map.of(field, constant), "merge", true),
                      Map.of("set", Map.of(field, constant), "merge", false),
                      Map.of("rename", Map.of(field, "z")),
                      Map.of("rename", Map.of(field, "z"), "onConflict", "keep"),
                      Map.of("derive", Map.of(field, expression)),
                      Map.of("remove", List.of(field)),
                      Map.of("delete", true),
                      Map.of("copyTo", expression),
                      Map.of("moveTo", expression),
                      Map.of("assert", expression))))
          .forEach(
              keys -> ((Map<?, ?>) keys).forEach((key, value) -> step.put((String) key, value)));
      steps.add(step);
    }
    return steps;
  }

  /** An expression with a space between all its tokens, and "_" for a space within a text. */
  private record Expr(String tokens) {}

  private static byte[] write(List<Map<String, Object>> steps, Random random) {
    List<Map<String, Object>> tuned =
        steps.stream()
            .map(
                step -> {
                  Map<String, Object> copy = new HashMap<>(step);
                  copy.putAll(
                      random.nextBoolean()
                          ? Map.of()
                          : Map.of(
                              "onError",
                              "skip",
                              "maxErrors",
                              random.nextInt(9),
                              "batchSize",
                              7,
                              "concurrency",
                              2,
                              "maxWritesPerSecond",
                              5));
                  return copy;
                })
            .toList();
    DumperOptions options = new DumperOptions();
    options.setDefaultFlowStyle(DumperOptions.FlowStyle.values()[random.nextInt(3)]);
    options.setIndent(2 + random.nextInt(6));
    // In narrower lines SnakeYAML writes a stray backslash into quoted text.
    options.setWidth(60 + random.nextInt(80));
    options.setExplicitStart(random.nextBoolean());
    options.setLineBreak(DumperOptions.LineBreak.values()[random.nextInt(3)]);
    String text =
        "# "
            + random.nextInt()
            + "\n"
            + new Yaml(options)
                .dump(
                    shuffle(Map.of("description", "d" + random.nextInt(), "steps", tuned), random));
    return random.nextBoolean()
        ? text.getBytes(UTF_8)
        : ("\ufeff" + text)
            .getBytes(
                List.of(UTF_8, StandardCharsets.UTF_16LE, StandardCharsets.UTF_16BE)
                    .get(random.nextInt(3)));
  }

  private static Object shuffle(Object part, Random random) {
    if (part instanceof Expr expression) {
      String spaced =
          Stream.of(expression.tokens().split(" "))
              .map(
                  token ->
                      token
                          + (token.equals("in") || token.equals("b")
                              ? " "
                              : List.of("", " ", "\n  ", " // why\n").get(random.nextInt(4))))
              .collect(joining());
      return spaced.replace('_', ' ').replace('\'', random.nextBoolean() ? '"' : '\'');
    }
    if (part instanceof Map<?, ?> map) {
      List<Map.Entry<?, ?>> entries = new ArrayList<>(map.entrySet());
      entries.sort(Comparator.comparing(entry -> entry.getKey().toString()));
      Collections.shuffle(entries, random);
      Map<Object, Object> shuffled = new LinkedHashMap<>();
      entries.forEach(entry -> shuffled.put(entry.getKey(), shuffle(entry.getValue(), random)));
      return shuffled;
    }
    return part instanceof List<?> list
        ? new ArrayList<>(Lists.transform(list, item -> shuffle(item, random)))
        : part;
  }

  private static String checksum(byte[] file) {
    Problems problems = new Problems();
    Spec spec = Spec.read("V1__a.yaml", ByteBuffer.wrap(file), NearbyFiles.NONE, problems);
    problems.refuseIfAny(ErrorCode.INVALID_MIGRATION);
    return spec.checksum();
  }
}
