package io.github.emberway.internal.admin;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.emberway.internal.index.Index;
import io.github.emberway.internal.index.IndexChange;
import io.github.emberway.internal.index.IndexState;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.testing.AdminServer;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RestAdminTest {
  private final AdminServer server = new AdminServer(DatabaseInfo.STANDARD);
  private final RestAdmin admin =
      new RestAdmin(
          new AdminHttp(
              "http://" + server.host(),
              "projects/demo-p/databases/(default)",
              uri -> Map.of("Authorization", List.of("Bearer secret"))),
          false);

  @AfterEach
  void stop() {
    server.close();
  }

  @Test
  void asksForTheDatabaseOnceAndSaysWhoItIs() {
    assertThat(List.of(admin.info(), admin.info()))
        .containsOnly(Optional.of(DatabaseInfo.STANDARD));
    assertThat(server.calls())
        .extracting(AdminServer.Call::authorization)
        .containsExactly("Bearer secret");
  }

  @ParameterizedTest
  @ValueSource(strings = {"Ok", "[]", "{}", "{\"type\"", ""})
  void anyOtherAnswerLeavesItUnknown(String answer) {
    server.onCall((call, forward) -> answer);

    assertThat(admin.info()).isEmpty();
    assertThat(admin.knownIndexes()).isEqualTo(IndexState.EMPTY);
    assertThat(admin.whyUnknown()).startsWith("the Admin API ").doesNotContain("secret");
  }

  @ParameterizedTest
  @CsvSource({"404, false", "403, true", "401, true"})
  void onlyAnApiThatIsAbsentCountsAsNone(int status, boolean exists) {
    server.onCall(
        (call, forward) -> {
          throw new AdminServer.Refusal(status, "", "no");
        });

    assertThat(admin.indexAdmin().isPresent()).isEqualTo(exists);
  }

  @Test
  void onlyReadyIndexesOfTheCollectionCountFromEveryPage() {
    String index =
        "{queryScope: COLLECTION, fields: [{fieldPath: %s, order: ASCENDING}, {fieldPath: z, order:"
            + " DESCENDING}]}";
    List.of("a", "b")
        .forEach(
            field ->
                server.database().byHand("POST", "users/indexes", null, index.formatted(field)));
    server.database().byHand("POST", "posts/indexes", null, index.formatted("c"));
    server.database().holdBuilds();
    admin.start(
        new IndexChange.Create(
            new Index("posts", true, admin.list().ready("posts").get(0).fields())),
        IndexState.EMPTY);

    assertThat(admin.knownIndexes().indexes()).hasSize(4);
    assertThat(admin.knownIndexes().ready("posts"))
        .singleElement()
        .hasToString("posts (c, z descending, __name__ descending), of collection scope");
  }

  @Test
  void aFieldIsExemptIfTheNearestSettingSaysSo() {
    server.database().byHand("PATCH", "posts/fields/m", "indexConfig", "{indexConfig: {}}");
    server
        .database()
        .byHand(
            "PATCH",
            "posts/fields/m.kept",
            "indexConfig",
            "{indexConfig: {indexes: [{queryScope: COLLECTION, fields: [{fieldPath: 'm.kept',"
                + " order: ASCENDING}]}]}}");
    server.database().byHand("PATCH", "posts/fields/m.expires", "ttlConfig", "{ttlConfig: {}}");

    assertThat(
            Stream.of("m", "m.x", "m.expires", "m.kept", "m.kept.y", "other")
                .map(FieldName::parse)
                .map(admin.knownIndexes().exemptions("posts")::test))
        .containsExactly(true, true, true, false, false, false);
  }
}
