package io.github.emberway.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.cloud.firestore.Filter;
import com.google.cloud.firestore.Query;
import io.github.emberway.scripted.V1__Scripted;
import io.github.emberway.testing.Project;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Queries that only Java can write, and that choose other documents than they seem to. */
class JavaQueriesTest {
  @RegisterExtension final Project project = new Project();

  static Stream<Arguments> queries() {
    Filter notAdmin = Filter.notEqualTo("role", "admin");
    return Stream.of(
        query("documents that lack that field, such as u/b", u -> u.orderBy("role")),
        query(null, u -> u.whereEqualTo("n", 1).orderBy("role")),
        query(null, u -> u.orderBy("n").limit(1)),
        query(null, u -> u.orderBy("at")),
        query(
            "a timestamp in some documents and a string in others", u -> u.orderBy("at").limit(1)),
        query("such as u/b", u -> u.where(Filter.or(notAdmin, Filter.equalTo("n", 9)))),
        query(null, u -> u.where(Filter.or(notAdmin, Filter.equalTo("n", 2)))));
  }

  private static Arguments query(String warning, UnaryOperator<Query> query) {
    return Arguments.of(warning, query);
  }

  @ParameterizedTest
  @MethodSource("queries")
  void warnsOnce(String warning, UnaryOperator<Query> query) {
    project.given(
        "{u/a: {n: 1, role: user, at: !timestamp '2024-01-01T00:00:00Z'}, u/b: {n: 2, at: old}}");

    assertThat(
            V1__Scripted.doing(
                    project,
                    context ->
                        context
                            .query(query.apply(context.firestore().collection("u")))
                            .update(Map.of("seen", true)))
                .load()
                .migrate()
                .warnings())
        .hasSize(warning == null ? 0 : 1)
        .allSatisfy(one -> assertThat(one).contains(warning));
  }
}
