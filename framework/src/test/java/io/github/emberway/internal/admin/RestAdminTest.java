package io.github.emberway.internal.admin;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.emberway.internal.value.FieldName;
import io.github.emberway.testing.AdminFront;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.NullSource;
import org.junit.jupiter.params.provider.ValueSource;

class RestAdminTest {
  private static final String DATABASE = "projects/demo-p/databases/(default)";
  private static final String GROUPS = DATABASE + "/collectionGroups/";

  private Function<URI, String> answers;
  private final AdminFront server = new AdminFront("unused:0", uri -> answers.apply(uri));
  private final RestAdmin admin =
      new RestAdmin(
          new AdminHttp(
              "http://" + server.host(),
              DATABASE,
              uri -> Map.of("Authorization", List.of("Bearer secret"))));

  @AfterEach
  void stop() {
    server.close();
  }

  @Test
  void asksForTheDatabaseOnceAndSaysWhoItIs() {
    answers =
        uri ->
            "{'type': 'FIRESTORE_NATIVE', 'databaseEdition': 'ENTERPRISE', 'concurrencyMode': 'OPTIMISTIC'}"
                .replace('\'', '"');

    assertThat(List.of(admin.info(), admin.info()))
        .containsOnly(Optional.of(new DatabaseInfo(true, true, false)));
    assertThat(server.requests()).singleElement().asString().contains("Bearer secret");
  }

  @ParameterizedTest
  @NullSource
  @ValueSource(strings = {"Ok", "[]", "{}", "{\"type\"", ""})
  void anyOtherAnswerLeavesItUnknown(String answer) {
    answers = uri -> answer;

    assertThat(admin.info()).isEmpty();
    assertThat(admin.indexes("posts")).isEmpty();
    assertThat(admin.whyUnknown()).startsWith("the Admin API ").doesNotContain("secret");
  }

  @Test
  void onlyReadyIndexesOfTheCollectionCountFromEveryPage() {
    given(
        uri ->
            uri.getQuery().endsWith("pageToken=a+b")
                ? "{indexes: [%s]}".formatted(index("posts", "READY", "c"))
                : "{nextPageToken: 'a+b', indexes: [%s, %s]}"
                    .formatted(index("posts", "CREATING", "a"), index("users", "READY", "b")));

    assertThat(admin.indexes("posts"))
        .containsExactly(new Index("posts", true, List.of(FieldName.of("c"))));
  }

  @Test
  void aFieldIsExemptIfTheNearestSettingSaysSo() {
    given(
        uri ->
            "{fields: [{name: '%1$sposts/fields/m', indexConfig: {}}, {name: '%1$sposts/fields/m.kept', indexConfig: {indexes: [{}]}}]}"
                .formatted(GROUPS));

    assertThat(
            Stream.of("m", "m.x", "m.kept", "m.kept.y", "other")
                .map(FieldName::parse)
                .map(admin.exemptions("posts")::test))
        .containsExactly(true, true, false, false, false);
  }

  private void given(Function<URI, String> lists) {
    answers = uri -> uri.getQuery() == null ? "{type: FIRESTORE_NATIVE}" : lists.apply(uri);
  }

  private static String index(String collection, String state, String field) {
    return "{name: '%s/indexes/x', state: %s, queryScope: COLLECTION_GROUP, fields: [{fieldPath: %s}]}"
        .formatted(GROUPS + collection, state, field);
  }
}
