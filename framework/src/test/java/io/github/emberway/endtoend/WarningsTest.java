package io.github.emberway.endtoend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.emberway.Emberway;
import io.github.emberway.ErrorCode;
import io.github.emberway.MigrateResult;
import io.github.emberway.scripted.V1__Scripted;
import io.github.emberway.testing.FaultProxy;
import io.github.emberway.testing.Project;
import io.grpc.Status;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A run that succeeds says where it has probably not done what was meant, on plan as on migrate.
 */
class WarningsTest {
  private static final String GIVEN =
      "{users/a: {n: 1, lines: [{qty: 1}], m: {l: []}}, users/b: {n: 1}, users/b/posts/p: {n: 1},"
          + " userProfiles/a: {}}";

  @RegisterExtension final Project project = new Project();

  /** Steps are separated by semicolons. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          collection: Users, delete: true                      | Users is empty. Did you mean users?
          collection: user_profile, delete: true               | Did you mean userProfiles?
          collection: usres, query: [{field: n, eq: 1}], delete: true | Did you mean users?
          collection: user/b/posts, assert: 'true'             | Did you mean users/b/posts?
          collection: users/b/psots, delete: true              | Did you mean users/b/posts?
          collection: Users/*/posts, delete: true              | Did you mean users/*/posts?
          collection: users/*/Posts, delete: true              | Did you mean users/*/posts?
          collectionGroup: post, delete: true                  | the group post is empty. Did you mean posts?
          documents: {plans/a: {}}; collection: Plans, delete: true | Did you mean plans?
          collection: invoices, delete: true                   | invoices is empty.
          collection: users, where: doc.n > 5, delete: true    | It matches no document in users.
          collection: users, update: {n: 1}                    | It changes nothing in the 2 documents
          documents: {users/a: {n: 1}}                         | It changes nothing
          collection: users, do: [{remove: [lines.qty]}, {update: {n: 2}}] | lines.qty runs into a list at lines
          collection: users, rename: {m.l.0: first}            | runs into a list at m.l
          collection: users, where: doc.lines.qty > 0, delete: true | runs into a list at lines
          collection: users, query: [{field: lines.qty, eq: 1}], delete: true | runs into a list at lines
          collection: users/id/posts, delete: true             | the literal id `id`
          documents: {users/id: {n: 1}}                        | the literal id `id`
          collection: userProfiles, copyTo: "'old/id'"         | the literal id `id`
          collection: users, lookup: {p: "'users/id/posts/' + id"}, derive: {p: p} | the literal id `id`
          collection: users, do: [{remove: [n]}, {copyTo: "'public/' + id"}] | also gone from the source
          collection: users, do: [{update: {old: true}}, {copyTo: "'public/' + id"}] | such as old, is stored in the original too
          collection: users, do: [{derive: {n: doc.n + 1}}, {copyTo: "'public/' + id"}] | such as n, is stored in the original too
          collection: users, delete: true                      | subcollections behind, such as users/b/posts
          collection: users, moveTo: "'people/' + id"          | subcollections behind, such as users/b/posts
          collection: users, copyTo: "'one/x'", onConflict: keep | Several documents go to one target, such as one/x
          collection: users, copyTo: "'one/x'", onConflict: overwrite | Several documents go to one target
          documents: {e/a: {n: 1}, e/b: {n: 1}}; collection: e, moveTo: "'one/x'" | they become one document
          collection: users, query: [{field: n, in: [null, 1]}], update: {n: 2} | `in` may leave out documents
          collection: users, where: "doc.?path.orValue('') != '/a' && ['x'].all(id, id != 'a/b')", update: {n: 2} | It reads path, which none of its documents has
          collection: users, derive: {k: "[{'x': doc.n / 0.0}]"} | stores NaN or an infinity
          collection: users, where: "!has(doc.N)", delete: true | reads N, which none of its documents has
          collection: users, set: {m.k: 1}, merge: true        | as one name
          collection: users, set: {n: !increment 1}, merge: false | the tag of n starts from nothing
          documents: {e/a: {m: {l: [1]}}}; collection: e, update: {m: {l: !arrayUnion [2]}} | the tag of m.l starts from nothing
          collection: users, update: {m: {l: !arrayUnion [2]}} |
          collection: users, update: {doc.n: 2}                | a map named doc
          collection: users, update: {m: "doc.n + 1"}          | is not evaluated
          collection: users, update: {m: "Hi ${doc.name}"}     | is not filled in
          collection: users, update: {at: now}                 | !serverTimestamp
          collection: users, update: {n: 2, batchSize: 50}     | stands inside `update`
          collection: users, where: doc.n != '1', delete: true | compares n with a string, and in some documents that field is an integer
          collection: users, where: "!(doc.lines in ['a'])", delete: true | that field is a list
          collection: users, query: [{field: n, ne: '1'}], delete: true | compares n with a string
          collection: users, query: [{field: n, gt: '0'}], delete: true | compares n with a string
          collection: users, lookup: {u: "'user/' + id"}, where: u == null, delete: true | find no document in user. Did you mean users?
          collection: users, lookup: {u: "'users/doc.by'"}, derive: {u: u} | find no document in users.
          collection: users, do: [{derive: {k: doc.?nn}}, {remove: [n]}] | reads nn, which none of its documents has
          collection: users, rename: {nn: a, n: b}             | reads nn
          collection: users, onError: skip, derive: {k: doc.m}; collection: users, remove: [n] | an earlier step has skipped, such as in users/b
          collection: users, onError: skip, derive: {k: doc.m}; collection: users, delete: true | an earlier step has skipped, such as in users/b
          collection: userProfiles, copyTo: "'old/' + id"; collection: userProfiles, delete: true | `moveTo` does both in one commit
          collection: users, where: "doc.n != [1, 2]", delete: true | compares n with a list
          collection: users, query: [{field: n, contains: 1}], update: {k: 1} | or looks into it as one
          collection: users, where: "doc.n != timestamp('2024-01-01T00:00:00Z')", delete: true | compares n with a timestamp
          collection: users, where: "!('x' in doc.lines)", update: {n: 2} | compares a string with a map
          collection: users, where: "!('x' in doc.m.l)", update: {n: 2} |
          collection: users, derive: {k: 'doc.?k.orValue(0)'}  |
          collection: users, derive: {k: doc.n}; collection: users, remove: [n] | removes n, which an earlier step derives from
          collection: users, derive: {k: doc.n}; collection: users, remove: [m] |
          collection: users, update: {n: increment 1}          | is taken as text
          collection: users, where: "doc.?n.orValue('') != '1'", delete: true | compares n with a string
          collection: users, onError: skip, derive: {k: doc.m}; collection: users, update: {n: null} | an earlier step has skipped
          documents: {e/a: {d: x}, e/b: {d: 5/1/24}}; collection: e, moveTo: "'days/' + doc.d" | deeper than others, such as days/5/1/24
          collection: users, update: {n: 2, remove: [m]}       | stands inside `update`
          collection: users, update: {n: 2, delete: true}      | stands inside `update`
          collection: users, update: {n: n + 1}                | is taken as text
          collection: users, update: {n: undefined}            | is taken as text
          collection: users, update: {code: 0x00ff}            | without its 0x
          collection: users, update: {phone: +4712345678}      | without its plus
          collection: users, update: {$set: {n: 2}}            | stored as a field's name
          collection: users, update: {t: {_seconds: 1, _nanoseconds: 0}} | stored as a field's name
          collection: users, where: "doc.n in [1.0, 'x'] && doc.n != null", update: {n: 2} |
          collection: users, where: type(doc.n) == int && doc.n != '', update: {n: 2} |
          collection: users, lookup: {u: "'userProfiles/' + id"}, derive: {k: u != null} |
          collection: users, do: [{update: {k: 1}}, {derive: {j: doc.k}}] |
          collection: users, update: {can: {delete: true, update: true}} |
          documents: {users/c: {n: '1'}}; collection: users, lookup: {k: {from: "'users'", match: {n: doc.n}, get: count}}, derive: {k: k} | matches n with a string, and in users/a that field is an integer
          collection: users, lookup: {k: {from: "'users'", matchAny: {n: "[1, id]"}, get: count}}, derive: {k: k} | matches n with a string
          collection: users, lookup: {k: {from: "'users'", match: {n: 1.0}, get: count}}, derive: {k: k} |
          collection: users, query: [{field: n, eq: 1}], update: {n: one} |
          collection: users, moveTo: "'userProfiles/' + id", onConflict: keep | drops data of 1 document, such as users/a, whose target is userProfiles/a
          collection: users, do: [{copyTo: "'userProfiles/' + id", onConflict: keep}, {remove: [n]}] | drops data of 1 document
          collection: users, do: [{write: {path: "'userProfiles/' + id", data: {n: doc.n}}, onConflict: keep}, {remove: [n]}] | drops data of 1 document
          collection: users, copyTo: "'userProfiles/' + id", onConflict: keep |
          documents: {e/a: {}}; collection: e, moveTo: "'userProfiles/' + id", onConflict: keep |
          documents: {e/a: {zip: '0150 '}}; collection: e, copyTo: "'towns/' + doc.zip" | such as "towns/0150 ". If
          documents: {e/a: {zip: ' 0150'}}; collection: e, write: {path: "'towns/' + doc.zip + '/p/q'", data: doc} | a space at one end of an id
          documents: {'e/a ': {}, e/b c: {}}; collection: e, copyTo: "'towns/' + id" |
          collection: users, where: has(doc.m), derive: {k: doc.n}; collection: users, remove: [n] | the data of the others is stored nowhere
          collection: users, where: has(doc.m), copyTo: "'old/' + id"; collection: users, delete: true | the data of the others is stored nowhere
          documents: {e/a: {d: x}, e/b: {d: 5/1/24}}; collection: e, moveTo: "'days/' + doc.d + '/e/' + id" | deeper than others, such as days/5/1/24/e/b
          documents: {e/x/f/a: {d: x}, e/x/f/b: {d: 5/1/24}}; collection: e/*/f, copyTo: "'days/' + doc.d" | deeper than others
          collection: users, update: {n: 2}                    |
          collection: users, assert: doc.n == 1                |
          collection: users, derive: {q: 'doc.?lines[?0].?qty'} |
          collection: users, copyTo: "'old/id' + id", onConflict: overwrite |
          collection: users, do: [{copyTo: "'old/' + id"}, {remove: [n]}] |
          collection: users, do: [{assert: doc.n == 1}, {copyTo: "'old/' + id"}] |
          collection: users, do: [{copyTo: "'old/' + id"}, {update: {old: true}}] |
          collection: users, where: "!has(doc.old)", do: [{update: {old: true}}, {copyTo: "'old/' + id"}] |
          collection: users, where: id == 'a', do: [{update: {old: true}}, {copyTo: "'old/' + id"}, {delete: true}] |
          collection: users, where: id == 'a', do: [{remove: [n]}, {moveTo: "'old/' + id"}] |
          collection: users, delete: true; collection: users/*/posts, delete: true |
          collection: users/*/posts, delete: true; collection: users, delete: true |
          """)
  void warns(String steps, String warning) {
    project.write("V1__a.yaml", "steps: [{" + steps.replace(";", "}, {") + "}]").given(GIVEN);

    String planned = String.join("\n", project.emberway().plan().warnings());
    List<String> said = project.emberway().migrate().warnings();

    if (warning == null) {
      assertThat(said).isEmpty();
      assertThat(planned).doesNotContain("subcollections");
    } else {
      assertThat(said).anyMatch(one -> one.startsWith("V1__a.yaml:1") && one.contains(warning));
      assertThat(planned)
          .contains(said.stream().filter(one -> one.startsWith("V1__a.yaml:")).toList());
    }
  }

  @Test
  void aProbeThatIsRefusedFailsNothing() {
    project.write("V1__a.yaml", "steps: [{collection: usres, delete: true}]").given(GIVEN);
    FaultProxy proxy = project.db().proxy();
    proxy.beforeEveryCall(
        request -> {
          if (request instanceof com.google.firestore.v1.ListCollectionIdsRequest) {
            throw FaultProxy.error(Status.PERMISSION_DENIED, "no");
          }
        });

    assertThat(project.configure(proxy).load().migrate().warnings())
        .singleElement()
        .asString()
        .endsWith("usres is empty.");
  }

  @Test
  void aJavaStepIsWatchedToo() {
    project.given(GIVEN);

    MigrateResult result =
        V1__Scripted.doing(
                project,
                context -> {
                  context.collection("Users").deleteDocuments();
                  context.collection("users").renameField("lines.qty", "lines.n");
                  context.collection("users").deleteDocuments();
                })
            .load()
            .migrate();

    assertThat(result.toText())
        .contains("Did you mean users?", "runs into a list", "subcollections behind");
  }

  @Test
  void aJavaMigrationThatForgetsItsOperation() {
    Emberway emberway =
        V1__Scripted.doing(
                project, context -> context.collection("users").withPredicate(user -> true))
            .load();

    assertThat(List.of(emberway.plan(), emberway.migrate()))
        .allSatisfy(result -> assertThat(result.toText()).contains("calls no operation"));
  }

  @Test
  void javaIsRefusedTheWildcardsOfOtherTools() {
    Project.fails(
        ErrorCode.CALLBACK_FAILED,
        V1__Scripted.doing(
                    project, context -> context.collection("users/{uid}/posts").deleteDocuments())
                .load()
            ::migrate,
        "collectionGroup");
    Project.fails(
        ErrorCode.CALLBACK_FAILED,
        V1__Scripted.doing(
                    project, context -> context.collection("rooms").renameField("seats.*.a", "b"))
                .load()
            ::migrate,
        "seats.`*`.a");
  }

  @ParameterizedTest
  @ValueSource(strings = {"0", "1"})
  void whatAnEarlierMigrationHasSkipped(String appliedBefore) {
    project
        .write("V1__a.yaml", "steps: [{collection: users, onError: skip, derive: {k: doc.m}}]")
        .write("V2__b.yaml", "steps: [{collection: users, remove: [n]}]")
        .given(GIVEN);
    project.configure().target(appliedBefore).load().migrate();

    assertThat(project.emberway().migrate().warnings())
        .anyMatch(one -> one.startsWith("V2__b.yaml") && one.contains("has skipped"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"! increment 1", "! arrayUnion [b]", "! serverTimestamp"})
  void aSpaceInATagIsRefused(String value) {
    project
        .write("V1__a.yaml", "steps:\n- collection: users\n  update:\n    n: " + value)
        .given(GIVEN);

    project.refuses(ErrorCode.INVALID_MIGRATION, project.emberway()::migrate, "Take the space out");
  }

  @ParameterizedTest
  @ValueSource(strings = {"!(params.org in doc.orgs)", "doc.?org.orValue(0) != params.org"})
  void aParamThatReadsLikeAStoredNumberFailsTheDocument(String where) {
    String given = "{users/a: {org: 42, orgs: [7, 42]}}";
    project
        .write("V1__a.yaml", "steps: [{collection: users, where: '" + where + "', delete: true}]")
        .given(given);

    assertThatThrownBy(project.configure().params(Map.of("org", "42")).load()::migrate)
        .hasMessageContaining("int(params.org)");
    project.assertContents(given);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "path != '/users/a'",
        "'/users/a' != path",
        "!path.startsWith('/users/a')",
        "id != 'users/a'",
        "!(id in ['users/a'])"
      })
  void aNameThatNoDocumentCanHaveIsRefused(String where) {
    project
        .write("V1__a.yaml", "steps: [{collection: users, where: \"" + where + "\", delete: true}]")
        .given(GIVEN);

    project.refuses(
        ErrorCode.INVALID_MIGRATION, project.emberway()::migrate, "no document has such a name");
  }

  @Test
  void reportsOnARunThatWrites() {
    project.write("V1__a.yaml", "reversible: true\nsteps: [{documents: {a/b: {}}}]");
    Emberway emberway = project.configure().settings(Map.of("reports", "target/never.md")).load();

    assertThat(List.of(emberway.migrate(), emberway.undo()))
        .allSatisfy(
            result ->
                assertThat(result.warnings())
                    .singleElement()
                    .asString()
                    .startsWith("reports is set"));
  }
}
