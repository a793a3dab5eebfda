package io.github.emberway.internal.steering;

import io.github.emberway.internal.rpc.RpcException;
import io.github.emberway.internal.rpc.StopRequest;
import io.github.emberway.internal.rpc.Threads;
import java.time.Duration;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads the {@link Controls} on a thread of its own, for as long as it is open. */
public final class ControlPoller implements AutoCloseable {
  /** Leaves time to obey within five seconds, and costs half a read a second. */
  public static final Duration PERIOD = Duration.ofSeconds(2);

  private static final Logger LOG = LoggerFactory.getLogger(ControlPoller.class);

  private final ScheduledExecutorService thread =
      Executors.newSingleThreadScheduledExecutor(Threads.named("control"));

  /** The first read comes after one period. What is not the database's fault stops the run. */
  @SuppressWarnings("FutureReturnValueIgnored") // The task reports its own failures.
  public ControlPoller(ControlStore store, StopRequest stop, Consumer<Controls> obey) {
    thread.scheduleWithFixedDelay(
        () -> {
          try {
            obey.accept(store.read());
          } catch (RpcException e) {
            LOG.debug("The run goes on as it was last told: {}", e.detail());
          } catch (RuntimeException e) {
            stop.request(e);
          }
        },
        PERIOD.toMillis(),
        PERIOD.toMillis(),
        TimeUnit.MILLISECONDS);
  }

  /** Does not wait for a read that is under way, which may take a minute in an outage. */
  @Override
  public void close() {
    thread.shutdown();
  }
}
