package io.github.emberway.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.emberway.EmberwayBuilder;
import io.github.emberway.ErrorCode;
import io.github.emberway.testing.Jars;
import io.github.emberway.testing.Project;
import io.github.emberway.testing.TestDatabase;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ApprovalTest {
  @RegisterExtension final Project project = new Project();
  @TempDir Path temp;
  private final TestDatabase db = project.db();

  @Test
  void migrateIsHeldToTheApprovedPlan() throws Exception {
    Path file = temp.resolve("plan.json");
    project
        .write("V1__a.yaml", Project.ADD_ONE)
        .write("V2__b.yaml", Project.ADD_ONE)
        .given("{items/a: {n: 0}}");
    Supplier<EmberwayBuilder> settings =
        () -> project.configure().params(Map.of("token", "hunter2"));
    Files.writeString(file, settings.get().load().plan().toJson(), StandardCharsets.UTF_16);
    Supplier<EmberwayBuilder> approved = () -> settings.get().approvedPlan(file);
    BiConsumer<EmberwayBuilder, String> refused =
        (builder, words) ->
            project.refuses(
                ErrorCode.VALIDATION_FAILED, builder.load()::migrate, words, "Run plan again");

    assertThat(Files.readString(file, StandardCharsets.UTF_16)).doesNotContain("hunter2");
    refused.accept(approved.get().params(Map.of("token", "other")), "other params");
    refused.accept(
        approved.get().firestore(db.connect(db.host(), "other")), "it was made for project");
    refused.accept(approved.get().target("1"), "V2__b.yaml is in it");
    project
        .write("V2__b.yaml", Project.ADD_ONE.replace("1", "2"))
        .write("V3__c.yaml", Project.ADD_ONE);
    refused.accept(approved.get(), "V2__b.yaml has changed since");
    refused.accept(approved.get(), "V3__c.yaml is not in it");
    project.write("V2__b.yaml", Project.ADD_ONE).delete("V3__c.yaml");
    settings.get().target("1").load().migrate();

    assertThat(approved.get().load().migrate().applied()).hasSize(1);
    project.refuses(
        ErrorCode.INVALID_SETTING,
        settings
                .get()
                .approvedPlan(
                    Files.writeString(file, "{\"command\": \"plan\", \"of\": \"migrate\"}"))
                .load()
            ::migrate,
        "is not the JSON report");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "\"c%d\").deleteDocuments(); } }",
        "Names.of()).deleteDocuments(); } } class Names { static String of() { return \"c%d\"; } }"
      })
  void aClassWithNoChecksumCannotBeEditedAfterItsReview(String rest) throws Exception {
    Path file = temp.resolve("plan.json");
    List<Consumer<EmberwayBuilder>> runs =
        List.of(
            settings -> settings.reports(file).load().plan(),
            settings ->
                project.refuses(
                    ErrorCode.VALIDATION_FAILED,
                    settings.approvedPlan(file).load()::migrate,
                    "V1__J has changed since"));
    for (int i = 0; i < 2; i++) {
      Jars.compile(
          temp,
          "V1__J",
          "package db.firestore; import io.github.emberway.*; class V1__J implements Migration {"
              + " public void migrate(MigrationContext c) { c.collection("
              + rest.formatted(i));
      try (URLClassLoader loader =
          new URLClassLoader(new URL[] {temp.toUri().toURL()}, getClass().getClassLoader())) {
        runs.get(i).accept(project.configure().classLoader(loader).locations("db/firestore"));
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"/rates.txt, rates.txt", "rates.txt, db/firestore/rates.txt"})
  void norCanAResourceThatItNames(String name, String place) throws Exception {
    Path file = temp.resolve("plan.json");
    Jars.compile(
        temp,
        "V1__J",
        "package db.firestore; import io.github.emberway.*; class V1__J implements Migration {"
            + " public void migrate(MigrationContext c) throws Exception {"
            + " getClass().getResource(\""
            + name
            + "\").openStream().close(); } }");
    try (URLClassLoader loader =
        new URLClassLoader(new URL[] {temp.toUri().toURL()}, getClass().getClassLoader())) {
      Supplier<EmberwayBuilder> settings =
          () -> project.configure().classLoader(loader).locations("db/firestore");
      Files.writeString(temp.resolve(place), "10");
      settings.get().reports(file).load().plan();

      Files.writeString(temp.resolve(place), "99");
      project.refuses(
          ErrorCode.VALIDATION_FAILED,
          settings.get().approvedPlan(file).load()::migrate,
          "V1__J has changed since");

      Files.writeString(temp.resolve(place), "10");
      assertThat(settings.get().approvedPlan(file).load().migrate().applied()).hasSize(1);
    }
  }
}
