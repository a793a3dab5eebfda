package io.github.emberway.internal.rpc;

import com.google.common.util.concurrent.Uninterruptibles;
import io.github.emberway.EmberwayException;
import io.github.emberway.ErrorCode;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Turns SIGTERM and Ctrl-C into a request to stop, and holds the JVM's exit until this is closed.
 */
public final class ShutdownHook implements AutoCloseable {
  /** Under the 30 seconds that Kubernetes gives a process. After that, the lease simply expires. */
  private static final Duration GRACE = Duration.ofSeconds(25);

  private static final Logger LOG = LoggerFactory.getLogger(ShutdownHook.class);

  private final CountDownLatch closed = new CountDownLatch(1);
  private final Thread hook;

  public ShutdownHook(StopRequest stop) {
    EmberwayException reason =
        new EmberwayException(
            ErrorCode.INTERRUPTED, "Stopped, because the process is shutting down.");
    hook =
        new Thread(
            () -> {
              LOG.warn(
                  "Shutting down: finishing the commits under way. The next run carries on from"
                      + " there.");
              stop.request(reason);
              if (!Uninterruptibles.awaitUninterruptibly(closed, GRACE)) {
                LOG.warn(
                    "The run did not stop in time. Its lock frees itself when the lease expires.");
              }
            },
            "emberway-shutdown");
    try {
      Runtime.getRuntime().addShutdownHook(hook);
    } catch (IllegalStateException alreadyShuttingDown) {
      throw reason;
    }
  }

  @Override
  public void close() {
    closed.countDown();
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException alreadyShuttingDown) {
      // The hook is running, and has just been let go.
    }
  }
}
