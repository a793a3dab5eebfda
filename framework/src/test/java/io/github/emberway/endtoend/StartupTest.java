package io.github.emberway.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Stopwatch;
import io.github.emberway.ErrorCode;
import io.github.emberway.testing.FaultProxy;
import io.github.emberway.testing.Project;
import io.grpc.Status;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A start passes over the files that the history knows, and must not miss anything by that. */
class StartupTest {
  private static final String APPEND =
      "reversible: true\nsteps: [{collection: log, derive: {seen: doc.seen + '%s'}}]";

  @RegisterExtension final Project project = new Project();

  @BeforeEach
  void applyOne() {
    project.given("{log/a: {seen: ''}}");
    project.write("V1__one.yaml", APPEND.formatted("1")).emberway().migrate();
  }

  /** With another hash, every start would parse the files that earlier releases applied. */
  @Test
  void theStoredHashStaysAsItWasReleased() {
    project.emberway().undo();
    project.delete("V1__one.yaml");
    project
        .write(
            "V1__step.yaml",
            """
            description: Step 1
            steps:
              - collection: none
                where: has(doc.name)
                derive:
                  first: doc.name.split(' ')[0]
            """)
        .emberway()
        .migrate();

    assertThat(project.db().data("_migrations/V1"))
        .containsEntry("fileHash", "680f1019557254e1f43ac37aced34ecc");
  }

  @Test
  void anEditOfTheSameLengthIsNoticed() {
    project.write("V1__one.yaml", APPEND.formatted("7"));

    project.refuses(ErrorCode.VALIDATION_FAILED, project.emberway()::migrate, "has changed");
    project.refuses(ErrorCode.VALIDATION_FAILED, project.emberway()::validate, "has changed");
  }

  @Test
  void anAppliedFileThatIsNowBrokenIsRefused() {
    project.write("V1__one.yaml", "steps: [");

    project.refuses(ErrorCode.INVALID_MIGRATION, project.emberway()::migrate, "V1__one.yaml:1");
  }

  @Test
  void anOutageAfterTheFirstQueryIsWaitedOut() {
    project.write("V2__two.yaml", APPEND.formatted("2"));
    FaultProxy proxy = project.db().proxy();
    AtomicInteger calls = new AtomicInteger();
    Stopwatch outage = Stopwatch.createUnstarted();
    proxy.beforeEveryCall(
        request -> {
          int call = calls.incrementAndGet();
          if (call == 2) {
            outage.start();
          }
          // Longer than a database that has never answered is given.
          if (call > 1 && outage.elapsed().toSeconds() < 5) {
            throw FaultProxy.error(Status.UNAVAILABLE, "for now");
          }
        });

    project.configure(proxy).load().migrate();
    project.assertContents("{log/a: {seen: '12'}}");
  }

  @Test
  void aWrongLocationIsReportedEvenIfTheHistoryCannotBeRead() {
    project.db().put("_migrations/stray", Map.of("a", 1));

    project.refuses(ErrorCode.UNREADABLE_HISTORY, project.emberway()::migrate, "stray");
    project.refuses(
        ErrorCode.INVALID_MIGRATION,
        project.configure().locations("classpath:db/nowhere").load()::migrate,
        "db/nowhere");
  }
}
