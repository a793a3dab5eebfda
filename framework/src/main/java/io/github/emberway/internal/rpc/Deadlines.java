package io.github.emberway.internal.rpc;

import com.google.api.gax.rpc.ApiCallContext;
import java.time.Duration;
import java.util.function.BooleanSupplier;

/** How long calls to one database may take, and for how long they are tried again. Thread-safe. */
final class Deadlines {
  private static final Duration USUAL_RETRYING = Duration.ofSeconds(60);
  private static final Duration FIRST_RETRYING = Duration.ofSeconds(30);
  private static final Duration SHORT_RETRYING = Duration.ofSeconds(3);
  static final ApiCallContext USUAL_CALL = CallContexts.once(Duration.ofSeconds(60));
  private static final ApiCallContext SHORT_CALL = CallContexts.once(Duration.ofSeconds(10));

  private final BooleanSupplier isRealService;
  private volatile boolean reached;
  private volatile boolean hurried;

  Deadlines(BooleanSupplier isRealService) {
    this.isRealService = isRealService;
  }

  void databaseAnswered() {
    reached = true;
  }

  void hurry() {
    hurried = true;
  }

  /**
   * Whether the time for retries runs from the start of the first attempt, and not from its end.
   */
  boolean countFirstAttempt() {
    return !reached || hurried;
  }

  ApiCallContext forOneCall() {
    return hurried ? SHORT_CALL : USUAL_CALL;
  }

  /**
   * A database that has never answered may be misspelt, or this process may be starting cold. An
   * emulator to which nothing connects is not running.
   */
  Duration forRetrying(boolean unconnected) {
    if (hurried || (!reached && unconnected && !isRealService.getAsBoolean())) {
      return SHORT_RETRYING;
    }
    return reached ? USUAL_RETRYING : FIRST_RETRYING;
  }
}
