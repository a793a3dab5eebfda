package io.github.emberway.endtoend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import com.google.cloud.firestore.CollectionReference;
import com.google.common.base.Preconditions;
import io.github.emberway.Emberway;
import io.github.emberway.ErrorCode;
import io.github.emberway.scripted.V1__Scripted;
import io.github.emberway.testing.Project;
import io.github.emberway.testing.TestDatabase;
import java.util.Date;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** A step resumes, and its function has captured another value than before. */
class CapturedValuesTest {
  @RegisterExtension final Project project = new Project();

  static Stream<Arguments> values() {
    return Stream.of(
        arguments("a", "b", true),
        arguments("a", "a", false),
        arguments(3L, 2L, true),
        arguments(new UUID(0, 1), new UUID(0, 2), true),
        arguments(new Date(1), new Date(2), true),
        arguments(
            new HashMap<>(Map.of("a", 1, "b", 2)), new HashMap<>(Map.of("a", 2, "b", 1)), true),
        arguments(List.of(1), List.of(1, 2), true),
        arguments(new LinkedHashSet<>(List.of(1, 2)), new LinkedHashSet<>(List.of(2, 1)), false),
        arguments(new Object(), new Object(), false));
  }

  @ParameterizedTest
  @MethodSource("values")
  void theResumeWarns(Object first, Object second, boolean warns) {
    project.given("{u/a: {n: 1}, u/b: {n: x}}");
    Project.fails(ErrorCode.DOCUMENT_FAILED, capturing(first)::migrate);
    project.applicationWrites("{u/b: {n: 2}}");

    assertThat(capturing(second).migrate().warnings())
        .hasSize(warns ? 1 : 0)
        .allMatch(one -> one.contains("had another value when the step began"));
  }

  @Test
  void aSnapshotCountsByItsData() {
    project.given("{rates/a: {by: 1}, rates/b: {by: 2}}");
    CollectionReference rates = project.db().client().collection("rates");

    theResumeWarns(
        TestDatabase.get(rates.document("a").get()),
        TestDatabase.get(rates.document("b").get()),
        true);
  }

  @Test
  void soItDoesWhenALoopHasLostTheEntryOfAFinishedStep() {
    project.given("{u/a: {n: 1}}");
    Project.fails(ErrorCode.CALLBACK_FAILED, looping("eur", "")::migrate);

    assertThat(looping("gbp").migrate().warnings())
        .singleElement()
        .asString()
        .contains("The step has finished, and does not run with the new one.");
  }

  @Test
  void soItDoesWhenAFinishedStepHasChangedWhatTheCodeReadsFirst() {
    project.given("{u/a: {city: Oslo}, o/1: {n: x}}");
    Emberway emberway =
        V1__Scripted.doing(
                project,
                c -> {
                  Map<String, Object> user = c.firestore().document("u/a").get().get().getData();
                  c.collection("u").renameField("city", "town");
                  c.collection("o")
                      .updateWithDerivedData(
                          o -> Map.of("k", o.getLong("n"), "at", user.getOrDefault("city", "")));
                })
            .load();
    Project.fails(ErrorCode.DOCUMENT_FAILED, emberway::migrate);
    project.applicationWrites("{o/1: {n: 2}}");

    assertThat(emberway.migrate().warnings())
        .singleElement()
        .asString()
        .contains("had another value when the step began", "their new shape");
  }

  private Emberway looping(String... currencies) {
    return V1__Scripted.doing(
            project,
            c -> {
              for (String currency : currencies) {
                Preconditions.checkArgument(!currency.isEmpty());
                c.collection("u").updateWithDerivedData(u -> Map.of(currency, u.getLong("n")));
              }
            })
        .load();
  }

  private Emberway capturing(Object value) {
    return V1__Scripted.doing(
            project,
            c ->
                c.collection("u")
                    .withBatchSize(1)
                    .withConcurrency(1)
                    .updateWithDerivedData(
                        u -> Map.of("k", u.getLong("n"), "of", value.hashCode())))
        .load();
  }
}
