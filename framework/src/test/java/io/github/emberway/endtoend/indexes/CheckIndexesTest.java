package io.github.emberway.endtoend.indexes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.google.cloud.firestore.AggregateField;
import com.google.cloud.firestore.FieldPath;
import com.google.cloud.firestore.Firestore;
import com.google.cloud.firestore.Query;
import com.google.common.base.Throwables;
import io.github.emberway.EmbeddedDatabase;
import io.github.emberway.Emberway;
import io.github.emberway.EmberwayBuilder;
import io.github.emberway.ErrorCode;
import io.github.emberway.testing.FaultProxy;
import io.github.emberway.testing.Project;
import io.grpc.Status;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Future;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Finding a missing index before production does. */
class CheckIndexesTest {
  private final EmbeddedDatabase database = EmbeddedDatabase.inMemory().checkIndexes();
  private final Firestore db = database.firestore();
  @TempDir Path folder;
  private int version;

  @AfterEach
  void close() {
    database.close();
  }

  static Stream<Function<Firestore, Future<?>>> needy() {
    return Stream.of(
        db ->
            db.collection("a").whereEqualTo("x", 1).orderBy("y", Query.Direction.DESCENDING).get(),
        db ->
            db.collection("a")
                .whereArrayContains("x", 1)
                .whereGreaterThan(FieldPath.of("m", "y z"), 1)
                .get(),
        db -> db.collectionGroup("a").whereEqualTo("x", 1).get(),
        db -> db.collectionGroup("a").orderBy("x", Query.Direction.DESCENDING).count().get(),
        db -> db.collection("a").orderBy(FieldPath.documentId(), Query.Direction.DESCENDING).get(),
        db -> db.collection("a").whereEqualTo("x", 1).aggregate(AggregateField.sum("y")).get());
  }

  @ParameterizedTest
  @MethodSource("needy")
  void aQueryIsRefusedWithTheEntryThatMakesItPass(Function<Firestore, Future<?>> query)
      throws Exception {
    paste(Throwables.getRootCause(catchThrowable(() -> query.apply(db).get())).getMessage());

    assertThat(query.apply(db).get()).isNotNull();
  }

  @Test
  void indexesMergeOverEqualitiesAndAnExemptionTakesOneAway() throws Exception {
    Query both = db.collection("a").whereEqualTo("x", 1).whereIn("y", List.of(1, 2));
    assertThat(both.get().get()).isEmpty();
    for (String field : List.of("x", "y")) {
      assertThat(catchThrowable(() -> both.orderBy("z").get().get()))
          .hasMessageContaining("requires an index");
      migrate(
          "indexes: [{collectionGroup: a, fields: [{fieldPath: "
              + field
              + ", order: DESCENDING}, {fieldPath: z, order: ASCENDING}]}]");
    }
    assertThat(both.orderBy("z").get().get()).isEmpty();

    migrate("fieldOverrides: [{collectionGroup: a, fieldPath: '*', indexes: []}]");

    assertThat(catchThrowable(() -> both.get().get())).hasMessageContaining("requires an index");
  }

  @Test
  void theSettingHoldsAMigrationAndItsPlanToTheIndexesOfAFile() throws Exception {
    String step = "{collectionGroup: posts, query: [{field: x, eq: 1}], update: {y: 1}}";
    Files.writeString(folder.resolve("V2__b.yaml"), "steps: [" + step + "]");
    EmberwayBuilder settings =
        Emberway.configure().locations("filesystem:" + folder).embedded(folder.resolve(".db"));
    assertThat(settings.load().plan().isSuccess()).isTrue();
    Emberway checked = settings.checkIndexes(true).load();
    assertThat(checked.plan().isSuccess()).isFalse();

    String refusal = Project.fails(ErrorCode.MISSING_INDEX, checked::migrate).getMessage();
    Files.writeString(
        folder.resolve("V2__b.yaml"), "steps: [{" + entryIn(refusal) + "}, " + step + "]");
    checked.repair();

    assertThat(checked.plan().isSuccess()).isTrue();
    assertThat(checked.migrate().applied()).hasSize(1);
  }

  @Test
  void anEmulatorCannotCheck() throws Exception {
    try (Project project = new Project().write("V1__a.yaml", Project.ADD_ONE)) {
      Project.fails(
          ErrorCode.INVALID_SETTING,
          project.configure().checkIndexes(true).load()::migrate,
          "emulator");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "create_composite=Ckdwcm9qZWN0cy9kZW1vLXNob3AvZGF0YWJhc2VzLyhkZWZhdWx0KS9jb2xsZWN0aW9uR3JvdXBzL3Bvc3RzL2luZGV4ZXMvXxABGggKBHRhZ3MYARoGCgJhdBACGgwKCF9fbmFtZV9fEAI"
            + " | `indexes`: {\"collectionGroup\": \"posts\", \"queryScope\": \"COLLECTION\","
            + " \"fields\": [{\"fieldPath\": \"tags\", \"arrayConfig\": \"CONTAINS\"},"
            + " {\"fieldPath\": \"at\", \"order\": \"DESCENDING\"}",
        "create_exemption=CkZwcm9qZWN0cy9kZW1vLXNob3AvZGF0YWJhc2VzLyhkZWZhdWx0KS9jb2xsZWN0aW9uR3JvdXBzL3Bvc3RzL2ZpZWxkcy94EAIaBQoBeBAB"
            + " | {\"arrayConfig\": \"CONTAINS\", \"queryScope\": \"COLLECTION\"}, {\"order\":"
            + " \"ASCENDING\", \"queryScope\": \"COLLECTION_GROUP\"}]}",
        "create_composite=abc123 | abc123"
      })
  void theServicesLinkIsKeptAndDecoded(String parameter, String entry) throws Exception {
    try (Project project =
        new Project()
            .write(
                "V1__a.yaml",
                "steps: [{collectionGroup: posts, query: [{field: x, eq: 1}], delete: true}]")) {
      FaultProxy proxy = project.db().proxy();
      String link = "https://console.example/firestore/indexes?" + parameter;
      proxy.onQuery(
          (request, forward) -> {
            if (request.getStructuredQuery().hasWhere()) {
              throw FaultProxy.error(
                  Status.FAILED_PRECONDITION,
                  "The query requires an index. You can create it here: " + link);
            }
            return forward.get();
          });
      Emberway emberway = project.configure(proxy).load();

      assertThat(
              List.of(
                  emberway.plan().toText(),
                  Project.fails(ErrorCode.MISSING_INDEX, emberway::migrate).getMessage()))
          .allSatisfy(text -> assertThat(text).contains(link).containsOnlyOnce(entry));
    }
  }

  private void paste(String refusal) throws IOException {
    migrate(entryIn(refusal));
  }

  private static String entryIn(String refusal) {
    return refusal.replaceFirst("(?s).*Add this under `(\\w+)`[^{]*(\\{.*}).*", "$1: [$2]");
  }

  private void migrate(String step) throws IOException {
    Files.writeString(folder.resolve("V" + ++version + "__a.yaml"), "steps: [{" + step + "}]");
    Emberway.configure().firestore(db).locations("filesystem:" + folder).load().migrate();
  }
}
