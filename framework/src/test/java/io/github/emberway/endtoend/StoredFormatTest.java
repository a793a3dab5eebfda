package io.github.emberway.endtoend;

import static io.github.emberway.MigrationState.APPLIED;
import static io.github.emberway.MigrationState.FAILED;
import static io.github.emberway.MigrationState.PENDING;
import static io.github.emberway.testing.TestDatabase.get;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.cloud.firestore.Firestore;
import io.github.emberway.EmbeddedDatabase;
import io.github.emberway.Emberway;
import io.github.emberway.EmberwayBuilder;
import io.github.emberway.MigrationInfo;
import io.github.emberway.SkippedDocument;
import io.github.emberway.testing.Project;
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
 * Opens a file that format 1 wrote, and that must never be regenerated. Each of its ten items began
 * with {@code old: x} and its id as {@code n}, but for a string in item 6, at which V3 failed.
 */
class StoredFormatTest {
  private static final Path FROZEN = Path.of("src/test/resources/format1");

  private EmbeddedDatabase database;
  private Firestore db;
  private EmberwayBuilder settings;

  @BeforeEach
  void open(@TempDir Path folder) throws IOException {
    database =
        EmbeddedDatabase.open(Files.copy(FROZEN.resolve("stored.db"), folder.resolve("copy.db")));
    db = database.firestore();
    settings =
        Emberway.configure().firestore(db).locations("filesystem:" + FROZEN.resolve("migrations"));
  }

  @AfterEach
  void close() {
    database.close();
  }

  @Test
  void theHistoryOpensAndItsChecksumsStillMatch() {
    List<MigrationInfo> migrations = settings.load().info().migrations();

    assertThat(Project.states(settings)).containsExactly(APPLIED, APPLIED, FAILED, APPLIED);
    assertThat(migrations)
        .extracting(MigrationInfo::documentsWritten)
        .containsExactly(11L, 1L, 6L, 1L);
    assertThat(migrations.get(1).skipped())
        .extracting(SkippedDocument::path)
        .containsExactly("prices/b");
  }

  @Test
  void theCheckpointsResume() {
    get(db.document("items/6").update("n", 6));

    settings.load().migrate();

    assertThat(items("n")).containsExactly(1L, 2L, 3L, 4L, 5L, 6L, 7L, 8L, 9L, 10L);
  }

  @Test
  void theJournalsUndo() {
    settings.target("0").load().undo();

    assertThat(items("n")).containsExactly(0L, 1L, 2L, 3L, 4L, 5L, "six", 7L, 8L, 9L);
    assertThat(items("old")).containsOnly("x");
    assertThat(items("new")).containsOnlyNulls();
    assertThat(get(db.document("prices/a").get()).getData()).isEqualTo(Map.of("price", 2L));
    assertThat(get(db.document("drafts/a").get()).getData()).isEqualTo(Map.of("text", "hello"));
    assertThat(get(db.document("archive/a").get()).exists()).isFalse();
    assertThat(Project.states(settings.target("latest"))).startsWith(PENDING, PENDING, PENDING);
  }

  private List<Object> items(String field) {
    return get(db.collection("items").get()).getDocuments().stream()
        .map(item -> item.get(field))
        .toList();
  }
}
