package io.github.emberway.matrix;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicContainer.dynamicContainer;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import io.github.emberway.matrix.SampleProject.Place;
import io.github.emberway.testing.TestDatabase;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.TestFactory;

/** Emberway leaves an application's versions alone, and works with them in every front end. */
class MatrixIT {
  private interface FrontEnd {
    Run migrate(TestDatabase db) throws IOException;
  }

  @TestFactory
  Stream<DynamicNode> samples() {
    assertThat(Sample.chosen()).isNotEmpty();
    return Sample.chosen().stream().map(sample -> dynamicContainer(sample.name(), checks(sample)));
  }

  private static Stream<DynamicNode> checks(Sample sample) {
    SampleProject first = new SampleProject(sample, Place.FIRST);
    SampleProject last = new SampleProject(sample, Place.LAST);
    return Stream.of(
        dynamicTest("builds, and its test passes, with Emberway first", () -> build(first)),
        dynamicTest("builds, and its test passes, with Emberway last", () -> build(last)),
        dynamicTest("keeps its versions", () -> keepsVersions(sample, first, last)),
        dynamicTest("starts with Emberway first", () -> migrates(sample, first::start)),
        dynamicTest("starts with Emberway last", () -> migrates(sample, last::start)),
        dynamicTest("migrates with Maven", () -> migrates(sample, first::migrateWithMaven)),
        dynamicTest(
            "migrates with the command line",
            () -> migrates(sample, first::migrateWithCommandLine)));
  }

  private static void build(SampleProject project) throws IOException {
    assertThat(project.write().maven("package", "dependency:build-classpath").succeeded())
        .as(project.toString())
        .contains("Tests run: 1, Failures: 0");
  }

  private static void keepsVersions(Sample sample, SampleProject first, SampleProject last)
      throws IOException {
    SampleProject without = new SampleProject(sample, Place.NOWHERE).write();
    without.maven("dependency:build-classpath").succeeded();

    assertThat(first.jars())
        .containsAll(without.jars())
        .containsExactlyInAnyOrderElementsOf(last.jars());
    if (without.classpath().contains("google-cloud-firestore")) {
      List<Path> added = new ArrayList<>(first.jars());
      added.removeAll(without.jars());
      assertThat(added)
          .allMatch(jar -> jar.getFileName().toString().matches("(emberway|slf4j-api)-.*"));
    }
  }

  private static void migrates(Sample sample, FrontEnd frontEnd) throws Exception {
    try (TestDatabase db = new TestDatabase()) {
      db.put("users/a", Map.of("name", "Ann Lee", "visits", 1));

      String output = frontEnd.migrate(db).succeeded();

      Map<String, Object> expected =
          new HashMap<>(
              Map.of(
                  "name",
                  "Ann Lee",
                  "visits",
                  2L,
                  "first",
                  "Ann",
                  "key",
                  "ann",
                  "sdk",
                  sample.sdk()));
      if (sample.parts().contains("h2")) {
        expected.put("h2", "2.1.214");
      }
      assertThat(db.data("users/a")).as(sample.name() + "\n" + output).isEqualTo(expected);
      assertThat(output).contains(db.host());
    }
  }
}
