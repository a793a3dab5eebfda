package io.github.emberway.matrix;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Follows the manual's pages for Maven, with the very POM and test that they show. */
class ManualIT {
  @TempDir Path project;

  @Test
  void thePomLeadsToAMigratedDocumentAndAWrongExpectationFailsTheBuild() throws IOException {
    write("pom.xml", block("maven-and-gradle.md", "xml"));
    assertThat(maven("firestore:init").succeeded()).contains("Next: mvn firestore:create");
    maven("firestore:create", "-Dfirestore.description=add first names").succeeded();
    String file = "src/main/resources/db/firestore/V1__add_first_names.yaml";
    write(file, Files.readString(project.resolve(file)).replaceAll("(?m)^  # ", "  "));

    assertThat(
            maven(
                    "firestore:plan",
                    "firestore:migrate",
                    "firestore:inspect",
                    "-Dfirestore.path=users/ann")
                .succeeded())
        .contains("Using the environment local", "firstName: \"Ann\"");
    assertThat(maven("firestore:migrate", "-Denv=prod").output()).contains("Use -Dfirestore.env");
    assertThat(maven("firestore:migrate", "-Dfirestore.env=locl").output())
        .contains("Did you mean `local`?");
    assertThat(maven("firestore:migrate", "-Dfirestore.projectId=").output())
        .contains("projectId is not set");

    String test = block("testing.md", "java");
    write("src/test/java/FirstNamesTest.java", test);
    maven("test").succeeded();
    write("src/test/java/FirstNamesTest.java", test.replace("firstName: Ana", "firstName: Wrong"));
    Run wrong = maven("test");
    assertThat(wrong.exitCode()).isEqualTo(1);
    assertThat(wrong.output()).contains("expected \"Wrong\", found \"Ana\"");
  }

  private static String block(String page, String language) throws IOException {
    return Pattern.compile("(?s)```" + language + "\n(.*?)```")
        .matcher(Files.readString(Path.of(System.getProperty("repository"), "docs", page)))
        .results()
        .findFirst()
        .orElseThrow()
        .group(1);
  }

  private void write(String name, String text) throws IOException {
    Files.createDirectories(project.resolve(name).getParent());
    Files.writeString(project.resolve(name), text);
  }

  private Run maven(String... arguments) throws IOException {
    return Run.of(
        project,
        Stream.concat(SampleProject.MAVEN.stream(), Stream.of("--quiet")).toList(),
        arguments);
  }
}
