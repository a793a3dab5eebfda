package io.github.emberway.endtoend;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.cloud.firestore.FieldValue;
import io.github.emberway.Emberway;
import io.github.emberway.ErrorCode;
import io.github.emberway.Migration;
import io.github.emberway.MigrationContext;
import io.github.emberway.PlanResult;
import io.github.emberway.UndoResult;
import io.github.emberway.scripted.V1__Scripted;
import io.github.emberway.testing.FaultProxy;
import io.github.emberway.testing.Project;
import io.grpc.Status;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What undo leaves where the application has written since the migration. */
class UndoAfterWritesTest {
  @RegisterExtension final Project project = new Project();

  /** Steps are separated by semicolons, and each is a migration of its own on {@code p}. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          {a: 1, c: 2}   | rename: {a: b, c: d}                | {p/x: {a: 9, b: 1, d: 2}} | {p/x: {a: 9, b: 1, c: 2}} | cannot go back: b
          {m: {x: 1}}    | derive: {m: "doc.m.transformMap(k, v, v * 9)"} | {p/x: {m: {x: 9, y: 18}}} | {p/x: {m: {x: 1, y: 18}}} | and that stay: m
          {m: {x: 1}}    | derive: {m: "doc.m.transformMap(k, v, v * 9)"} | {p/x: {m: {x: 9}, y: 1}} | {p/x: {m: {x: 1}, y: 1}} |
          {m: {x: {a: 1}}} | each: {field: m, rename: {a: b}}  | {p/x: {m: {x: {b: 1}, y: {b: 2}}}} | {p/x: {m: {x: {a: 1}, y: {b: 2}}}} | and that stay: m
          {m: {x: {r: 1}, y: {r: 2}}} | each: {field: m, remove: [r]} | {p/x: {m: {y: {}}}} | {p/x: {m: {y: {r: 2}}}} | left alone: m.x.r
          {m: {x: {r: 1, k: 1}}} | each: {field: m, remove: [r]} | {p/x: {m: {}}}          | {p/x: {m: {}}}            | left alone: m.x.r
          {m: {x: {r: 1, k: 1}}} | each: {field: m, remove: [r]} | {p/x: {}}               | {p/x: {}}                 | left alone: m.x.r
          {m: {x: 1}}    | rename: {m: n}                      | {p/x: {n: {x: 1, y: 2}}}  | {p/x: {m: {x: 1}, n: {y: 2}}} | and that stay: n
          {m: {x: 1}}    | derive: {m.x: doc.m.x * 9}          | {p/x: {m: {x: 9, y: 2}}}  | {p/x: {m: {x: 1, y: 2}}}  |
          {a: 1}         | rename: {a: b}                      | {p/x: {a: 1, b: 1}}       | {p/x: {a: 1}}             | left alone: a
          {m: {z: 1}}    | rename: {m.z: z}                    | {p/x: {m: null, z: 1}}    | {p/x: {m: null, z: 1}}    | cannot go back: z
          {m: {k: {z: 1}}} | remove: [m.k.z]                   | {p/x: {}}                 | {p/x: {m: {k: {z: 1}}}}   |
          {a: 1}         | do: [{derive: {b: doc.a * 2}}, {update: {f: 1}}, {remove: [a]}] | {p/x: {a: 9, b: 2, f: 1}} | {p/x: {a: 9, b: 2}} | cannot go back: b
          {a: 1}         | derive: {b: doc.a * 2}; update: {f: 1}; remove: [a] | {p/x: {a: 9, b: 2, f: 1}} | {p/x: {a: 9, b: 2}} | cannot go back: b
          {a: 1}         | derive: {b: doc.a * 2}              | {p/x: {b: 2}}             | {p/x: {b: 2}}             | cannot go back: b
          {a: 1}         | derive: {b: doc.a * 2}              | {p/x: {a: 9, b: 2}}       | {p/x: {a: 9}}             |
          {a: true}      | do: [{if: doc.a, update: {r: 1}}, {update: {v: 2}}] | {p/x: {r: 1, v: 2}} | {p/x: {r: 1}} | cannot go back: r
          {a: true}      | where: doc.a, update: {r: 1}        | {p/x: {r: 1}}             | {p/x: {r: 1}}             | cannot go back: r
          {a: true}      | query: [{field: a, eq: true}], update: {r: 1} | {p/x: {r: 1}}   | {p/x: {r: 1}}             | cannot go back: r
          {a: true}      | where: doc.a, update: {r: 1}        | {p/x: {a: false, r: 1}}   | {p/x: {a: false}}         |
          {a: true, n: 1} | where: doc.a, derive: {n: doc.n * 9} | {p/x: {n: 9}}           | {p/x: {n: 1}}             |
          {n: 1}         | where: "!has(doc.v)", do: [{derive: {n: doc.n * 100}}, {update: {v: 2, f: 1}}] | {p/x: {n: 700, v: 2, f: 1}} | {p/x: {n: 700, v: 2, f: 1}} | convert it again: f, v
          {n: 1, m: 2, v: 1} | where: doc.v == 1, do: [{derive: {n: doc.n * 100, m: doc.m * 100}}, {update: {v: 2}}] | {p/x: {n: 100, m: 700, v: 2}} | {p/x: {n: 100, m: 700, v: 2}} | convert it again: n, v
          {n: 1, s: a, o: b} | where: "!has(doc.v)", do: [{derive: {n: doc.n * 100}}, {update: {v: 2, s: c}}, {remove: [o]}] | {p/x: {n: 700, v: 2, s: c}} | {p/x: {n: 700, v: 2, s: a, o: b}} | convert it again: v
          {n: 1}         | where: "!has(doc.v)", do: [{derive: {n: doc.n * 100}}, {update: {v: 2}}] | {p/x: {n: 100, v: 2, own: 1}} | {p/x: {n: 1, own: 1}} |
          {n: 0}         | where: "!has(doc.v)", derive: {n: doc.n * 100, v: 2} | {p/x: {n: 700, v: 2}} | {p/x: {n: 700, v: 2}} | convert it again: v
          {n: 0}         | where: "!has(doc.v)", derive: {n: doc.n * 100, v: 2} | {p/x: {n: 0, v: 2, own: 1}} | {p/x: {n: 0, own: 1}} |
          {v: 1}         | where: doc.v == 1, do: [{if: has(doc.n), derive: {n: doc.n * 100}}, {update: {v: 2}}] | {p/x: {n: 700, v: 2}} | {p/x: {n: 700, v: 2}} | convert it again: v
          {n: 1, v: 1}   | do: [{if: doc.v == 1, derive: {n: doc.n * 100, v: 2}}] | {p/x: {n: 700, v: 2}} | {p/x: {n: 700, v: 2}} | convert it again: v
          {n: 1, v: 1}   | do: [{if: doc.v == 1, derive: {n: doc.n * 100}}, {update: {v: 2}}] | {p/x: {n: 700, v: 2}} | {p/x: {n: 700, v: 2}} | convert it again: v
          {n: 1, v: 1}   | derive: {n: "doc.v == 1 ? doc.n * 100 : doc.n", v: 2} | {p/x: {n: 700, v: 2}} | {p/x: {n: 700, v: 2}} | convert it again: v
          {n: 1}         | where: "!doc.?meta.?v.hasValue()", derive: {n: doc.n * 100, meta.v: 2} | {p/x: {n: 700, meta: {v: 2}}} | {p/x: {n: 700, meta: {v: 2}}} | convert it again: meta
          {m: {k: {p: 1}}} | where: "!has(doc.v)", do: [{each: {field: m, derive: {p: item.p * 100}}}, {update: {v: 2}}] | {p/x: {m: {k: {p: 100}, j: {p: 500}}, v: 2}} | {p/x: {m: {k: {p: 100}, j: {p: 500}}, v: 2}} | convert it again: m.k.p, v
          {a: 1, b: 2}   | where: "!has(doc.v)", derive: {a: doc.b, b: doc.a, v: 2} | {p/x: {a: 9, b: 1, v: 2}} | {p/x: {a: 9, b: 1, v: 2}} | cannot go back: b. Kept, so that the next run does not convert it again: v
          {n: 0, v: 1}   | where: doc.v == 1, derive: {n: doc.n * 100, v: doc.v + 1} | {p/x: {n: 700, v: 2}} | {p/x: {n: 700, v: 2}} | convert it again: v
          {n: 5, v: 1}   | where: doc.v == 1, derive: {n: doc.n * 100, v: doc.v + 1} | {p/x: {n: 500, v: 2, own: 1}} | {p/x: {n: 5, v: 1, own: 1}} |
          {n: 5, k: 1}   | derive: {n: doc.n * 100, k: doc.k + 1} | {p/x: {n: 700, k: 2}}  | {p/x: {n: 700, k: 1}}     | left alone: n
          {n: 0}         | where: "!has(doc.old)", derive: {n: doc.n * 100, old: doc.n} | {p/x: {n: 700, old: 0}} | {p/x: {n: 700, old: 0}} | convert it again: old
          {n: 0, todo: true} | where: doc.todo, do: [{derive: {n: doc.n * 100}}, {remove: [todo]}] | {p/x: {n: 700}} | {p/x: {n: 700, todo: true}} | which stays, in: n
          {n: 5}         | where: "!has(doc.v)", derive: {n: doc.n * 100, v: 2}; where: doc.v == 2, derive: {f: "doc.?f.orValue(0) * 100", v: 3} | {p/x: {n: 500, f: 300, v: 3}} | {p/x: {n: 500, f: 300, v: 3}} | convert it again: v
          {r: c}         | where: "!has(doc.v)", do: [{if: "doc.r == 'a'", update: {r: b}}, {update: {v: 2}}] | {p/x: {r: a, v: 2}} | {p/x: {r: a, v: 2}} | convert it again: v
          {r: a}         | where: "!has(doc.v)", do: [{if: "doc.r == 'a'", update: {r: b}}, {update: {v: 2}}] | {p/x: {r: b, v: 2, own: 1}} | {p/x: {r: a, own: 1}} |
          {n: 5, k: 1}   | where: "!has(doc.v)", update: {n: !increment 10, k: !increment 2, v: 2} | {p/x: {n: 14, k: 3, v: 2}} | {p/x: {n: 14, k: 3, v: 2}} | convert it again: k, v
          {m: {n: 5}, v: 1} | query: [{field: v, eq: 1}], set: {m: {n: !increment 10}, v: 2}, merge: true | {p/x: {m: {n: 14}, v: 2}} | {p/x: {m: {n: 14}, v: 2}} | convert it again: v
          {t: [a]}       | where: "!has(doc.v)", update: {t: !arrayUnion [b], v: 2} | {p/x: {t: [a, c], v: 2}} | {p/x: {t: [a, c], v: 2}} | convert it again: v
          {n: 5}         | where: "!has(doc.v)", update: {at: !serverTimestamp , v: 2} | {p/x: {n: 5, at: 1, v: 2}} | {p/x: {n: 5, at: 1}} | left alone: at
          {n: a}         | update: {n: b}; update: {n: c}      | {p/x: {n: b}}             | {p/x: {n: b}}             | left alone: n
          {}             | update: {m: {k: {a: 1}, b: 2, c: 3}} | {p/x: {m: {k: {a: 1}, b: 2, c: 9, own: 1}}} | {p/x: {m: {c: 9, own: 1}}} | left alone: m.c
          {m: null}      | update: {m.a: 1}                    | {p/x: {m: {a: 1, own: 1}}} | {p/x: {m: {own: 1}}}     | left alone: m
          {m: text}      | rename: {m: m.a}                    | {p/x: {m: {a: text, own: 1}}} | {p/x: {m: {a: text, own: 1}}} | cannot go back: m
          {a: 1}         | copyTo: "'q/x'"; delete: true       | {p/x: {own: 1}}           | {p/x: {own: 1}, q/x: {a: 1}} | copied it here
          {a: 1}         | do: [{copyTo: "'q/x'"}, {remove: [a]}] | {p/x: {a: 9}}          | {p/x: {a: 9}, q/x: {a: 1}} | copied it here
          {a: 1}         | derive: {b: doc.a * 2}              | {p/x: {a: null, b: 2}}    | {p/x: {a: null, b: 2}}    | cannot go back: b
          {a: null}      | derive: {b: doc.a}                  | {p/x: {a: null, b: null}} | {p/x: {a: null}}          |
          {m: {x: 1, y: 2}} | derive: {s: doc.m}               | {p/x: {m: {y: 2}, s: {x: 1, y: 2}}} | {p/x: {m: {y: 2}, s: {x: 1, y: 2}}} | cannot go back: s
          {a: 1, c: 2}   | derive: {all: doc}                  | {p/x: {c: 2, all: {a: 1, c: 2}}} | {p/x: {c: 2, all: {a: 1, c: 2}}} | cannot go back: all
          {a: 1, c: 2}   | copyTo: "'q/x'"                     | {p/x: {c: 2}}             | {p/x: {c: 2}, q/x: {a: 1, c: 2}} | copied it here
          {a: 1, c: 2}   | copyTo: "'q/x'"                     | {p/x: {a: 9, c: 2}}       | {p/x: {a: 9, c: 2}}       |
          {a: 1}         | do: [{update: {f: 1}}, {copyTo: "'q/x'"}] | {p/x: {a: 1, f: 1}} | {p/x: {a: 1}}             | put back 2 documents
          {m: {x: 1, y: 2}} | rename: {m: n}                   | {p/x: {n: {x: 1}}}        | {p/x: {m: {x: 1, y: 2}}}  | left alone: n.y
          {a: 1}         | copyTo: "'q/x'"                     | {p/x: null}               | {q/x: {a: 1}}             | copied it here
          {a: 1}         | do: [{copyTo: "'q/x'"}, {moveTo: "'r/x'"}] | {r/x: null}        | {q/x: {a: 1}}             | stays deleted
          """)
  void leaves(String given, String steps, String writes, String then, String says) {
    project.given("{p/x: " + given + "}");
    List<String> migrations = List.of(steps.split("; "));
    IntStream.range(0, migrations.size())
        .forEach(i -> reversible("V" + (i + 1), "{collection: p, " + migrations.get(i) + "}"));
    project.emberway().migrate();
    project.applicationWrites(writes);

    String said =
        migrations.stream().map(one -> project.emberway().undo().toText()).collect(joining());

    project.assertContents(then);
    assertThat(said).contains(says == null ? "put back 1 document" : says);
    assertThat(said.contains("Warning")).isEqualTo(says != null && !says.startsWith("put back"));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void whereCodeDecidesAllThatMayHaveBeenMadeFromALostValueStays(boolean removes) {
    project.given("{p/x: {a: 1}}");
    Migration doubles =
        new Migration() {
          @Override
          public void migrate(MigrationContext context) {
            context
                .collection("p")
                .updateWithDerivedData(
                    doc ->
                        Map.of("b", doc.getLong("a") * 2, "a", removes ? FieldValue.delete() : ""));
          }

          @Override
          public boolean reversible() {
            return true;
          }
        };
    V1__Scripted.doing(project, doubles).load().migrate();
    project.given("{p/x: {a: 9, b: 2}}");

    project.emberway().undo();

    project.assertContents("{p/x: {a: 9, b: 2}}");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"{b: 2} | {b: 2}", "{a: 9, b: 2} | {a: 9}"})
  void whatCodeHasDerivedStaysIfAFieldIsGoneSince(String written, String then) {
    project.given("{p/x: {a: 1}}");
    Migration doubles =
        new Migration() {
          @Override
          public void migrate(MigrationContext context) {
            context.collection("p").updateWithDerivedData(doc -> Map.of("b", doc.getLong("a") * 2));
          }

          @Override
          public boolean reversible() {
            return true;
          }
        };
    V1__Scripted.doing(project, doubles).load().migrate();
    project.given("{p/x: " + written + "}");

    project.emberway().undo();

    project.assertContents("{p/x: " + then + "}");
  }

  @Test
  void theDeleteOfASharedTargetStandsOnlyForWhatItHeld() {
    project.given("{p/a: {n: 1}, p/b: {n: 2}, p/c: {n: 2}}");
    reversible("V1", "{collection: p, moveTo: \"'q/x'\", onConflict: overwrite}").migrate();
    project.applicationWrites("{q/x: null}");

    project.emberway().undo();

    project.assertContents("{p/a: {n: 1}}");
  }

  @Test
  void equalDocumentsThatWereMovedToOnePlaceAllComeBack() {
    String given = "{p/a: {n: 1}, p/b: {n: 1}, p/c: {n: 1}}";
    project.given(given);
    reversible("V1", "{collection: p, moveTo: \"'q/x'\"}").migrate();

    project.emberway().undo();

    project.assertContents(given);
  }

  @Test
  void writesOfTwoMigrationsThatLieBetweenEachOtherAreUndoneInTurn() {
    String given = "{p/a: {n: 1}, p/b: {n: '2'}}";
    project.given(given);
    Project.fails(
        ErrorCode.DOCUMENT_FAILED,
        reversible("V2", "{collection: p, batchSize: 1, derive: {n: doc.n * 10}}")::migrate);
    reversible("V1", "{collection: p, derive: {n: int(doc.n) + 1}}");
    project.configure().outOfOrder(true).load().migrate();
    project.assertContents("{p/a: {n: 11}, p/b: {n: 30}}");

    project.refuses(
        ErrorCode.VALIDATION_FAILED,
        project.emberway()::undo,
        "V2__a.yaml cannot be undone alone, because V1__a.yaml");
    PlanResult plan = (PlanResult) project.configure().target("0").dryRun(true).load().undo();
    UndoResult result = project.configure().target("0").load().undo();

    project.assertContents(given);
    assertThat(result.warnings()).isEmpty();
    assertThat(plan.toText()).contains("2 migrations would be undone", "4 changed");
  }

  @Test
  void aMigrationIsUndoneBelowALaterOneOnlyIfTheirFieldsDiffer() {
    project.given("{p/a: {n: 1}}");
    reversible("V2", "{collection: p, update: {n: 2}}");
    reversible("V3", "{collection: p, update: {other: 3}}").migrate();
    reversible("V1", "{collection: p, update: {n: !increment 5}}");
    project.configure().outOfOrder(true).load().migrate();

    project.refuses(
        ErrorCode.VALIDATION_FAILED,
        project.configure().target("1").load()::undo,
        "V2__a.yaml cannot be undone alone");
    project.configure().target("2").load().undo();

    project.assertContents("{p/a: {n: 7}}");
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3})
  void anUndoOfBothThatWasCutShortIsFinishedAsAWhole(int batches) {
    String given = "{p/a: {n: 1}, p/b: {n: '2'}}";
    project.given(given);

    Project.fails(
        ErrorCode.DOCUMENT_FAILED,
        reversible("V2", "{collection: p, batchSize: 1, derive: {n: doc.n * 10}}")::migrate);
    reversible("V1", "{collection: p, batchSize: 1, derive: {n: int(doc.n) + 1}}");
    project.configure().outOfOrder(true).load().migrate();
    FaultProxy proxy = project.db().proxy();
    AtomicInteger allowed = new AtomicInteger(batches);
    proxy.onBatch(
        (request, forward) -> {
          if (allowed.getAndDecrement() <= 0) {
            throw FaultProxy.error(Status.PERMISSION_DENIED, "crashed");
          }
          return forward.get();
        });
    Project.fails(ErrorCode.PERMISSION_DENIED, project.configure(proxy).target("0").load()::undo);

    assertThat(project.emberway().undo().undone()).hasSize(2);

    project.assertContents(given);
  }

  @Test
  void aNewDocumentAtTheSamePathGetsNothingOfTheOldOne() {
    project.given("{p/old: {ssn: 1}, p/bob: {ssn: 2}}");
    reversible("V1", "{collection: p, remove: [ssn]}");
    reversible("V2", "{collection: p, where: \"id == 'old'\", delete: true}").migrate();
    project.emberway().undo();
    project.applicationWrites("{p/bob: null}");
    project.applicationWrites("{p/bob: {name: New}}");

    assertThat(project.emberway().undo().toText())
        .contains("p/bob: It was deleted and created again");

    project.assertContents("{p/old: {ssn: 1}, p/bob: {name: New}}");
  }

  @Test
  void subcollectionsThatAnUndoLeavesBehindAreNamed() {
    project.given("{p/a: {}}");
    reversible("V1", "{collection: p, moveTo: \"'q/' + id\"}").migrate();
    project.given("{q/a/items/i: {}}");

    assertThat(List.of(project.configure().dryRun(true).load().undo(), project.emberway().undo()))
        .allSatisfy(
            result -> assertThat(result.warnings()).anyMatch(one -> one.contains("q/a/items")));
  }

  @Test
  void targetZeroTakesAReversibleRepeatableToo() {
    reversible("R", "{documents: {p/a: {}}}").migrate();

    project.configure().target("0").load().undo();

    project.assertContents("{}");
  }

  private Emberway reversible(String version, String step) {
    return project
        .write(version + "__a.yaml", "reversible: true\nsteps: [" + step + "]")
        .emberway();
  }

  @Test
  void aDocumentThatTwoStepsLeaveAloneCountsOnce() {
    project
        .write(
            "V1__a.yaml",
            "reversible: true\n"
                + "steps: [{collection: p, update: {a: 1}}, {collection: p, update: {b: 1}}]")
        .given("{p/x: {}}");
    project.emberway().migrate();
    project.applicationWrites("{p/x: {a: 9, b: 9}}");

    assertThat(project.emberway().undo().warnings())
        .singleElement()
        .asString()
        .startsWith("In 1 document,");
  }
}
