package io.github.emberway.internal.spec;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Sets;
import com.networknt.schema.JsonSchema;
import com.networknt.schema.JsonSchemaFactory;
import com.networknt.schema.SpecVersion;
import io.github.emberway.internal.indexfile.IndexStepReader;
import io.github.emberway.internal.operation.Operations;
import io.github.emberway.internal.text.NearbyFiles;
import io.github.emberway.internal.text.Problems;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Holds the JSON Schema, the docs and the cases to the parser. */
class SchemaTest {
  private static final Path DOCS = Path.of(System.getProperty("repository"), "docs");
  private static final Map<String, String> GOOD =
      ImmutableMap.<String, String>builder()
          .put("collection", "a")
          .put("collectionGroup", "a")
          .put("document", "a/b")
          .put("file", "a.csv")
          .put("if", "doc.a")
          .put("recursive", "true")
          .put("each", "{field: a, do: [{if: item.a, each: {field: b, remove: [c]}}]}")
          .put("write", "{path: doc.a, data: {b: 1}}")
          .put("query", "[{field: a, in: [1]}]")
          .put("where", "doc.a")
          .put("lookup", "{x: doc.a, y: {from: doc.a, match: {a: 1}, orderBy: b desc, get: all}}")
          .put("do", "[{set: {}, merge: true}, {delete: true}]")
          .put("update", "{a: 1}")
          .put("defaults", "{a: [1]}")
          .put("set", "{}")
          .put("rename", "{a: b}")
          .put("derive", "{a: 1}")
          .put("remove", "[a]")
          .put("delete", "true")
          .put("copyTo", "doc.a")
          .put("moveTo", "doc.a")
          .put("assert", "doc.a")
          .put("documents", "{a/b: {}}")
          .put("merge", "false")
          .put("onConflict", "keep")
          .put("onError", "skip")
          .put("maxErrors", "0")
          .put("batchSize", "10000")
          .put("concurrency", "1000")
          .put("maxWritesPerSecond", "1")
          .build();
  private static final List<String> OTHER =
      List.of(
          "null",
          "[]",
          "{}",
          "[[]]",
          "[{}]",
          "{a: []}",
          "[{field: a}]",
          "[{field: a, in: 1}]",
          "[{merge: true}]",
          "{field: a, delete: true}",
          "{x: {from: doc.a, get: sum}}");

  private JsonNode json;
  private JsonSchema schema;

  @BeforeEach
  void read() throws IOException {
    json = new ObjectMapper().readTree(DOCS.resolve("migration.schema.json").toFile());
    schema = JsonSchemaFactory.getInstance(SpecVersion.VersionFlag.V7).getSchema(json);
  }

  @Test
  void hasTheParsersKeys() {
    assertThat(json.at("/properties").fieldNames())
        .toIterable()
        .containsExactlyInAnyOrderElementsOf(Spec.KEYS);
    assertThat(json.at("/definitions/step/properties").fieldNames())
        .toIterable()
        .containsExactlyInAnyOrderElementsOf(StepReader.KEYS)
        .hasSameElementsAs(GOOD.keySet());
    assertThat(json.at("/definitions/indexStep/properties").fieldNames())
        .toIterable()
        .containsExactlyInAnyOrderElementsOf(IndexStepReader.KEYS);
    assertThat(json.at("/definitions/filter/properties").fieldNames())
        .toIterable()
        .containsExactlyInAnyOrderElementsOf(
            Sets.union(Set.of("field"), QueryFilter.OPERATORS.keySet()));
  }

  @Test
  void acceptsTheShapesThatTheParserAccepts() throws IOException {
    Random random = new Random(1);
    int accepted = 0;
    for (int i = 0; i < 6_000; i++) {
      Map<String, String> step =
          new TreeMap<>(random.nextInt(4) > 0 ? Map.of("collection", "a") : Map.of());
      random
          .ints(1 + random.nextInt(3), 0, GOOD.size())
          .mapToObj(StepReader.KEYS::get)
          .forEach(
              key ->
                  step.put(
                      key,
                      random.nextInt(8) > 0
                          ? GOOD.get(key)
                          : OTHER.get(random.nextInt(OTHER.size()))));
      String text = "steps: [" + step.toString().replace("=", ": ") + "]";
      Problems problems = new Problems();
      Spec.read(
          "V1__a.yaml",
          ByteBuffer.wrap(text.getBytes(UTF_8)),
          path -> new ByteArrayInputStream("a".getBytes(UTF_8)),
          problems);
      assertThat(schema.validate(new YAMLMapper().readTree(text)).isEmpty())
          .as(text)
          .isEqualTo(!problems.any());
      accepted += problems.any() ? 0 : 1;
    }
    assertThat(accepted).isBetween(500, 3_500);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "true | indexes: [], fieldOverrides: [], wait: false",
        "true | dropIndexes: [{collectionId: a, fields: [{fieldPath: b, mode: ASCENDING}]}]",
        "true | indexes: [{collectionGroup: a, unique: true, fields: [{fieldPath: b, order:"
            + " ASCENDING}]}]",
        "true | fieldOverrides: [{collectionGroup: a, fieldPath: b, indexes: [{arrayConfig:"
            + " CONTAINS}]}]",
        "false | fieldOverrides: [{collectionGroup: a, fieldPath: b}]",
        "false | indexes: [{collectionGroup: a, fields: [{fieldPath: b}]}]",
        "false | indexes: [{collectionGroup: a, fields: []}]",
        "false | indexes: [], collection: a",
        "false | wait: false"
      })
  void agreesWithTheParserOnStepsAboutIndexes(boolean valid, String step) throws IOException {
    String text = "steps: [{" + step + "}]";
    Problems problems = new Problems();
    Spec.read("V1__a.yaml", ByteBuffer.wrap(text.getBytes(UTF_8)), NearbyFiles.NONE, problems);

    assertThat(List.of(!problems.any(), schema.validate(new YAMLMapper().readTree(text)).isEmpty()))
        .containsOnly(valid);
  }

  @Test
  void oneNameFindsAnOperationsSourceCasesAndDocs() throws IOException {
    String reference = Files.readString(DOCS.resolve("yaml.md"));
    for (Operations.Kind kind : Operations.ALL) {
      String name = kind.name();
      assertThat(
              Path.of(
                  "src/main/java/io/github/emberway/internal/operation",
                  name.substring(0, 1).toUpperCase(Locale.ROOT)
                      + name.substring(1)
                      + "Operation.java"))
          .exists();
      assertThat(Path.of("src/test/resources/cases", name + ".yaml"))
          .content()
          .contains(name + ":");
      assertThat(reference.split("\n##+ "))
          .filteredOn(section -> section.startsWith(name + "\n"))
          .singleElement()
          .asString()
          .contains("```yaml", name + ":", "# after:");
    }
    LiteralReader.TAGS.forEach(tag -> assertThat(reference).contains("`" + tag));
  }
}
