package io.github.emberway.endtoend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.github.emberway.ErrorCode;
import io.github.emberway.testing.FaultProxy;
import io.github.emberway.testing.Project;
import io.github.emberway.testing.TestDatabase;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class InterruptTest {
  private static final int COUNT = 2_000;

  @RegisterExtension
  final Project project = new Project().write("V1__add_one.yaml", Project.ADD_ONE);

  private final TestDatabase db = project.db();
  private final FaultProxy proxy = db.proxy();

  @Test
  void anInterruptFinishesTheCommitsUnderWayAndFreesTheLock() {
    db.loadCounters(COUNT);
    Thread runner = Thread.currentThread();
    AtomicBoolean first = new AtomicBoolean(true);
    proxy.onBatch(
        (request, forward) -> {
          if (first.getAndSet(false)) {
            runner.interrupt();
            await().until(() -> !runner.isInterrupted());
          }
          return forward.get();
        });

    Project.fails(
        ErrorCode.INTERRUPTED, project.configure(proxy).load()::migrate, "Run migrate again");

    assertThat(Thread.interrupted()).isTrue();
    assertThat(db.data("_migrations/_lock")).isNull();
    assertThat(db.data("_migrations/V1"))
        .containsEntry("state", "INTERRUPTED")
        .containsEntry("documentsWritten", 200L);
    project.emberway().migrate();
    db.assertEachGrewByOne(COUNT);
  }
}
