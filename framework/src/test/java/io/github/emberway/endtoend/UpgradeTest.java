package io.github.emberway.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.cloud.firestore.FieldValue;
import com.google.cloud.firestore.Firestore;
import io.github.emberway.EmbeddedDatabase;
import io.github.emberway.Emberway;
import io.github.emberway.EmberwayBuilder;
import io.github.emberway.ErrorCode;
import io.github.emberway.MigrationState;
import io.github.emberway.testing.Project;
import io.github.emberway.testing.TestDatabase;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Opens a file that release 0.1.0 wrote, and that must never be regenerated. It migrated each
 * folder beside the file into a history of that name, with the params org=acme and url=one. The
 * history "posix" has a repeatable migration with umlauts in its name, applied in the POSIX locale.
 */
class UpgradeTest {
  private static final Path FROZEN = Path.of("src/test/resources/release-0.1.0");

  @TempDir Path folder;
  private EmbeddedDatabase database;
  private Firestore db;

  @BeforeEach
  void open() throws IOException {
    database =
        EmbeddedDatabase.open(Files.copy(FROZEN.resolve("stored.db"), folder.resolve("copy.db")));
    db = database.firestore();
  }

  @AfterEach
  void close() {
    database.close();
  }

  @Test
  void anAppliedFileIsNotRefusedForWhatANewOneWouldBe() {
    Emberway emberway = settings("applied").load();

    assertThat(emberway.migrate().applied()).isEmpty();
    assertThat(emberway.plan().warnings()).isEmpty();
    assertThat(emberway.validate().warnings()).isEmpty();
    assertThat(emberway.repair().changes()).isEmpty();
    assertThat(Project.states(settings("applied"))).containsOnly(MigrationState.APPLIED);
    assertThat(settings("applied").offline(true).load().validate().warnings()).hasSize(8);
    Project.fails(
        ErrorCode.INVALID_MIGRATION,
        settings("applied").historyCollection("_new").load()::migrate,
        "8 problems");
  }

  @Test
  void sayingThatATextIsMeantKeepsTheChecksum() throws IOException {
    String meant =
        Files.readString(FROZEN.resolve("applied/V1__mistakes.yaml"))
            .replace("\"t/", "!!str \"t/")
            .replace("\"$", "!!str \"$")
            .replace("doc.mail", "!!str doc.mail")
            .replace("\"'users", "!!str \"'users")
            .replace("seats.*.seen", "\"seats.`*`.seen\"")
            .replace("{where: other != null, onError:", "{\"where\": other != null, \"onError\":");
    Path copy = Files.createDirectory(folder.resolve("meant"));
    Files.writeString(copy.resolve("V1__mistakes.yaml"), meant);
    EmberwayBuilder settings = settings("applied").locations("filesystem:" + copy);

    assertThat(Project.states(settings)).startsWith(MigrationState.APPLIED);
    assertThat(settings.offline(true).load().validate().warnings())
        .singleElement()
        .asString()
        .contains("`//`");
  }

  @Test
  void aRepeatableRunsAgainOnlyOnceItsParamChanges() {
    assertThat(settings("applied").params(Map.of("org", "other")).load().migrate().applied())
        .isEmpty();

    assertThat(settings("applied").params(Map.of("url", "two")).load().migrate().applied())
        .hasSize(1);

    assertThat(data("config/app")).isEqualTo(Map.of("runs", 2L, "url", "two"));
  }

  @Test
  void theNextRunThatWritesNotesARepeatablesParams() throws IOException {
    Path more = Files.createDirectory(folder.resolve("more"));
    Files.writeString(more.resolve("V2__a.yaml"), "steps: [{documents: {a/b: {}}}]");

    settings("applied")
        .locations("filesystem:" + FROZEN.resolve("applied"), "filesystem:" + more)
        .load()
        .migrate();

    assertThat(data("_applied/R__url").get("params").toString()).contains("name=url");
    assertThat(data("config/app")).containsEntry("runs", 1L);
  }

  @Test
  void aPartDoneRunResumesWithAWarningAndIsUndoneFromBothReleasesJournals() {
    Project.fails(ErrorCode.DOCUMENT_FAILED, settings("part-done").load()::migrate, "p/b");
    TestDatabase.get(db.document("p/b").update("n", 5));

    assertThat(settings("part-done").load().migrate().warnings())
        .anyMatch(one -> one.contains("!param org"));
    assertThat(List.of(data("p/a").get("n"), data("p/b").get("n"))).containsExactly(2L, 6L);

    settings("part-done").load().undo();
    assertThat(data("p/a")).isNull();
    assertThat(data("p/b")).isEqualTo(Map.of("n", 5L));
  }

  @Test
  void aPartDoneStepDoesNotLookUpWhatItHasAlreadyChanged() {
    TestDatabase.get(db.document("q/b").update("price", 1));

    Project.fails(
        ErrorCode.DOCUMENT_FAILED, settings("lookup").load()::migrate, "q/c", "lookup", "0.1.0");

    assertThat(data("q/b")).isEqualTo(Map.of("price", 100L));
    assertThat(data("q/c")).doesNotContainKey("price");
  }

  @Test
  void itsJournalsLoseNoLastCopy() {
    TestDatabase.get(
        db.document("u/a").update("address", FieldValue.delete(), "prefs.theme", "dark"));
    TestDatabase.get(db.document("u/b").update("price", 9));
    TestDatabase.get(db.document("u/c").update("mail", "new"));
    TestDatabase.get(db.document("moved/a").delete());

    settings("journal").load().undo();

    assertThat(data("u/a"))
        .isEqualTo(
            Map.of(
                "price",
                2L,
                "mail",
                "a",
                "address",
                Map.of("zip", "z"),
                "prefs",
                Map.of("theme", "dark")));
    assertThat(data("u/b"))
        .isEqualTo(Map.of("price", 9L, "cents", 200L, "mail", "b", "prefs", Map.of("beta", true)));
    assertThat(data("u/c")).isEqualTo(Map.of("price", 2L, "mail", "new", "email", "c"));
    assertThat(data("orders/a")).isNull();
    assertThat(data("orders/b")).isEqualTo(Map.of("n", 2L));
  }

  @Test
  void aRepeatableWhoseNameTheLocaleGarbledIsStillTheSameOne() throws IOException {
    Path posix = Files.createDirectory(folder.resolve("posix"));
    Path file = Path.of(java.net.URI.create(posix.toUri() + "R__gr%C3%BC%C3%9Fe.yaml"));
    Emberway emberway = settings("posix").locations("filesystem:" + posix).load();
    Files.writeString(file, "steps: [{documents: {greetings/a: {runs: !increment 1}}}]");

    assertThat(emberway.migrate().toText())
        .isEqualTo("Nothing to migrate. The database has no version yet.");

    Files.writeString(file, "steps: [{documents: {greetings/a: {runs: !increment 10}}}]");
    emberway.migrate();
    emberway.migrate();
    assertThat(data("greetings/a")).isEqualTo(Map.of("runs", 11L));
  }

  private EmberwayBuilder settings(String story) {
    return Emberway.configure()
        .firestore(db)
        .historyCollection("_" + story)
        .params(Map.of("org", "acme", "url", "one"))
        .locations("filesystem:" + FROZEN.resolve(story));
  }

  private Map<String, Object> data(String path) {
    return TestDatabase.get(db.document(path).get()).getData();
  }
}
