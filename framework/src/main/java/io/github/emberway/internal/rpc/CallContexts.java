package io.github.emberway.internal.rpc;

import com.google.api.gax.grpc.GrpcCallContext;
import com.google.api.gax.retrying.RetrySettings;
import com.google.api.gax.rpc.ApiCallContext;
import java.time.Duration;
import java.util.Set;

/** Call options that turn the SDK's own retries off. */
final class CallContexts {
  private CallContexts() {}

  static ApiCallContext once(Duration timeout) {
    GrpcCallContext context = GrpcCallContext.createDefault().withRetryableCodes(Set.of());
    RetrySettings.Builder retries = RetrySettings.newBuilder();
    try {
      return context
          .withTimeoutDuration(timeout)
          .withRetrySettings(retries.setLogicalTimeout(timeout).setMaxAttempts(1).build());
    } catch (NoSuchMethodError e) {
      // Older SDKs take only the backport of java.time, which newer ones call obsolete.
      org.threeten.bp.Duration backported = org.threeten.bp.Duration.ofNanos(timeout.toNanos());
      return context
          .withTimeout(backported)
          .withRetrySettings(retries.setLogicalTimeout(backported).setMaxAttempts(1).build());
    }
  }
}
