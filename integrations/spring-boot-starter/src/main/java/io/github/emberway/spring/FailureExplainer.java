package io.github.emberway.spring;

import io.github.emberway.EmberwayException;
import org.springframework.boot.diagnostics.AbstractFailureAnalyzer;
import org.springframework.boot.diagnostics.FailureAnalysis;

/** Has Boot print Emberway's own message in place of a stack trace. */
final class FailureExplainer extends AbstractFailureAnalyzer<EmberwayException> {
  @Override
  protected FailureAnalysis analyze(Throwable root, EmberwayException cause) {
    return new FailureAnalysis(
        cause.getMessage(),
        "Deal with that and start again. To start without migrating, set emberway.mode=off.",
        cause);
  }
}
