package io.github.emberway.endtoend.looking;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.cloud.firestore.Firestore;
import com.google.firestore.v1.Document;
import com.google.firestore.v1.Value;
import com.google.gson.JsonParser;
import com.google.protobuf.ByteString;
import io.github.emberway.Emberway;
import io.github.emberway.ErrorCode;
import io.github.emberway.InspectResult;
import io.github.emberway.Result;
import io.github.emberway.internal.history.History;
import io.github.emberway.internal.inspect.CollectionInspector;
import io.github.emberway.internal.inspect.InspectedPath;
import io.github.emberway.internal.report.ReportFile;
import io.github.emberway.internal.rpc.RpcClient;
import io.github.emberway.internal.rpc.Target;
import io.github.emberway.internal.sandbox.Sandbox;
import io.github.emberway.internal.session.MigrationCatalog;
import io.github.emberway.internal.session.Session;
import io.github.emberway.internal.session.StepRunner;
import io.github.emberway.internal.settings.Settings;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.Values;
import io.github.emberway.internal.value.Writes;
import io.github.emberway.testing.Project;
import io.github.emberway.testing.RandomData;
import io.github.emberway.testing.TestDatabase;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Random;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class InspectTest {
  @RegisterExtension final Project project = new Project();
  @TempDir Path temp;

  @Test
  void aloneItCountsTheCollectionsWhateverStateTheFilesAreIn() {
    project.given("{users/a: {}, users/b: {}, users/a/orders/1: {}, shops/gone/items/1: {}}");
    project.write("V1__broken.yaml", "steps: [{colection: users}]");

    InspectResult result = project.emberway().inspect();

    assertThat(result.collections())
        .isEqualTo(Map.of("shops", OptionalLong.of(0), "users", OptionalLong.of(2)));
    assertThat(result.warnings()).anyMatch(warning -> warning.contains("V1__broken.yaml"));
  }

  @Test
  void eachFieldPathHasALineWithItsShares() {
    project.given(
        """
        users/a: {age: 30, email: a, address: {zip: "0150"}, tags: [x, 1], seen: {"2024-01-05": 1, "2024-01-06": 2}}
        users/b: {age: 31, email: b, address: {zip: null}, lines: [{qty: 1}, {}]}
        users/c: {age: "41", Email: c, adress: {}, seen: {"2024-02-01": 3}}
        users/d: {age: 32}
        users/a/orders/1: {}
        """);
    Map<String, Document> before = project.db().everything();

    String text = project.emberway().inspect("/users/").toText();

    assertThat(text.lines().map(line -> line.strip().replaceAll("  +", " | ")))
        .contains(
            "users: 4 documents",
            "age | integer 75%, string 25%",
            "address | map 50% | 50%",
            "address.zip | string 50% | 50%",
            "lines[].qty | integer 50% | 50%",
            "seen.* | integer 100%",
            "tags[] | integer 50%, string 50%",
            "age: 1 of type string, as in users/c (\"41\")",
            "Email (in 1) and email (in 2)",
            "address (in 2) and adress (in 1)",
            "orders: under 1 document, as in users/a/orders");
    assertThat(project.emberway().inspect("users").toJson().replaceAll("\\s", ""))
        .contains("\"field\":\"address.zip\",\"of\":2,\"missing\":0,\"nulls\":1");
    assertThat(project.db().everything()).isEqualTo(before);
  }

  @Test
  void aWildcardAndAGroupTakeTheirOwnDocuments() {
    project.given(
        "{users/a/orders/1: {x: 1}, users/B/orders/1: {x: 1}, users/a/old/b/orders/1: {y: 1},"
            + " shops/s/orders/1: {z: 1}, orders/1: {z: 1}}");
    Emberway emberway = project.emberway();

    assertThat(emberway.inspect("users/*/orders").toText())
        .contains(": 2 documents")
        .doesNotContain("\ny ", "\nz ");
    assertThat(emberway.inspect("**/orders").toText()).contains(": 5 documents");
    assertThat(emberway.inspect("users").warnings())
        .singleElement()
        .asString()
        .contains("users/*/NAME");
    assertThat(emberway.inspect("Orders").warnings())
        .singleElement()
        .asString()
        .contains("Did you mean `orders`?");
    Stream.of("users/*", "*", "", "a//b", "a/**/b")
        .forEach(
            path ->
                Project.fails(
                    ErrorCode.INVALID_SETTING, () -> emberway.inspect(path), "Cannot inspect"));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  @Tag("slow")
  void aSampleIsSpreadOverTheNamesAndSaysSo(boolean counters) {
    Random random = new Random(1);
    List<String> paths =
        IntStream.range(0, 3_000)
            .mapToObj(
                i -> counters ? TestDatabase.counter(i) : "items/" + new UUID(random.nextLong(), 0))
            .sorted()
            .toList();
    project
        .db()
        .load(
            IntStream.range(0, paths.size())
                .boxed()
                .collect(
                    Collectors.toMap(
                        paths::get,
                        i -> Map.of("n", i < 2_100 ? Values.of(i) : Values.of("late")))));

    Result result = project.configure().sample(200).load().inspect("items");

    assertThat(result.toText())
        .contains("200 of 3,000 documents", "This is a sample", "3,000 reads");
    assertThat(
            JsonParser.parseString(result.toJson())
                .getAsJsonObject()
                .getAsJsonArray("fields")
                .get(0)
                .getAsJsonObject()
                .getAsJsonArray("types")
                .get(1)
                .getAsJsonObject()
                .get("share")
                .getAsDouble())
        .isBetween(0.24, 0.36);
    assertThat(project.configure().sample(3_000).load().inspect("items").toText())
        .doesNotContain("sample");
  }

  @Test
  void theRealServiceIsSampledUnlessAskedOtherwise() {
    try (Sandbox sandbox = Sandbox.inMemory()) {
      Firestore client = sandbox.client("demo-x", "(default)");
      RpcClient rpc = new RpcClient(client);
      rpc.commit(
          IntStream.range(0, 12_000)
              .mapToObj(i -> Writes.put(rpc.name(TestDatabase.counter(i)), Map.of()))
              .toList(),
          ByteString.EMPTY);
      Session session =
          new Session(
              Settings.NONE,
              new Target("demo-x", "(default)", "pretend", true),
              MigrationCatalog.none(Settings.NONE),
              client,
              History.of(client, "_migrations"),
              StepRunner.HERE);

      assertThat(
              CollectionInspector.inspect(session, InspectedPath.parse("items"), List.of())
                  .toText())
          .contains("10,000 of 12,000", "A full pass costs 12,000 reads");
      assertThat(session.rpc().billedReads()).isBetween(10_000L, 11_500L);
      client.shutdownNow();
    }
  }

  @Test
  void aMaskHoldsInEveryFormatAndAPlansReportIsNotOverwritten() throws IOException {
    project.given(
        "{users/a: {pin: 1, copy: 1}, users/b: {pin: 2, copy: 2}, users/c: {pin: SECRET, copy:"
            + " SECRET, cards: [{pin: SECRET2}]}}");
    List<Path> files = Stream.of("a.json", "a.html", "a.txt").map(temp::resolve).toList();
    Emberway emberway = project.configure().mask("pin").reports(files.toArray(Path[]::new)).load();

    for (String path : List.of("users", "users/c")) {
      emberway.inspect(path);
      assertThat(files)
          .allSatisfy(
              file -> assertThat(file).content().contains("users/c").doesNotContain("SECRET"));
    }
    emberway.plan();
    emberway.inspect();

    assertThat(files).allMatch(ReportFile::isOfPlan);
  }

  @ParameterizedTest
  @ValueSource(strings = {"cards[].number,seen.*.ip", "cards[],seen.*", "cards[0].number,*.ip"})
  void aMaskCanBeWrittenAsInspectWritesPaths(String masks) {
    project.given("{u/a: {name: Ann, cards: [{number: SECRET}], seen: {k: {ip: SECRET2}}}}");

    assertThat(project.configure().mask(masks.split(",")).load().inspect("u/a").toText())
        .contains("Ann")
        .doesNotContain("SECRET");
  }

  @Test
  @Tag("slow")
  void aDocumentsYamlReadsBackAsTheSameValues() throws Exception {
    RandomData random = new RandomData(3, project.db().rpc().root());
    Map<String, Map<String, Value>> documents = new HashMap<>();
    IntStream.range(0, 40).forEach(i -> documents.put(random.path(), random.fields()));
    List<String> texts =
        List.of(
            "no",
            "1",
            "1e3",
            "~",
            "<<",
            "a: b # c",
            "${org}",
            "doc.name",
            "\"\\\t\u0000\u0085\u00a0\u2028\ufeff\uffff",
            "//",
            " x ",
            "```",
            "-",
            "k".repeat(1_200),
            "$set");
    documents.put("odd/{uid}", texts.stream().collect(Collectors.toMap(text -> text, Values::of)));
    documents.put(
        "odd/id",
        Map.of(
            "list",
            Values.array(
                texts.stream()
                    .map(
                        text ->
                            Values.map(Map.of(text, Values.of(text), "z", Values.strings(texts))))
                    .toList())));
    documents.put("odd/empty", Map.of());
    documents.put("odd/lines", Map.of("text", Values.of("a\r\nb\r")));
    project.db().load(documents);

    List<Result> shown = documents.keySet().stream().map(project.emberway()::inspect).toList();

    assertThat(shown).allSatisfy(result -> assertThat(result.warnings()).isEmpty());
    try (Project other = new Project()) {
      other.write(
          "V1__seed.yaml",
          "steps:\n- documents:\n"
              + shown.stream()
                  .map(result -> result.toText().indent(4))
                  .collect(Collectors.joining()));
      other.configure().params(Map.of("org", "acme")).load().migrate();
      Map<String, Map<String, Value>> copied = other.db().contents();
      project
          .db()
          .contents()
          .forEach(
              (path, fields) ->
                  assertThat(Values.map(copied.get(path)))
                      .isEqualTo(
                          Values.mapLeaves(
                              Values.map(fields),
                              leaf ->
                                  leaf.hasReferenceValue()
                                      ? Values.reference(
                                          other
                                              .db()
                                              .rpc()
                                              .name(Names.relative(leaf.getReferenceValue())))
                                      : leaf)));
    }
  }

  @Test
  void whatCannotBeReadBackOrDoesNotExistIsSaid() {
    project
        .db()
        .load(
            Map.of(
                "a/b",
                Map.of(
                    "r", Values.reference("projects/demo-other/databases/(default)/documents/x/y")),
                "a/gone/c/d",
                Map.of()));

    assertThat(project.emberway().inspect("a/b").toText())
        .contains("!foreignRef", "# Warning: This cannot be read back");
    assertThat(project.emberway().inspect("a/gone").toText())
        .isEqualTo("# a/gone does not exist.\n# Subcollections: c.");
  }
}
