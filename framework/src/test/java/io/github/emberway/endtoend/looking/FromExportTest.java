package io.github.emberway.endtoend.looking;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import io.github.emberway.EmbeddedDatabase;
import io.github.emberway.Emberway;
import io.github.emberway.EmberwayBuilder;
import io.github.emberway.ErrorCode;
import io.github.emberway.PlanResult;
import io.github.emberway.Result;
import io.github.emberway.internal.value.Values;
import io.github.emberway.testing.ExportWriter;
import io.github.emberway.testing.Project;
import io.github.emberway.testing.TestDatabase;
import io.github.emberway.testing.TestServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

class FromExportTest {
  private static final String CENTS = "steps: [{collection: items, derive: {cents: doc.n * 100}}]";

  @RegisterExtension final Project project = new Project();
  @TempDir Path temp;

  @Test
  @Tag("slow")
  void aPlanOnTheEmulatorsExportIsThePlanOnTheEmulator() throws Exception {
    assumeTrue(TestServer.isGoogleEmulator(), "Google's emulator is not installed");
    project.db().loadCounters(700);
    project.given(
        "{items/odd: {n: twelve}, items/none: {}, orders/o: {item: !ref items/item_00007}}");
    project.write("V1__old.yaml", Project.ADD_ONE.replace("items", "empty")).emberway().migrate();
    project.write(
        "V2__cents.yaml",
        "steps: [{collection: orders, lookup: {it: doc.item}, derive: {n: it.n}}, {collection:"
            + " items, where: has(doc.n), derive: {cents: doc.n * 100}}]");
    Emberway onExport = onExport(project.db().export(temp)).load();

    JsonObject plan = json(onExport.plan());

    assertThat(effects(plan))
        .hasSize(2)
        .isEqualTo(effects(json(project.withDefaultSizes().load().plan())));
    assertThat(plan.toString()).contains("items/odd").doesNotContain("counts as pending");
    assertThat(onExport.inspect("items").toText()).contains("n: 1 of type string, as in items/odd");
  }

  @Test
  void theReferencesInAJournalAndInSavedProgressStillFit() throws Exception {
    assumeTrue(TestServer.isGoogleEmulator(), "Google's emulator is not installed");
    project.given("{u/a: {n: 0, shop: !ref shops/s1}, u/b: {n: x, shop: !ref shops/s1}}");
    project.write(
        "V1__a.yaml",
        "{reversible: true, steps: [{collection: u, batchSize: 1, concurrency: 1, lookup: {same:"
            + " {from: \"'u'\", match: {shop: doc.shop}, get: count}}, derive: {n: doc.n + 1, c:"
            + " same, shop: \"ref('shops/new')\"}}]}");
    Project.fails(ErrorCode.DOCUMENT_FAILED, project.emberway()::migrate);
    project.applicationWrites("{u/b: {n: 0, shop: !ref shops/s1}}");
    Path file = temp.resolve("r.db");
    Emberway onFile = Emberway.configure().embedded(file).load();

    onExport(project.db().export(temp)).embedded(file).load().migrate();
    assertThat(onFile.inspect("u/b").toText()).contains("c: 2");
    onFile.undo();
    assertThat(onFile.inspect("u/a").toText())
        .isEqualTo("u/a:\n  \"n\": 0\n  shop: !ref \"shops/s1\"");
  }

  @Test
  void everyReportSaysThatItIsOfAnExportAndWhatThatLacks() throws IOException {
    project.write("V1__cents.yaml", CENTS);
    Emberway emberway = onExport(export("kind_items", 3)).load();

    PlanResult plan = emberway.plan();

    assertThat(plan.documentsChanged()).isEqualTo(3);
    assertThat(
            List.of(
                plan.toText(),
                plan.toJson(),
                plan.toHtml(),
                plan.toMarkdown(),
                emberway.info().toText(),
                emberway.validate().toText(),
                emberway.inspect().toText()))
        .allSatisfy(
            report ->
                assertThat(report)
                    .contains(
                        "not the live database",
                        "no indexes and no create or update times",
                        "filtered to the collections named items",
                        "every migration counts as pending"));
  }

  @Test
  void itsPlanApprovesNoRunOnTheLiveDatabase() throws IOException {
    project.write("V1__cents.yaml", CENTS).db().loadCounters(3);
    Path report = temp.resolve("plan.json");
    onExport(export("all_kinds", 3))
        .projectId(project.db().projectId())
        .reports(report)
        .load()
        .plan();

    project.refuses(
        ErrorCode.VALIDATION_FAILED,
        project.configure().approvedPlan(report).load()::migrate,
        "export:");
  }

  @Test
  void itNeverLeadsToAWriteElsewhere() throws IOException {
    project.write("V1__cents.yaml", CENTS).db().loadCounters(3);
    Path export = export("all_kinds", 3);
    Emberway named =
        onExport(export)
            .projectId(project.db().projectId())
            .emulatorHost(project.db().host())
            .probe(true)
            .load();

    for (Runnable command :
        List.<Runnable>of(
            named::migrate,
            named::undo,
            named::repair,
            named::baseline,
            named::prune,
            named::pause,
            named::resume,
            () -> named.throttle(5),
            named::doctor,
            project.configure().fromExport(export).load()::migrate,
            project.configure().fromExport(export).embedded(temp.resolve("x.db")).load()
                ::migrate)) {
      project.refuses(ErrorCode.INVALID_SETTING, command, "is set");
    }
  }

  @Test
  void itFillsANewEmbeddedFileOnceAndNoOther() throws IOException {
    project.write("V1__cents.yaml", CENTS);
    Path file = temp.resolve("rehearsal/shop.db");
    Emberway emberway = onExport(export("all_kinds", 1_500)).embedded(file).load();

    assertThat(emberway.migrate().applied().get(0).documentsWritten()).isEqualTo(1_500);
    assertThat(emberway.migrate().applied()).isEmpty();
    Project.fails(
        ErrorCode.INVALID_SETTING,
        onExport(export("all_kinds", 4)).embedded(file).load()::migrate,
        "was not filled from this export");

    try (EmbeddedDatabase db = EmbeddedDatabase.open(file)) {
      assertThat(TestDatabase.get(db.firestore().collection("items").get()).getDocuments())
          .hasSize(1_500)
          .allMatch(item -> item.getLong("cents") == 100 * item.getLong("n"));
    }
    assertThat(file.getParent().toFile().list()).containsExactly("shop.db");
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
        .isEqualTo("rw-------");
  }

  @Test
  void aDamagedExportLeavesNoFile() throws IOException {
    byte[] record = ExportWriter.document("items/a", Map.of());
    new ExportWriter(temp.resolve("twice"))
        .part("all_kinds", List.of(List.of(record, record).iterator()));
    Path file = temp.resolve("rehearsal/shop.db");

    Project.fails(
        ErrorCode.UNREADABLE_EXPORT,
        onExport(temp.resolve("twice")).embedded(file).load()::inspect,
        "holds items/a twice");

    assertThat(file.getParent()).isEmptyDirectory();
  }

  /** Long names, so that their keys do not fit one sorted run. */
  @Test
  @Tag("slow")
  void noDocumentIsLostWhereSortedRunsAreMerged() throws IOException {
    List<String> paths =
        new Random(1).longs(15_000).mapToObj(id -> "items/" + id + "x".repeat(1_200)).toList();
    new ExportWriter(temp.resolve("many"))
        .part(
            "all_kinds",
            List.of(
                paths.stream()
                    .map(path -> ExportWriter.document(path, Map.of("n", Values.of(1L))))
                    .iterator()));

    assertThat(onExport(temp.resolve("many")).load().inspect().collections())
        .isEqualTo(Map.of("items", OptionalLong.of(15_000)));
  }

  private EmberwayBuilder onExport(Path export) {
    return Emberway.configure().fromExport(export).locations("filesystem:" + project.folder());
  }

  private Path export(String part, int items) throws IOException {
    Path folder = temp.resolve(part + items);
    new ExportWriter(folder)
        .part(
            part,
            List.of(
                IntStream.range(0, items)
                    .mapToObj(i -> ExportWriter.document("items/" + i, Map.of("n", Values.of(i))))
                    .iterator()));
    return folder;
  }

  /** Without the bill, which by a few calls depends on when a count arrives. */
  private static List<JsonElement> effects(JsonObject plan) {
    List<JsonElement> steps =
        plan.getAsJsonArray("migrations").get(0).getAsJsonObject().getAsJsonArray("steps").asList();
    steps.forEach(step -> step.getAsJsonObject().remove("billed"));
    return steps;
  }

  private static JsonObject json(Result result) {
    return JsonParser.parseString(result.toJson()).getAsJsonObject();
  }
}
