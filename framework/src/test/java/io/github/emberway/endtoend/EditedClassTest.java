package io.github.emberway.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.emberway.Emberway;
import io.github.emberway.ErrorCode;
import io.github.emberway.MigrateResult;
import io.github.emberway.Migration;
import io.github.emberway.MigrationContext;
import io.github.emberway.scripted.V1__Scripted;
import io.github.emberway.testing.Jars;
import io.github.emberway.testing.Project;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A class fails at its last document, and is edited before it resumes. */
class EditedClassTest {
  @RegisterExtension final Project project = new Project();

  private record Flag(long above, String checksum) implements Migration {
    @Override
    public void migrate(MigrationContext context) {
      context
          .collection("p")
          .withName("flag")
          .withPredicate(p -> p.getLong("n") > above)
          .update(Map.of("big", true));
    }
  }

  private record Convert(String checksum) implements Migration {
    @Override
    public void migrate(MigrationContext context) {
      context
          .collection("p")
          .withName("prices")
          .updateWithDerivedData(p -> Map.of("n", p.getLong("n") * 100));
    }
  }

  private record CleanAndConvert(String checksum) implements Migration {
    @Override
    public void migrate(MigrationContext context) {
      context
          .collection("p")
          .withName("prices")
          .updateWithDerivedData(p -> Map.of("n", Long.valueOf(p.get("n").toString())));
      context
          .collection("p")
          .withName("cents")
          .updateWithDerivedData(p -> Map.of("n", p.getLong("n") * 100));
    }
  }

  private record Misspelt() implements Migration {
    @Override
    public void migrate(MigrationContext context) {
      context.collection("p").update(Map.of("plan", "fre"));
      throw new IllegalStateException();
    }
  }

  private record Rate(long rate, boolean fails) implements Migration {
    @Override
    public void migrate(MigrationContext context) {
      context.collection("p").update(Map.of("rate", rate));
      if (fails) {
        throw new IllegalStateException();
      }
    }
  }

  private record Corrected() implements Migration {
    @Override
    public void migrate(MigrationContext context) {
      context.collection("p").update(Map.of("plan", "free"));
    }
  }

  private static final class R__Seats implements Migration {
    @Override
    public void migrate(MigrationContext context) {
      context.collection("p").update(Map.of("seats", 10));
    }
  }

  @BeforeEach
  void given() {
    project.given("{p/a: {n: 5}, p/b: {n: '5'}}");
  }

  @Test
  void repairStartsAStepAgainThatHasWrittenNothing() {
    Project.fails(ErrorCode.DOCUMENT_FAILED, load(new Flag(1000, "1"))::migrate);
    project.applicationWrites("{p/b: {n: 5}}");
    Emberway edited = load(new Flag(1, "2"));

    assertThat(edited.repair().toText()).contains("had written nothing, and starts again");
    edited.migrate();

    project.assertContents("{p/a: {n: 5, big: true}, p/b: {n: 5, big: true}}");
  }

  @Test
  void aValueThatIsCorrectedTooLateIsWarnedOf() {
    Project.fails(ErrorCode.CALLBACK_FAILED, load(new Misspelt())::migrate);

    assertThat(load(new Corrected()).migrate().warnings())
        .singleElement()
        .asString()
        .contains("class has changed since step 1 began");
  }

  @ParameterizedTest
  @CsvSource({"5, 0", "6, 1"})
  void aValueFromElsewhereThatDiffersOnResumeIsWarnedOf(long rate, int count) {
    Project.fails(ErrorCode.CALLBACK_FAILED, load(new Rate(5, true))::migrate);

    assertThat(load(new Rate(rate, false)).migrate().warnings())
        .hasSize(count)
        .allMatch(one -> one.contains("a value, a class or a resource that it uses"));
  }

  @ParameterizedTest
  @CsvSource({"10, 0", "100, 1"})
  void anEditInAHelperClassIsWarnedOf(int factor, int count, @TempDir Path classes) {
    Project.fails(ErrorCode.DOCUMENT_FAILED, () -> migrateWithAHelper(10, classes));
    project.applicationWrites("{p/b: {n: 5}}");

    assertThat(migrateWithAHelper(factor, classes).warnings())
        .hasSize(count)
        .allMatch(one -> one.contains("a class or a resource that it uses"));
  }

  private MigrateResult migrateWithAHelper(int factor, Path classes) {
    try (URLClassLoader loader =
        new URLClassLoader(new URL[] {classes.toUri().toURL()}, getClass().getClassLoader())) {
      Jars.compile(
          classes,
          "V1__J",
          """
          package db.firestore;
          class V1__J implements io.github.emberway.Migration {
            public void migrate(io.github.emberway.MigrationContext c) {
              c.collection("p").withBatchSize(1).withConcurrency(1)
                  .updateWithDerivedData(p -> java.util.Map.of("n", Helper.of(p.getLong("n"))));
            }
          }
          class Helper { static long of(long n) { return n * %d; } }
          """
              .formatted(factor));
      return project.configure().classLoader(loader).locations("db/firestore").load().migrate();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Test
  void aRepeatableClassIsToldThatItNeedsAChecksum() {
    assertThat(project.configure().migrations(new R__Seats()).load().migrate().warnings())
        .singleElement()
        .asString()
        .contains("has no checksum");
  }

  @Test
  void aStepWithANameIsWarnedOfToo() {
    Project.fails(ErrorCode.DOCUMENT_FAILED, load(new Convert(null))::migrate);

    assertThat(load(new CleanAndConvert(null)).plan().warnings())
        .singleElement()
        .asString()
        .contains("class has changed since step 1 began", "a second time");
  }

  @Test
  void repairSaysWhatTheEditDoesNotReachAndThePlanFindsASecondConversion() {
    Project.fails(ErrorCode.DOCUMENT_FAILED, load(new Convert("1"))::migrate);
    Emberway edited = load(new CleanAndConvert("2"));

    assertThat(edited.repair().toText()).contains("does not reach the 1 document");
    assertThat(edited.plan().warnings())
        .anyMatch(one -> one.contains("had changed before its edit, such as p/a"));
  }

  private Emberway load(Migration migration) {
    return V1__Scripted.doing(project, migration).batchSize(1).concurrency(1).load();
  }
}
