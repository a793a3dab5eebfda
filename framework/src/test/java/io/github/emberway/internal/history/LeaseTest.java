package io.github.emberway.internal.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.util.concurrent.Uninterruptibles;
import io.github.emberway.BatchInfo;
import io.github.emberway.Emberway;
import io.github.emberway.ErrorCode;
import io.github.emberway.MigrateResult;
import io.github.emberway.MigrationInfo;
import io.github.emberway.MigrationListener;
import io.github.emberway.MigrationState;
import io.github.emberway.testing.FaultProxy;
import io.github.emberway.testing.Project;
import io.github.emberway.testing.TestDatabase;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class LeaseTest {
  @RegisterExtension
  final Project project = new Project().write("V1__add_one.yaml", Project.ADD_ONE);

  private final TestDatabase db = project.db();
  private final CountDownLatch working = new CountDownLatch(1);
  private final CountDownLatch carryOn = new CountDownLatch(1);

  @Test
  void isRenewedWhileItsHolderWorksAndOthersGiveUp() throws Exception {
    CompletableFuture<MigrateResult> holder = startHolder(Duration.ofSeconds(3));

    Project.fails(
        ErrorCode.LOCK_TIMEOUT,
        project.configure().lockWait(Duration.ofSeconds(4)).load()::migrate,
        "Gave up",
        System.getProperty("user.name"));

    MigrationInfo running = project.emberway().info().migrations().get(0);
    assertThat(running.state()).isEqualTo(MigrationState.RUNNING);
    assertThat(running.documentsWritten()).isEqualTo(200);
    carryOn.countDown();
    assertThat(holder.get().applied()).hasSize(1);
    db.assertEachGrewByOne(300);
  }

  @Test
  void theHistoryIsReadAgainUnderTheLease() {
    db.loadCounters(3);
    FaultProxy proxy = db.proxy();
    AtomicBoolean first = new AtomicBoolean(true);
    proxy.onCommit(
        (request, forward) -> {
          if (first.getAndSet(false)) {
            project.emberway().migrate();
          }
          return forward.get();
        });

    assertThat(project.configure(proxy).load().migrate().applied()).isEmpty();

    db.assertEachGrewByOne(3);
  }

  @Test
  void isReleasedOnlyByItsOwner() throws Exception {
    CompletableFuture<MigrateResult> holder = startHolder(Duration.ofSeconds(30));
    Map<String, Object> rival =
        Map.of("format", 1L, "owner", "rival", "holder", "rival", "leaseMillis", 1L, "beat", 1L);
    db.put("_migrations/_lock", rival);

    carryOn.countDown();

    assertThatThrownBy(holder::get).hasMessageContaining("Another runner took over");
    assertThat(db.data("_migrations/_lock")).isEqualTo(rival);
    assertThat(project.states()).containsExactly(MigrationState.INTERRUPTED);
  }

  private CompletableFuture<MigrateResult> startHolder(Duration lease) throws InterruptedException {
    db.loadCounters(300);
    Emberway emberway =
        project
            .configure()
            .lease(lease)
            .listeners(
                new MigrationListener() {
                  @Override
                  public void afterBatch(BatchInfo batch) {
                    working.countDown();
                    Uninterruptibles.awaitUninterruptibly(carryOn);
                  }
                })
            .load();
    CompletableFuture<MigrateResult> result =
        CompletableFuture.supplyAsync(emberway::migrate, task -> new Thread(task).start());
    working.await();
    return result;
  }
}
