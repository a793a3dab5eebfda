package io.github.emberway.internal.command;

import io.github.emberway.PlanResult;
import io.github.emberway.Result;
import io.github.emberway.internal.report.MigrationListText;
import io.github.emberway.internal.text.LoggerNames;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Logs what a run has done, since an application that calls Emberway need not look at the result.
 */
public final class ResultLog {
  private static final Logger LOG = LoggerFactory.getLogger(LoggerNames.EMBERWAY);

  private ResultLog() {}

  /** Returns the result. That of a dry run is not logged, since it shows stored values. */
  public static <T extends Result> T logged(T result) {
    if (!(result instanceof PlanResult)) {
      result
          .toText()
          .lines()
          .forEach(
              line -> {
                if (line.startsWith(MigrationListText.WARNING)) {
                  LOG.warn("{}", line.substring(MigrationListText.WARNING.length()));
                } else {
                  LOG.info("{}", line);
                }
              });
    }
    return result;
  }
}
