package io.github.emberway.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.cloud.firestore.CollectionReference;
import com.google.cloud.firestore.FieldValue;
import com.google.common.collect.Maps;
import io.github.emberway.Emberway;
import io.github.emberway.ErrorCode;
import io.github.emberway.scripted.V1__Scripted;
import io.github.emberway.testing.Project;
import io.github.emberway.testing.TestDatabase;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The application writes in the new shape, where undo cannot see it, and migrate runs again. */
@Tag("slow")
class RunAfterUndoTest {
  private static final String TIMES_100 =
      "{reversible: true, steps: [{collection: p, derive: {n: doc.n * 100}}]}";

  @RegisterExtension final Project project = new Project();

  /** Each row has a step, what the application writes before the undo, and the warning. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          derive: {n: doc.n * 100} | {p/new: {n: 700}} | in 1 document written between an earlier run of this migration and its undo: n of p/new.
          derive: {n: doc.n * 100} | {p/zero: {n: 700}} | n of p/zero.
          derive: {n: doc.n * 100} | {p/a: {n: 700}} | n of p/a.
          derive: {n: doc.n * 100} | {p/a: {n: 500, k: 1}} |
          derive: {n: doc.n * 100} | {} |
          derive: {n: doc.n * 100, k: 1} | {p/a: {n: 700, k: 1}} | in 1 document written between an earlier run of this migration and its undo: n of p/a.
          derive: {n: doc.n * 100, k: 1} | {p/zero: {n: 700, k: 1}} | n of p/zero.
          where: doc.n > 0, derive: {n: doc.n * 100} | {p/zero: {n: 700}} | n of p/zero.
          where: "!has(doc.v)", derive: {n: doc.n * 100, v: 2} | {p/new: {n: 700, v: 2}} |
          where: "!has(doc.v)", derive: {n: doc.n * 100, v: 2} | {p/new: {n: 700}} | n of p/new.
          update: {plan: free} | {p/new: {plan: pro}} | plan of p/new.
          update: {plan: free} | {p/new: {plan: null}} | plan of p/new.
          update: {plan: free} | {p/new: {n: 1}} |
          where: doc.n == 5, update: {admin: true} | {p/a: {n: 5}} | admin of p/a.
          update: {admin: true, k: 1} | {p/a: {n: 5, k: 1}} | its undo: admin of p/a.
          defaults: {admin: true} | {p/a: {n: 5}} | admin of p/a.
          update: {a: 1, b: 1} | {p/new: {a: 2, b: 2}} | : a of p/new, b of p/new.
          derive: {cents: doc.n * 100} | {p/new: {n: 700}} | cents of p/new.
          do: [{derive: {n: doc.n * 100}}, {moveTo: "'r/' + id"}] | {p/new: {n: 700}} | n of r/new.
          moveTo: "'r/' + id" | {p/new: {n: 700}} |
          moveTo: "'r/' + id"}, {collection: r, derive: {n: doc.n * 100} | {p/new: {n: 700}} | n of r/new.
          update: {k: 1}}, {collection: p, derive: {n: doc.n * 100} | {p/new: {n: 700}} | n of p/new.
          rename: {n: old}}, {collection: p, derive: {n: doc.old * 100} | {p/new: {n: 700}} | n of p/new.
          derive: {n: doc.n * 100}}, {collection: p, defaults: {k: 1} | {p/zero: {n: 700, k: 1}} | in 1 document written between an earlier run of this migration and its undo: n of p/zero.
          defaults: {k: 1}}, {collection: p, derive: {n: doc.n * 100} | {p/zero: {n: 700, k: 1}} | its undo: n of p/zero.
          derive: {n: doc.n * 100}}, {collection: p, defaults: {k: 1} | {p/a: {n: 500, k: 1, seen: 1}} |
          rename: {n: m} | {p/new: {n: 7}} |
          write: {path: "'q/' + id", data: {n: 1}}, onConflict: overwrite | {q/a: {n: 2}} | n of q/a.
          """)
  void theSecondRunAndItsPlanWarn(String step, String written, String warning) {
    project
        .write("V1__a.yaml", "{reversible: true, steps: [{collection: p, " + step + "}]}")
        .given("{p/a: {n: 5}, p/zero: {n: 0}, q/a: {n: 1}}");
    project.emberway().migrate();
    project.applicationWrites(written);
    project.emberway().undo();

    project.assertWarnsOnce(warning);
    project.emberway().prune();
    assertThat(project.db().everything().keySet()).noneMatch(path -> path.contains("_undone"));
  }

  @Test
  void aDocumentFromThatTimeCountsAfterALaterWriteToo() {
    project.write("V1__a.yaml", TIMES_100).given("{p/a: {n: 5}}");
    project.emberway().migrate();
    project.applicationWrites("{p/new: {n: 700}}");
    project.emberway().undo();
    project.applicationWrites("{p/new: {n: 700, k: 1}, p/a: {n: 6}, p/later: {n: 8}}");

    project.assertWarnsOnce("in 1 document written between");
  }

  @ParameterizedTest
  @CsvSource({"'{p/a: {n: 5}}'", "'{p/a: {n: 5}, p/new: {n: 0}}'"})
  void itCountsAfterASecondUndoToo(String given) {
    project.write("V1__a.yaml", TIMES_100).given(given);
    project.emberway().migrate();
    project.applicationWrites("{p/new: {n: 700}}");
    project.emberway().undo();
    project.emberway().migrate();
    project.emberway().undo();

    project.assertWarnsOnce("n of p/new.");
  }

  @ParameterizedTest
  @CsvSource({"V2__a.yaml, 10, n of p/new.", "V2__b.yaml, 100, n of p/new.", "V2__b.yaml, 10,"})
  void underAnotherVersionItIsKnownByItsNameOrItsContent(String file, String by, String warning) {
    project.write("V1__a.yaml", TIMES_100).given("{p/a: {n: 5}}");
    project.emberway().migrate();
    project.applicationWrites("{p/new: {n: 700}}");
    project.emberway().undo();
    project.delete("V1__a.yaml");
    project.write(file, TIMES_100.replace("100", by));

    project.assertWarnsOnce(warning);
  }

  @ParameterizedTest
  @CsvSource({"true", "false"})
  void aStepIsKnownInAnotherMigrationEvenIfThatIsNotReversible(boolean reversible) {
    project
        .write("V1__a.yaml", TIMES_100.replace("[", "[{collection: q, update: {k: 1}}, "))
        .given("{p/a: {n: 5}, q/a: {}}");
    project.emberway().migrate();
    project.applicationWrites("{p/new: {n: 700}}");
    project.emberway().undo();
    project.delete("V1__a.yaml");
    project.write("V2__b.yaml", TIMES_100.replace("true", "" + reversible));

    project.assertWarnsOnce("n of p/new.");
  }

  @ParameterizedTest
  @CsvSource({"V1__a.yaml, V2__b.yaml", "V2__b.yaml, V1__a.yaml"})
  void theUndoOfAnotherMigrationDoesNotHideAWrite(String converts, String fillsIn) {
    project
        .write(converts, TIMES_100)
        .write(fillsIn, "{reversible: true, steps: [{collection: p, defaults: {k: 1}}]}")
        .given("{p/a: {n: 5}, p/zero: {n: 0}}");
    project.emberway().migrate();
    project.applicationWrites("{p/a: {n: 500, k: 1, seen: 1}, p/zero: {n: 700, k: 1}}");
    project.emberway().undo();
    project.emberway().undo();

    project.assertWarnsOnce("its undo: n of p/zero.");
  }

  @Test
  void norDoesTheRunOfALaterMigration() {
    project.write("V1__a.yaml", TIMES_100).given("{p/a: {n: 5}, p/b: {n: 6}, p/zero: {n: 0}}");
    project.emberway().migrate();
    project.applicationWrites("{p/a: {n: 500, seen: 1}, p/zero: {n: 700}}");
    project.write("V2__b.yaml", "{reversible: true, steps: [{collection: p, defaults: {k: 1}}]}");
    project.emberway().migrate();
    project.configure().target("0").load().undo();

    project.assertWarnsOnce("its undo: n of p/zero.");
  }

  @Test
  void norDoesAStepThatRunsAfterAFailure() {
    project
        .write(
            "V1__a.yaml",
            TIMES_100.replace(
                "]", ", {collection: q, assert: doc.ok}, {collection: p, defaults: {k: 1}}]"))
        .given("{p/a: {n: 5}, p/zero: {n: 0}, q/a: {ok: false}}");
    Project.fails(ErrorCode.DOCUMENT_FAILED, project.emberway()::migrate);
    project.applicationWrites("{p/zero: {n: 700}, q/a: {ok: true}}");
    project.emberway().migrate();
    project.emberway().undo();

    project.assertWarnsOnce("its undo: n of p/zero.");
  }

  @Test
  void aDocumentThatTheApplicationHasDeletedIsNotMadeAgainInSilence() {
    project
        .write(
            "V1__a.yaml",
            "{reversible: true, steps: [{collection: p, write: {path: \"'c/' + id\", data: {n:"
                + " doc.n}}}]}")
        .given("{p/a: {n: 5}, p/b: {n: 6}}");
    project.emberway().migrate();
    TestDatabase.get(project.db().client().document("c/a").delete());
    project.emberway().undo();

    project.assertWarnsOnce("its undo: n of c/a.");
  }

  @Test
  void aFieldThatAFunctionMeetsOnlyInTheSecondRunCounts() {
    Emberway emberway =
        V1__Scripted.reversibly(
                project,
                c ->
                    c.collection("p")
                        .updateWithDerivedData(
                            p -> Maps.transformValues(p.getData(), n -> (Long) n * 100)))
            .load();
    project.given("{p/a: {n: 5}}");
    emberway.migrate();
    project.applicationWrites("{p/a: {n: 500, d: 700}}");
    emberway.undo();

    assertThat(emberway.migrate().warnings()).singleElement().asString().contains(": d of p/a.");
  }

  @Test
  void aNoteWithoutStepsStillCounts() {
    project.write("V1__a.yaml", TIMES_100).given("{p/a: {n: 5}}");
    project.emberway().migrate();
    project.applicationWrites("{p/new: {n: 700}}");
    project.emberway().undo();
    CollectionReference notes = project.db().client().collection("_migrations/_undone/_emberway");
    TestDatabase.get(notes.listDocuments().iterator().next().update("steps", FieldValue.delete()));

    project.assertWarnsOnce("n of p/new.");
  }

  @Test
  void theUndoOfALaterMigrationIsNoWriteOfTheApplications() {
    project
        .write("V1__a.yaml", TIMES_100.replace("derive", "where: id == 'a', derive"))
        .write("V2__b.yaml", "{reversible: true, steps: [{collection: p, update: {k: 1}}]}")
        .given("{p/a: {n: 5}, p/b: {n: 5}}");
    project.emberway().migrate();
    project.configure().target("0").load().undo();
    project.write("V1__a.yaml", TIMES_100);

    project.assertWarnsOnce(null);
  }

  @Test
  void aJavaMigrationWarnsTooAndShowsFiveDocuments() {
    Emberway emberway =
        V1__Scripted.reversibly(
                project,
                c ->
                    c.collection("p").updateWithDerivedData(p -> Map.of("n", p.getLong("n") * 100)))
            .load();
    project.given("{p/z: {n: 5}}");
    emberway.migrate();
    "abcdef".chars().forEach(id -> project.applicationWrites("{p/%c: {n: 700}}".formatted(id)));
    emberway.undo();

    assertThat(emberway.migrate().warnings())
        .singleElement()
        .asString()
        .contains("in 6 documents", "n of p/a, n of p/b, n of p/c, n of p/d, n of p/e and more.");
  }

  @Test
  void aDocumentThatUndoHasListedCountsAfterALaterWriteToo() {
    project.write("V1__a.yaml", TIMES_100).given("{p/a: {n: 5}, p/b: {n: 5}}");
    project.emberway().migrate();
    project.applicationWrites("{p/a: {n: 700}}");
    project.emberway().undo();
    project.applicationWrites("{p/a: {n: 700, k: 1}, p/b: {n: 6}}");

    project.assertWarnsOnce("its undo: n of p/a.");
  }

  @Test
  void pruningAnEarlierMigrationOfTheSameNameKeepsTheNote() {
    project
        .write("V1__a.yaml", TIMES_100.replace(": p,", ": q,"))
        .write("V2__a.yaml", TIMES_100)
        .given("{p/a: {n: 5}, q/a: {n: 5}}");
    project.emberway().migrate();
    project.applicationWrites("{p/new: {n: 700}}");
    project.emberway().undo();
    project.emberway().prune();

    project.assertWarnsOnce("n of p/new.");
  }

  @ParameterizedTest
  @CsvSource({"a, 0", "b, 1"})
  void undoWarnsThatItDoesNotGoByParams(String tenant, int warnings) {
    project
        .write("V1__a.yaml", TIMES_100.replace(": p,", ": 't/${t}/p',"))
        .given("{t/a/p/a: {n: 5}, t/b/p/a: {n: 5}}");
    project.configure().params(Map.of("t", "a")).load().migrate();

    assertThat(project.configure().params(Map.of("t", tenant)).load().undo().warnings())
        .hasSize(warnings)
        .allMatch(one -> one.contains("ran with other params"));
  }

  @Test
  void aFieldThatTwoStepsLeaveAloneIsListedOnce() {
    project
        .write(
            "V1__a.yaml",
            "{reversible: true, steps: [{collection: p, rename: {n: m}}, {collection: p, derive:"
                + " {m: doc.m * 100}}]}")
        .given("{p/a: {n: 5}}");
    project.emberway().migrate();
    project.applicationWrites("{p/a: {m: 7}}");

    assertThat(project.emberway().undo().toText()).containsOnlyOnce("left alone: m.");
  }
}
