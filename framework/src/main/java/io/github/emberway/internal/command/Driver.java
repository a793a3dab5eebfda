package io.github.emberway.internal.command;

import io.github.emberway.internal.engine.StepRunner;
import io.github.emberway.internal.history.HistoryRecord;
import io.github.emberway.internal.warning.Probe;

/** Decides how a migration's steps are run: here, in a dry run, or on other machines. */
interface Driver {
  StepRunner begin(Session session, HistoryRecord record);

  /** The reads behind warnings. */
  default Probe probe(Session session) {
    return new Probe(session.wire(), session.wire());
  }

  /** Hears of a warning about a step of the migration that began last. Its own code is step 0. */
  default void warn(int step, String warning) {}
}
