package io.github.emberway.internal.command;

import com.google.common.util.concurrent.Uninterruptibles;
import io.github.emberway.BackgroundMigration;
import io.github.emberway.BatchInfo;
import io.github.emberway.EmberwayException;
import io.github.emberway.ErrorCode;
import io.github.emberway.MigrateResult;
import io.github.emberway.MigrationInfo;
import io.github.emberway.MigrationListener;
import io.github.emberway.internal.rpc.Threads;
import io.github.emberway.internal.settings.Settings;
import io.github.emberway.internal.text.LoggerNames;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs {@code migrate} on a thread of its own. */
public final class MigrateInBackground implements BackgroundMigration {
  private static final Logger LOG = LoggerFactory.getLogger(LoggerNames.EMBERWAY);

  private final CompletableFuture<MigrateResult> result = new CompletableFuture<>();
  private final LongAdder read = new LongAdder();
  private final LongAdder written = new LongAdder();
  private final Thread thread;
  private volatile @Nullable MigrationInfo current;

  private MigrateInBackground(Settings settings) {
    Migrate migrate = new Migrate(settings.withListeners(List.of(new Watcher())));
    this.thread = Threads.named("background").newThread(() -> run(migrate));
  }

  public static BackgroundMigration start(Settings settings) {
    MigrateInBackground background = new MigrateInBackground(settings);
    background.thread.start();
    return background;
  }

  @Override
  public CompletableFuture<MigrateResult> result() {
    return result.copy();
  }

  @Override
  public Optional<MigrationInfo> current() {
    return Optional.ofNullable(current);
  }

  @Override
  public long documentsRead() {
    return read.sum();
  }

  @Override
  public long documentsWritten() {
    return written.sum();
  }

  @Override
  public void stop() {
    thread.interrupt();
    // From a listener, waiting would be waiting for oneself.
    if (!Threads.isOurs(Thread.currentThread())) {
      Uninterruptibles.joinUninterruptibly(thread);
    }
  }

  private void run(Migrate migrate) {
    try {
      result.complete(ResultLog.logged(migrate.runInBackground()));
    } catch (RuntimeException | Error e) {
      current = null;
      boolean asked =
          e instanceof EmberwayException failure && failure.code() == ErrorCode.INTERRUPTED;
      if (asked) {
        LOG.info("{}", e.getMessage());
      } else {
        LOG.error(
            "The background migration failed. {}",
            e instanceof EmberwayException ? e.getMessage() : e.toString());
      }
      result.completeExceptionally(e);
    }
  }

  private final class Watcher implements MigrationListener {
    @Override
    public void beforeMigration(MigrationInfo migration) {
      current = migration;
    }

    @Override
    public void afterMigration(MigrationInfo migration) {
      current = null;
    }

    @Override
    public void afterBatch(BatchInfo batch) {
      read.add(batch.documentsRead());
      written.add(batch.documentsWritten());
    }
  }
}
