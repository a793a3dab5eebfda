package io.github.emberway.endtoend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.common.collect.Lists;
import com.google.firestore.v1.Document;
import com.google.firestore.v1.RunQueryRequest;
import com.google.firestore.v1.StructuredQuery.Filter;
import com.google.firestore.v1.Value;
import io.github.emberway.internal.rpc.Queries;
import io.github.emberway.internal.value.Filters;
import io.github.emberway.internal.value.NameOrder;
import io.github.emberway.internal.value.Values;
import io.github.emberway.testing.Project;
import io.github.emberway.testing.RandomData;
import io.github.emberway.testing.TestDatabase;
import io.github.emberway.testing.TestServer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Seeded properties of values and filters, through the server. */
class ValuesSurviveTest {
  @RegisterExtension final Project project = new Project();
  private final TestDatabase db = project.db();

  @ParameterizedTest
  @ValueSource(longs = {1, 2})
  void anyValueSurvivesARenameACopyAndAnExpression(long seed) {
    RandomData data = new RandomData(seed, db.rpc().root());
    Map<String, Map<String, Value>> before = new HashMap<>();
    Map<String, Map<String, Value>> after = new HashMap<>();
    for (int i = 0; i < 400; i++) {
      Value value =
          i == 0
              ? Values.reference("projects/demo-elsewhere/databases/other/documents/a/b")
              : data.value();
      Value untouched = data.value();
      before.put("p/" + i, Map.of("v", value, "rest", untouched));
      after.put("copies/" + i, Map.of("renamed", value, "rest", untouched));
      after.put(
          "p/" + i,
          Map.of(
              "renamed",
              value,
              "rest",
              untouched,
              "same",
              value,
              "rebuilt",
              Values.map(Map.of("k", value)),
              "looked",
              value));
    }
    db.load(before);

    project
        .write(
            "V1__a.yaml",
            """
            steps:
              - {collection: p, rename: {v: renamed}}
              - {collection: p, copyTo: "'copies/' + id"}
              - collection: p
                lookup: {copy: "'copies/' + id"}
                derive:
                  same: doc.renamed
                  rebuilt: "{'k': [doc.renamed].map(x, x)[0]}"
                  looked: copy.renamed
            """)
        .emberway()
        .migrate();

    assertThat(db.contents()).isEqualTo(after);
  }

  @ParameterizedTest
  @ValueSource(longs = {5, 6})
  void localFiltersAgreeWithGooglesEmulator(long seed) {
    assumeTrue(TestServer.isGoogleEmulator(), "Google's emulator is not installed");
    RandomData data = new RandomData(seed, db.rpc().root());
    db.load(
        IntStream.range(0, 150)
            .boxed()
            .collect(Collectors.toMap(i -> "p/" + i, i -> data.fields())));
    RunQueryRequest everything = Queries.collection(db.rpc().name("p"));
    List<Document> all = db.rpc().all(everything).documents();
    int matches = 0;
    for (int i = 0; i < 250; i++) {
      Filter filter = data.filter();
      List<Document> expected =
          db.rpc().all(Queries.edit(everything, query -> query.setWhere(filter))).documents();

      assertThat(
              all.stream()
                  .filter(Filters.compile(filter, NameOrder.STANDARD))
                  .map(Document::getName))
          .as("%s", filter)
          .containsExactlyInAnyOrderElementsOf(Lists.transform(expected, Document::getName));
      matches += expected.isEmpty() ? 0 : 1;
    }
    assertThat(matches).isGreaterThan(100);
  }
}
