package io.github.emberway.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.firestore.v1.BatchGetDocumentsRequest;
import com.google.firestore.v1.ListCollectionIdsRequest;
import com.google.firestore.v1.RunQueryRequest;
import io.github.emberway.junit.emulator.GoogleEmulator;
import io.github.emberway.testing.FaultProxy;
import io.github.emberway.testing.Jars;
import io.github.emberway.testing.Project;
import io.github.emberway.testing.TestDatabase;
import io.grpc.Status;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class CliIT {
  @RegisterExtension final Project project = new Project();
  @TempDir Path temp;
  private final TestDatabase db = project.db();

  @Test
  void aRepeatableWithAnUmlautIsOneMigrationInEveryLocale() throws IOException {
    Path folder = Files.createDirectories(temp.resolve("db/firestore"));
    Files.writeString(
        Path.of(java.net.URI.create(folder.toUri() + "R__gr%C3%BC%C3%9Fe.yaml")),
        "steps: [{documents: {t/a: {runs: !increment 1}}}]");

    for (String locale : List.of("POSIX", "C.UTF-8")) {
      new Command(
              temp,
              Map.of("LC_ALL", locale),
              List.of("migrate", "--project-id", db.projectId(), "--emulator-host", db.host()))
          .exits(0);
    }

    project.assertContents("{t/a: {runs: 1}}");
    assertThat(db.data("_migrations/R__grüße")).isNotNull();
  }

  @Test
  void runsYamlAndJavaAndKeepsResultsApartFromLogs() throws IOException {
    project.given("{t/acme/users/a: {name: Ann}}");
    project.write(
        "V1__plan.yaml", "steps: [{collection: 't/${tenant}/users', derive: {plan: params.plan}}]");
    Jars.compile(
        temp.resolve("classes"),
        "V2__Rename",
        "package db.firestore; import io.github.emberway.*; public class V2__Rename implements"
            + " Migration { public void migrate(MigrationContext c) {"
            + " c.collectionGroup(\"users\").renameField(\"name\", \"first\"); } }");
    Jars.pack(temp.resolve("classes"), temp.resolve("app.jar"));

    Command migrate =
        run(
                "--json",
                "migrate",
                "--classpath",
                temp + "/*",
                "--locations",
                "filesystem:.",
                "--locations",
                "db/firestore",
                "--params",
                "tenant=acme",
                "--params",
                "plan=a,b")
            .exits(0);

    assertThat(migrate.err())
        .startsWith(
            "INFO Using project " + db.projectId() + ", database (default), at " + db.host());
    assertThat(migrate.json().get("version").getAsString()).isEqualTo("2");
    project.assertContents("{t/acme/users/a: {first: Ann, plan: 'a,b'}}");
    assertThat(run("info").exits(0).out())
        .containsPattern("1 +plan +YAML +applied")
        .containsPattern("2 +Rename +Java +future");
  }

  @Test
  void theExitCodeSaysWhatHappened() {
    project.write("V1__add.yaml", Project.ADD_ONE).given("{items/a: {}}");
    assertThat(run("migrate").exits(1).err())
        .contains("V1__add.yaml:1:41: cannot derive n for items/a: n is missing.");

    project.write("V1__add.yaml", Project.ADD_ONE.replace("doc.n", "0"));
    assertThat(
            run("validate", "--json")
                .exits(2)
                .json()
                .getAsJsonObject("error")
                .get("code")
                .getAsString())
        .isEqualTo("VALIDATION_FAILED");

    db.put(
        "_migrations/_lock",
        Map.of("format", 1, "owner", "x", "holder", "ci@elsewhere", "leaseMillis", 600_000));
    assertThat(run("repair", "--lock-wait=1s").exits(3).err()).contains("ci@elsewhere");

    project.expireLock();
    assertThat(run("repair", "--restart").exits(0).out()).contains("forgot its progress");
    assertThat(run("baseline").exits(0).out()).contains("version 1");
  }

  @Test
  void plansAreReviewedAppliedAndUndoneAndTheEmulatorVariableLetsNoWriteThrough()
      throws IOException {
    project.write("V1__add.yaml", "reversible: true\n" + Project.ADD_ONE).given("{items/a: {}}");
    Jars.compile(
        temp,
        "V2__Plain",
        "package db.firestore; import io.github.emberway.*; public class V2__Plain implements"
            + " Migration { public void migrate(MigrationContext c) throws Exception {"
            + " c.firestore().document(\"x/y\").set(java.util.Map.of()).get(); } }");
    FaultProxy proxy = db.proxy();
    String plan = temp.resolve("out/plan.json").toString();

    Command failing =
        Command.on(
                project,
                proxy.host(),
                "migrate",
                "--dry-run",
                "--classpath",
                temp.toString(),
                "--locations",
                "filesystem:.,db/firestore")
            .exits(1);

    assertThat(failing.out())
        .contains("The real run would fail", "1 created like x/y")
        .doesNotContain("\u001b");
    assertThat(proxy.requests())
        .isNotEmpty()
        .hasOnlyElementsOfTypes(
            RunQueryRequest.class, BatchGetDocumentsRequest.class, ListCollectionIdsRequest.class);
    project.given("{items/a: {n: 1}}");
    run("plan", "--reports", plan).exits(0);
    run("migrate", "--approved-plan", plan, "--params", "a=b").exits(2);
    run("migrate", "--approved-plan", plan).exits(0);
    assertThat(run("undo").exits(0).out()).contains("put back 1 document");
    project.assertContents("{items/a: {n: 1}}");
  }

  @Test
  void mistakesOfUsageAreRefused() {
    assertThat(run("migrate", "--batchsize", "5").exits(2).err())
        .contains("Did you mean --batch-size?");
    assertThat(run("clean").exits(2).err()).contains("clean", "--help");
    assertThat(run().exits(2).err()).contains("Usage: emberway", "Name a command");
    assertThat(run("migrate", "--offline").exits(2).err()).contains("--offline");
    assertThat(run("migrate", "--help").exits(0).out()).contains("--max-writes-per-second");
  }

  @Test
  void troubleWithTheConnectionIsOneMessage() {
    FaultProxy denying = db.proxy();
    denying.beforeEveryCall(
        request -> {
          throw FaultProxy.error(Status.PERMISSION_DENIED, "Missing or insufficient permissions.");
        });

    assertThat(
            Command.on(project, "127.0.0.1:" + GoogleEmulator.freePort(), "migrate")
                .exits(1)
                .err()
                .lines())
        .hasSize(3)
        .anyMatch(line -> line.startsWith("ERROR Cannot reach"));
    assertThat(Command.on(project, denying.host(), "migrate").exits(1).err())
        .contains("ERROR Permission denied");
    assertThat(run("migrate", "--credentials", "key.json").exits(2).err())
        .contains("key.json does not exist");
  }

  @Test
  void aNewcomerCreatesAMigrationAndTriesItOnAnEmbeddedFile() throws IOException {
    FaultProxy emulator = db.proxy();
    Function<String, Command> run =
        line ->
            new Command(
                temp, Map.of("FIRESTORE_EMULATOR_HOST", emulator.host()), List.of(line.split(" ")));

    run.apply("create Seed \"plans\": café").exits(0);
    Path file = temp.resolve("db/firestore/V1__seed_plans_cafe.yaml");
    assertThat(run.apply("validate --offline").exits(2).err()).contains("`steps` is empty");
    Files.writeString(file, "  - documents: {plans/free: {seats: 1}}\n", StandardOpenOption.APPEND);
    assertThat(run.apply("migrate --embedded try.db").exits(0).out())
        .contains("Applied 1 migration");
    assertThat(run.apply("info --embedded try.db --json").exits(0).json().toString())
        .contains("Seed \\\"plans\\\": caf");
    run.apply("create --java split names").exits(0);

    assertThat(emulator.requests()).isEmpty();
    Jars.compile(
        temp.resolve("out"),
        "V2__Split_names",
        Files.readString(temp.resolve("db/firestore/V2__Split_names.java")));
    assertThat(run.apply("migrate --embedded try.db").exits(2).err())
        .contains("V2__Split_names.java", "would be missed");
  }

  private Command run(String... arguments) {
    return Command.on(project, db.host(), arguments);
  }
}
