package io.github.emberway.internal.discovery;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.emberway.Emberway;
import io.github.emberway.EmberwayBuilder;
import io.github.emberway.EmberwayException;
import io.github.emberway.ErrorCode;
import io.github.emberway.MigrateResult;
import io.github.emberway.Migration;
import io.github.emberway.MigrationContext;
import io.github.emberway.testing.Jars;
import io.github.emberway.testing.Project;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DiscoveryTest {
  @RegisterExtension final Project project = new Project();
  @TempDir Path temp;

  @Test
  void yamlAndJavaFromFoldersAndJarsRunInOneOrder() throws IOException {
    project.given("{log/a: {seen: ''}}");
    Path classes = temp.resolve("classes");
    compile(
        classes,
        "V1_5__Java",
        "implements Migration { public void migrate(MigrationContext c) {"
            + " c.collection(\"log\").updateWithDerivedData(d -> java.util.Map.of(\"seen\","
            + " d.get(\"seen\") + \"j\")); } }");
    Files.createDirectories(classes.resolve("db/firestore/2024"));
    Files.writeString(classes.resolve("db/firestore/2024/v1.10__upper.YML"), append("u"));
    Path jar = Jars.pack(classes, temp.resolve("a library.jar"));
    project.write("deep/er/V001__first.yaml", append("f")).write("V2__last.Yaml", append("l"));
    Stream.of(
            "README.md",
            ".V9__hidden.yaml",
            "V2__last.yaml~",
            "V2__last.yaml.bak",
            "..data/V2__last.yaml",
            "data.csv")
        .forEach(file -> project.write(file, "not a migration"));

    try (URLClassLoader loader = loader(jar)) {
      MigrateResult result =
          project
              .configure()
              .classLoader(loader)
              .locations(
                  "classpath:db.firestore",
                  "classpath:db/firestore/2024",
                  "filesystem:" + project.folder(),
                  "filesystem:" + project.folder() + "/deep")
              .load()
              .migrate();

      assertThat(result.applied())
          .extracting(one -> one.version().orElseThrow() + " " + one.type())
          .containsExactly("001 YAML", "1.5 JAVA", "1.10 YAML", "2 YAML");
    }
    project.assertContents("{log/a: {seen: fjul}}");
  }

  @Test
  void mistakesInClassesAreNotPassedOver() throws IOException {
    String body = "implements Migration { public void migrate(MigrationContext c) {} ";
    compile(temp, "V1_Misnamed", body + "}");
    compile(temp, "V2__Forgot_interface", "{}");
    compile(temp, "V3__Needs_arguments", body + "V3__Needs_arguments(int a) {} }");
    compile(temp, "V4__Twin", body + "}");
    compile(temp, "Helper", "{}");
    project
        .write("V4.0__twin.yaml", append("x"))
        .write("V5__Not_compiled.java", "")
        .write("V6__wrong.json", "{}");

    try (URLClassLoader loader = loader(temp)) {
      Emberway emberway =
          project
              .configure()
              .classLoader(loader)
              .locations("classpath:db/firestore", "filesystem:" + project.folder())
              .load();
      EmberwayException refusal =
          project.refuses(
              ErrorCode.INVALID_MIGRATION,
              emberway::migrate,
              "6 problems",
              "V1_Misnamed",
              "V2__Forgot_interface",
              "V3__Needs_arguments",
              "both have version 4",
              "V5__Not_compiled.java",
              "V6__wrong.json");

      assertThat(refusal.getMessage()).doesNotContain("Helper");
    }
  }

  @Test
  void passingInMigrationsHidesNoJarThatLacksEntriesForItsFolders() throws IOException {
    Files.writeString(
        Files.createDirectories(temp.resolve("in/db/firestore")).resolve("V2__in_jar.yaml"),
        append("j"));

    try (URLClassLoader loader = loader(Jars.pack(temp.resolve("in"), temp.resolve("bare.jar")))) {
      EmberwayBuilder settings =
          Emberway.configure().firestore(project.db().client()).migrations(new V1__Given());

      assertThat(settings.load().info().migrations()).hasSize(1);
      assertThat(settings.classLoader(loader).load().info().migrations()).hasSize(2);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "classpath:db/nowhere",
        "filesystem:/no/such/folder",
        "filesystem:",
        "classpath:",
        "file:db"
      })
  void aLocationThatDoesNotExistIsAnError(String location) {
    project.refuses(
        ErrorCode.INVALID_MIGRATION,
        project.configure().locations(location).load()::migrate,
        location);
  }

  static final class V1__Given implements Migration {
    @Override
    public void migrate(MigrationContext context) {}
  }

  private static String append(String text) {
    return "steps: [{collection: log, derive: {seen: doc.seen + '" + text + "'}}]";
  }

  /** Kotlin compiles the top-level functions of {@code V1__A.kt} to the class {@code V1__AKt}. */
  @Test
  void aKotlinFileClassIsPassedOverOnlyBesideItsMigration(@TempDir Path classes) throws Exception {
    compile(classes, "V1__AKt", "{}");
    try (URLClassLoader loader = loader(classes)) {
      Project.fails(
          ErrorCode.INVALID_MIGRATION,
          () -> project.configure().classLoader(loader).locations("db/firestore").load().migrate(),
          "V1__AKt is named like a migration");
    }
    compile(
        classes, "V1__A", "implements Migration { public void migrate(MigrationContext c) {} }");

    try (URLClassLoader loader = loader(classes)) {
      assertThat(
              project
                  .configure()
                  .classLoader(loader)
                  .locations("db/firestore")
                  .load()
                  .migrate()
                  .applied())
          .hasSize(1);
    }
  }

  private URLClassLoader loader(Path entry) throws IOException {
    return new URLClassLoader(new URL[] {entry.toUri().toURL()}, getClass().getClassLoader());
  }

  private static void compile(Path into, String name, String rest) throws IOException {
    Jars.compile(
        into,
        name,
        "package db.firestore; import io.github.emberway.*; class " + name + " " + rest);
  }
}
