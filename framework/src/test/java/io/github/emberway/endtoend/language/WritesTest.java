package io.github.emberway.endtoend.language;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.firestore.v1.CommitRequest;
import io.github.emberway.SkippedDocument;
import io.github.emberway.internal.admin.DatabaseInfo;
import io.github.emberway.testing.FaultProxy;
import io.github.emberway.testing.ModelServer;
import io.github.emberway.testing.Project;
import io.github.emberway.testing.TestDatabase;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Steps that write other documents, at their limits and beside the application. */
class WritesTest {
  private static final String FAN_OUT =
      "steps: [{collection: s, onError: skip, do: [{write: {forEach: lists.range(doc.n), path:"
          + " \"path + '/k/' + string(item)\", data: {text: doc.text}}}, {remove: [text]}]}]";

  @RegisterExtension final Project project = Project.on(new ModelServer(DatabaseInfo.STANDARD));
  private final TestDatabase db = project.db();

  /** The second is small on the wire, and passes the limit by its index entries. */
  @ParameterizedTest
  @CsvSource({"30, 500000", "4000, 1000"})
  void aSourceWhoseDocumentsDoNotFitOneCommitFailsWhole(int count, int length) {
    db.put("s/big", Map.of("n", count, "text", "x".repeat(length)));
    db.put("s/small", Map.of("n", 1, "text", "x"));
    project.write("V1__a.yaml", FAN_OUT);

    assertThat(project.emberway().plan().documentsCreated()).isOne();
    assertThat(project.emberway().migrate().applied().get(0).skipped())
        .singleElement()
        .extracting(SkippedDocument::reason)
        .asString()
        .contains("one commit", "10 MiB");
    assertThat(db.contents()).containsOnlyKeys("s/big", "s/small", "s/small/k/0");
    assertThat(db.data("s/big")).containsKey("text");
  }

  @Test
  void whatItWritesCountsTowardsTheSizeOfABatch() {
    IntStream.range(0, 12).forEach(i -> db.put("s/" + i, Map.of("n", 20, "text", "x")));
    project.write("V1__a.yaml", FAN_OUT);
    FaultProxy proxy = db.proxy();

    project.configure(proxy).batchSize(50).load().migrate();

    assertThat(proxy.requests(CommitRequest.class))
        .allMatch(commit -> FaultProxy.dataPaths(commit).size() <= 50);
    assertThat(db.contents()).hasSize(12 * 21);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "lookup: {t: \"'t/a'\"}, write: {path: \"'t/a'\", data: t + row}",
        "lookup: {t: {from: \"'t'\", get: first}}, write: {path: t.path, data: t.doc + row}"
      })
  void aMergeIntoWhatWasLookedUpLosesNoWriteOfTheApplication(String step) {
    project.given("{t/a: {n: 1}}");
    project
        .write("a.csv", "name\nAnn\n")
        .write("V1__a.yaml", "steps: [{file: a.csv, " + step + ", onConflict: overwrite}]");
    FaultProxy proxy = db.proxy();
    AtomicInteger written = new AtomicInteger(1);
    proxy.onGet(
        (request, forward) -> {
          if (request.getDocumentsList().contains(db.rpc().name("t/a")) && written.get() < 5) {
            db.put("t/a", Map.of("n", written.incrementAndGet()));
          }
          return forward.get();
        });

    project.configure(proxy).load().migrate();

    project.assertContents("{t/a: {n: 5, name: Ann}}");
  }

  @Test
  void undoTakesEachValueOfAMapByItself() {
    project.given("{s/a: {m: {w: {a: 0}, x: {a: 1}, y: {a: 2}}}}");
    project.write(
        "V1__a.yaml",
        "reversible: true\nsteps: [{collection: s, each: {field: m, rename: {a: b}}}]");
    project.emberway().migrate();
    project.applicationWrites("{s/a: {m: {w: {a: 9, b: 0}, x: {b: 1}, y: {b: 7}}}}");

    project.emberway().undo();

    project.assertContents("{s/a: {m: {w: {a: 9, b: 0}, x: {a: 1}, y: {a: 2, b: 7}}}}");
  }

  @Test
  void undoBringsBackASourceThoughOneOfItsDocumentsHasGone() {
    project.given("{s/a: {tags: [x, y]}}");
    project.write(
        "V1__a.yaml",
        "reversible: true\n"
            + "steps: [{collection: s, do: [{write: {forEach: doc.tags, path: \"'k/' + item\","
            + " data: {of: id}}}, {delete: true}]}]");
    project.emberway().migrate();
    project.applicationWrites("{k/x: null}");

    project.emberway().undo();

    project.assertContents("{s/a: {tags: [x, y]}}");
  }
}
