package io.github.emberway.internal.rpc;

import com.google.api.gax.rpc.ApiCallContext;
import java.time.Duration;

/** How long calls to one database may take, and for how long they are tried again. Thread-safe. */
final class Deadlines {
  private static final Duration USUAL_RETRYING = Duration.ofSeconds(60);
  private static final Duration SHORT_RETRYING = Duration.ofSeconds(3);
  static final ApiCallContext USUAL_CALL = CallContexts.once(Duration.ofSeconds(60));
  private static final ApiCallContext SHORT_CALL = CallContexts.once(Duration.ofSeconds(10));

  private volatile boolean reached;
  private volatile boolean hurried;

  void databaseAnswered() {
    reached = true;
  }

  void hurry() {
    hurried = true;
  }

  /** A database that has never answered is more likely misspelt than busy. */
  boolean areShort() {
    return !reached || hurried;
  }

  ApiCallContext forOneCall() {
    return areShort() ? SHORT_CALL : USUAL_CALL;
  }

  Duration forRetrying() {
    return areShort() ? SHORT_RETRYING : USUAL_RETRYING;
  }
}
