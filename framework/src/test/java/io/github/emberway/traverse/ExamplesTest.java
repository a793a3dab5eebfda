package io.github.emberway.traverse;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.cloud.firestore.Firestore;
import com.google.cloud.firestore.QueryDocumentSnapshot;
import io.github.emberway.testing.Project;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStreamWriter;
import java.io.Reader;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;
import org.apache.commons.csv.CSVRecord;
import org.apache.commons.csv.QuoteMode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** The examples of docs/traverse.md. */
class ExamplesTest {
  @RegisterExtension final Project project = new Project();
  private final Firestore db = project.db().client();
  private final List<String> mailed = new ArrayList<>();

  @Test
  void mailEveryUser() {
    project.given("{users/a: {email: a@example.com}, users/b: {email: b@example.com}}");

    TraversalResult result =
        Traverser.of(db.collection("users").select("email"))
            .withRetries(3, Duration.ofSeconds(1))
            .traverseEach(user -> sendMail(user.getString("email")));

    assertThat(mailed)
        .containsExactly("a@example.com", "b@example.com")
        .hasSize((int) result.docCount());
  }

  @Test
  void addAField() {
    project.given("{projects/a: {title: A}}");

    Migrator.of(db.collection("projects")).update(Map.of("archived", false));

    project.assertContents("{projects/a: {title: A, archived: false}}");
  }

  @Test
  void deriveAFullName() {
    project.given("{users/a: {firstName: Ann, lastName: Lee}, users/b: {firstName: Bo}}");

    Migrator.of(db.collection("users"))
        .withName("full-names")
        .withPredicate(user -> user.contains("firstName") && user.contains("lastName"))
        .updateWithDerivedData(
            user -> Map.of("fullName", user.get("firstName") + " " + user.get("lastName")));

    project.assertContents(
        "{users/a: {firstName: Ann, lastName: Lee, fullName: Ann Lee}, users/b: {firstName: Bo}}");
  }

  @Test
  void zeroTheNegativeWallets() {
    project.given("{wallets/a: {money: -5, owner: x}, wallets/b: {money: 7}}");

    Migrator.of(db.collection("wallets").whereLessThan("money", 0))
        .withBatchSize(500)
        .withPauseBetweenBatches(Duration.ofMillis(500))
        .set(Map.of("money", 0), SetMode.MERGE);

    project.assertContents("{wallets/a: {money: 0, owner: x}, wallets/b: {money: 7}}");
  }

  @Test
  void renameAnOptionalFieldAcrossAGroup() {
    project.given("{users/u/posts/a: {postedAt: 1}, posts/b: {draft: true}}");

    long renamed =
        Migrator.of(db.collectionGroup("posts"))
            .renameField("postedAt", "publishedAt")
            .migratedDocCount();

    assertThat(renamed).isEqualTo(1);
    project.assertContents("{users/u/posts/a: {publishedAt: 1}, posts/b: {draft: true}}");
  }

  @Test
  void streamIntoAGzippedCsv(@TempDir Path folder) throws IOException {
    project.given(
        "{users/a: {name: '=1+1', zip: '01234'}, users/b: {name: \"Zoë \\\"Z\\\",\\nLee\"}}");
    Path file = folder.resolve("users.csv.gz");

    CSVFormat format = CSVFormat.DEFAULT.builder().setQuoteMode(QuoteMode.ALL).get();
    try (Stream<QueryDocumentSnapshot> users = Traverser.of(db.collection("users")).stream();
        Writer out =
            new OutputStreamWriter(new GZIPOutputStream(Files.newOutputStream(file)), UTF_8);
        CSVPrinter csv = new CSVPrinter(out, format)) {
      out.write('\ufeff'); // Tells Excel that this is UTF-8.
      csv.printRecord("id", "name", "zip");
      csv.printRecords(
          users.map(
              user ->
                  Stream.of(user.getId(), user.get("name"), user.get("zip"))
                      // The apostrophe keeps "=1+1" from running and "01234" from losing its zero.
                      .map(cell -> cell == null ? "" : "'" + cell)
                      .toList()));
    }

    try (Reader in =
        new InputStreamReader(new GZIPInputStream(Files.newInputStream(file)), UTF_8)) {
      assertThat(in.read()).isEqualTo('\ufeff');
      assertThat(CSVFormat.DEFAULT.parse(in).stream().map(CSVRecord::toList))
          .containsExactly(
              List.of("id", "name", "zip"),
              List.of("'a", "'=1+1", "'01234"),
              List.of("'b", "'Zoë \"Z\",\nLee", ""));
    }
  }

  private void sendMail(String address) {
    mailed.add(address);
  }
}
