package io.github.emberway.spring;

import static java.util.stream.Collectors.joining;

import io.github.emberway.BackgroundMigration;
import io.github.emberway.Emberway;
import io.github.emberway.EmberwayException;
import io.github.emberway.ErrorCode;
import io.github.emberway.PlanResult;
import io.github.emberway.Result;
import io.github.emberway.ValidateResult;
import io.github.emberway.internal.frontend.Messages;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.beans.factory.InitializingBean;

/** Does at startup what the mode says, and remembers how it went. */
final class Startup implements InitializingBean, DisposableBean {
  static final String BEAN_NAME = "emberwayStartup";

  private static final Logger LOG = LoggerFactory.getLogger(Emberway.class);

  /** What the health indicators of both Boot versions report. */
  record Report(boolean up, Map<String, Object> details) {}

  private final Mode mode;
  private final @Nullable Emberway emberway;
  private volatile @Nullable BackgroundMigration background;

  /** {@code emberway} is null when the mode is off. */
  Startup(Mode mode, @Nullable Emberway emberway) {
    this.mode = mode;
    this.emberway = emberway;
  }

  @Override
  public void afterPropertiesSet() {
    if (emberway != null && mode == Mode.BACKGROUND) {
      background = emberway.migrateInBackground();
    } else if (emberway != null) {
      Result result =
          mode == Mode.MIGRATE ? emberway.migrate() : nothingPending(emberway.validate());
      // A real run has logged its result already.
      if (mode != Mode.MIGRATE || result instanceof PlanResult) {
        result.toText().lines().forEach(LOG::info);
      }
    }
  }

  /** Runs before the client's bean is closed, since this bean depends on it. */
  @Override
  public void destroy() {
    Optional.ofNullable(background).ifPresent(BackgroundMigration::stop);
  }

  /** From memory, so that health checks cost no reads. Only a failed background run is down. */
  Report report() {
    Map<String, Object> details =
        new LinkedHashMap<>(Map.of("mode", mode.name().toLowerCase(Locale.ROOT)));
    BackgroundMigration run = background;
    if (run == null) {
      return new Report(true, details);
    }
    String state = "failed";
    try {
      state = run.result().thenApply(result -> "done").getNow("running");
    } catch (CompletionException e) {
      details.put(
          "error",
          e.getCause() instanceof EmberwayException known ? known.code().name() : "UNEXPECTED");
    }
    details.putAll(Map.of("state", state, "documentsWritten", run.documentsWritten()));
    run.current().ifPresent(migration -> details.put("migration", migration.script()));
    return new Report(!state.equals("failed"), details);
  }

  private static Result nothingPending(ValidateResult result) {
    if (!result.pending().isEmpty()) {
      throw new EmberwayException(
          ErrorCode.VALIDATION_FAILED,
          "emberway.mode is validate, and these have yet to run: "
              + result.pending().stream()
                  .map(one -> Messages.safe(one.script()))
                  .collect(joining(", "))
              + ". Run migrate, and start the application again.");
    }
    return result;
  }
}
