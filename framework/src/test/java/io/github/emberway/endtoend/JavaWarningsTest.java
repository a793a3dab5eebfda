package io.github.emberway.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.cloud.firestore.BulkWriter;
import com.google.cloud.firestore.DocumentReference;
import com.google.cloud.firestore.FieldValue;
import com.google.cloud.firestore.Filter;
import io.github.emberway.EmbeddedDatabase;
import io.github.emberway.Emberway;
import io.github.emberway.ErrorCode;
import io.github.emberway.MigrateResult;
import io.github.emberway.Migration;
import io.github.emberway.MigrationContext;
import io.github.emberway.PlanResult;
import io.github.emberway.scripted.V1__Scripted;
import io.github.emberway.testing.Project;
import io.github.emberway.traverse.Migrator;
import io.github.emberway.traverse.SetMode;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a Java migration gets wrong without an exception is warned of, or put right. */
class JavaWarningsTest {
  @RegisterExtension final Project project = new Project();

  static Stream<Arguments> mistakes() {
    return Stream.of(
        step(
            "replaces the whole map prefs",
            context -> context.collection("u").update(Map.of("prefs", Map.of("beta", true)))),
        step(null, context -> context.collection("u").update(Map.of("prefs.beta", true))),
        step(
            null,
            context ->
                context.collection("u").set(Map.of("prefs", Map.of("beta", true)), SetMode.MERGE)),
        step(
            null,
            context ->
                context
                    .collection("u")
                    .updateWithDerivedData(
                        user -> Map.of("prefs", Map.of("lang", user.get("prefs.lang"))))),
        step(
            "compares paid with a string, and in some documents that field is a boolean",
            context ->
                context
                    .query(
                        context
                            .firestore()
                            .collection("u")
                            .where(
                                Filter.or(
                                    Filter.equalTo("paid", "true"),
                                    Filter.equalTo("prefs.lang", "nb"))))
                    .update(Map.of("n", 1))),
        step(
            "such as v/null/u/a, whose path has null",
            context ->
                context
                    .collection("u")
                    .moveTo(
                        user ->
                            context.firestore().document("v/" + user.getString("org") + "/u/a"))),
        step(
            "replaces paid where that is a boolean",
            context -> context.collection("u").update(Map.of("paid", FieldValue.increment(1)))),
        step(
            "puts null in place of a value of paid",
            context ->
                context
                    .collection("u")
                    .updateWithDerivedData(
                        user -> Collections.singletonMap("paid", user.get("payed")))),
        step(
            "makes a field whose name is `prefs.a`",
            context -> context.collection("u").set(Map.of("prefs.a", 1), SetMode.MERGE)),
        step(
            "takes a key with a dot for a path",
            context -> context.collection("u").updateWithDerivedData(user -> user.getData())));
  }

  private static Arguments step(String warning, Migration migration) {
    return Arguments.of(warning, migration);
  }

  @ParameterizedTest
  @MethodSource("mistakes")
  void warnsOnce(String warning, Migration migration) {
    project.given("{u/a: {paid: true, a.b: 1, prefs: {lang: nb, theme: dark}}}");

    assertThat(V1__Scripted.doing(project, migration).load().migrate().warnings())
        .hasSize(warning == null ? 0 : 1)
        .allSatisfy(one -> assertThat(one).contains(warning));
  }

  @Test
  void aBulkWriterThatIsNotClosedStillWrites() {
    V1__Scripted.doing(
            project,
            context ->
                context
                    .firestore()
                    .bulkWriter()
                    .set(context.firestore().document("u/a"), Map.of("n", 1)))
        .load()
        .migrate();

    project.assertContents("{u/a: {n: 1}}");
  }

  @Test
  void writesThatNobodyWaitsForLandBeforeItsOwnClientCloses(@TempDir Path folder) throws Exception {
    Path file = folder.resolve("db");
    MigrateResult result =
        Emberway.configure()
            .embedded(file)
            .locations("filesystem:" + project.folder())
            .migrations(
                V1__Scripted.of(
                    context -> {
                      IntStream.range(0, 500)
                          .forEach(i -> context.firestore().document("u/" + i).set(Map.of("n", i)));
                      context.firestore().document("u/gone").update("n", 1);
                    }))
            .load()
            .migrate();

    assertThat(result.warnings())
        .singleElement()
        .asString()
        .contains("refused a write", "NOT_FOUND");
    try (EmbeddedDatabase db = EmbeddedDatabase.open(file)) {
      assertThat(db.firestore().collection("u").count().get().get().getCount()).isEqualTo(500);
    }
  }

  @Test
  void referencesEqualThoseOfTheApplicationsClient() {
    project.given("{u/a: {}}");
    DocumentReference known = project.db().client().document("u/a");

    V1__Scripted.doing(
            project,
            context ->
                context
                    .collection("u")
                    .withPredicate(
                        user ->
                            user.getReference().equals(known)
                                && context.firestore().document("u/a").equals(known))
                    .update(Map.of("n", 1)))
        .load()
        .migrate();

    project.assertContents("{u/a: {n: 1}}");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aResumeWithTwoStepsThatLookAlike(boolean named) {
    project.given("{u/a: {n: 1}}");
    AtomicBoolean fails = new AtomicBoolean(true);
    Emberway emberway =
        V1__Scripted.doing(
                project,
                context -> {
                  Migrator users = context.collection("u");
                  users.updateWithDerivedData(user -> Map.of("a", 1));
                  assertThat(fails.getAndSet(false)).isFalse();
                  (named ? users.withName("b") : users)
                      .updateWithDerivedData(user -> Map.of("b", 1));
                })
            .load();
    Project.fails(ErrorCode.CALLBACK_FAILED, emberway::migrate);

    assertThat(emberway.migrate().warnings())
        .hasSize(named ? 0 : 1)
        .allMatch(one -> one.contains("looks the same as step 1"));
  }

  @Test
  void aFieldIsDeletedWhereTheFunctionBeforeHasNotConvertedIt() {
    project.given("{u/a: {p: 1}, u/b: {p: '2'}, u/c: {}}");

    MigrateResult result =
        V1__Scripted.doing(
                project,
                context -> {
                  context
                      .collection("u")
                      .updateWithDerivedData(
                          user -> user.get("p") instanceof Long p ? Map.of("c", p * 100) : null);
                  context.collection("u").deleteField("p");
                })
            .load()
            .migrate();

    assertThat(result.warnings())
        .singleElement()
        .asString()
        .contains("deletes fields of 1 document, such as u/b");
  }

  @Test
  void aReversibleOneIsRefusedWhatItLeavesInABulkWriter() {
    Migration migration =
        new Migration() {
          @Override
          public void migrate(MigrationContext context) {
            context
                .firestore()
                .bulkWriter()
                .set(context.firestore().document("u/a"), Map.of("n", 1));
          }

          @Override
          public boolean reversible() {
            return true;
          }
        };

    Project.fails(
        ErrorCode.CALLBACK_FAILED,
        V1__Scripted.doing(project, migration).load()::migrate,
        "tried to write through the plain client");
    project.assertContents("{}");
  }

  @Test
  void aFlagThatAFunctionDropsDoesNotPassForAnotherThatItSets() {
    project.given("{u/a: {admin: true}}");

    PlanResult plan =
        V1__Scripted.doing(
                project,
                context ->
                    context
                        .collection("u")
                        .setWithDerivedData(user -> Map.of("migrated", true), SetMode.REPLACE))
            .load()
            .plan();

    assertThat(plan.warnings()).anyMatch(one -> one.contains("drops the value of admin"));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aRefusedWriteThatAFunctionDoesNotWaitForStopsItsBatch(boolean bulk) {
    project.given("{u/a: {ssn: 1}}");
    Migration migration =
        new Migration() {
          @Override
          public void migrate(MigrationContext context) {
            BulkWriter writer = context.firestore().bulkWriter();
            context
                .collection("u")
                .updateWithDerivedData(
                    user -> {
                      DocumentReference secret =
                          context.firestore().document("secrets/" + user.getId());
                      if (bulk) {
                        writer.set(secret, user.getData());
                      } else {
                        secret.set(user.getData());
                      }
                      return Map.of("ssn", FieldValue.delete());
                    });
          }

          @Override
          public boolean reversible() {
            return true;
          }
        };
    Emberway emberway = V1__Scripted.doing(project, migration).load();

    Project.fails(ErrorCode.CALLBACK_FAILED, emberway::migrate, "through the plain client");
    Project.fails(ErrorCode.CALLBACK_FAILED, emberway::migrate, "through the plain client");
    project.assertContents("{u/a: {ssn: 1}}");
  }

  @Test
  void whatAFunctionLeavesInABulkWriterLandsBeforeItsBatch() {
    project.given("{u/a: {ssn: 1}}");
    Emberway emberway =
        V1__Scripted.doing(
                project,
                context -> {
                  BulkWriter writer = context.firestore().bulkWriter();
                  context
                      .collection("u")
                      .updateWithDerivedData(
                          user -> {
                            writer.set(context.firestore().document("secrets/a"), user.getData());
                            return Map.of("ssn", FieldValue.delete());
                          });
                  throw new IllegalStateException("a later fault");
                })
            .load();

    Project.fails(ErrorCode.CALLBACK_FAILED, emberway::migrate, "a later fault");
    project.assertContents("{u/a: {}, secrets/a: {ssn: 1}}");
  }

  @Test
  void aDroppedPredicateAndAForgottenOperationAreNoticedBesideOtherCalls() {
    project.given("{u/a: {n: 1}}");
    Migration careless =
        context -> {
          context.collection("other").withPredicate(one -> true);
          Migrator users = context.collection("u");
          users.withPredicate(user -> false);
          users.withName("top-up").update(Map.of("n", 10));
        };

    assertThat(V1__Scripted.doing(project, careless).load().migrate().warnings())
        .satisfiesExactly(
            one -> assertThat(one).contains("calls no operation"),
            one -> assertThat(one).contains("drops the result"));
  }

  @ParameterizedTest
  @CsvSource({"true, 1", "false, 0"})
  void aKeyThatIsRenamedInAMergedMapStays(boolean renames, int count) {
    project.given("{u/a: {addr: {zip: '0150', city: Oslo}}}");
    Map<String, Object> address = Map.of("postcode", "0150", renames ? "city" : "land", "Oslo");
    Migration merge =
        context ->
            context.collection("u").setWithDerivedData(u -> Map.of("addr", address), SetMode.MERGE);

    assertThat(V1__Scripted.doing(project, merge).load().migrate().warnings())
        .hasSize(count)
        .allMatch(one -> one.contains("the old key stays"));
  }
}
