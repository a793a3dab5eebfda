package io.github.emberway.endtoend;

import io.github.emberway.testing.Project;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A lookup in each document's own subcollection warns wherever the odd document lies. */
class LookupsBelowDocumentsTest {
  @RegisterExtension final Project project = new Project();

  /** Each row has a lookup, the user with the odd order, that order, and the warning. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          match: {y: 2024}, get: count | 10 | {y: '2024'} | in users/u10/orders/odd that field is a string
          match: {y: 2024}, get: count | 17 | {y: '2024'} | in users/u17/orders/odd that field is a string
          match: {y: 2024}, get: count | 39 | {y: '2024'} | in users/u39/orders/odd that field is a string
          match: {y: 2024}, get: count | 39 | {y: 2023} |
          match: {y: 2024}, get: count | 17 | {} |
          match: {gone: "null"}, get: count | 17 | {} | matches gone with null, and so never finds a document that lacks that field, such as users/u17/orders/odd
          orderBy: y desc, get: first | 17 | {} | lacks that field, such as users/u17/orders/odd
          orderBy: y desc, get: first | 39 | {y: x} | orders by y, which is sometimes a string
          orderBy: y desc, get: first | 39 | {y: 1} |
          """)
  void theOddDocumentIsFound(String lookup, int user, String odd, String warning) {
    IntStream.range(10, 40)
        .forEach(
            i ->
                project.given(
                    "{users/u#: {}, users/u#/orders/a: {y: 2024, gone: null}}"
                        .replace("#", "" + i)));
    project
        .write(
            "V1__a.yaml",
            "steps: [{collection: users, lookup: {o: {from: \"path + '/orders'\", %s}}, derive: {k: o != null}}]"
                .formatted(lookup))
        .given("{users/u%d/orders/odd: %s}".formatted(user, odd));

    project.assertWarnsOnce(warning);
  }

  @Test
  void collectionsOfThatIdElsewhereDoNotCount() {
    project
        .write(
            "V1__a.yaml",
            """
            steps:
              - collection: orgs/x/users
                lookup: {n: {from: "path + '/orders'", match: {y: 2024}, get: count}}
                derive: {n: n}
            """)
        .given(
            """
            {orgs/x/users/a: {}, orgs/x/users/a/orders/1: {y: 2024}, orgs/x/users/b: {},
             orgs/x/orders/1: {y: '2024'}, orgs/w/users/a/orders/1: {y: '2024'}}
            """);

    project.assertWarnsOnce(null);
  }
}
