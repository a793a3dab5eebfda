package io.github.emberway.endtoend;

import io.github.emberway.testing.Project;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Writing another field of the same name does not show that a step knows what `has` meets. */
class PresenceOfANamesakeTest {
  @RegisterExtension final Project project = new Project();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          derive: {admin: has(doc.roles.admin)} | the test for admin
          derive: {admin: "doc['roles'].?admin.hasValue()"} | the test for admin
          where: "'admin' in doc.roles", update: {admin: true} | the test for admin
          derive: {roles.vip: has(doc.vip)} | the test for vip
          lookup: {org: "'orgs/a'"}, derive: {paid: has(org.paid)} | the test for paid
          each: {field: seats, derive: {admin: has(item.roles.admin)}} | the test for admin
          where: has(doc.roles.admin), remove: [roles.admin] |
          each: {field: seats, where: has(item.roles.admin), rename: {roles.admin: admin}} |
          where: "doc.seats.exists(s, has(s.roles.admin))", each: {field: seats, remove: [roles.admin]} |
          """)
  void onlyTheTestedFieldItselfCounts(String step, String warning) {
    project
        .write("V1__a.yaml", "steps: [{collection: u, " + step + "}]")
        .given(
            """
            u/a: {vip: false, roles: {admin: false}, seats: [{roles: {admin: false}}]}
            orgs/a: {paid: false}
            """);

    project.assertWarnsOnce(warning);
  }
}
