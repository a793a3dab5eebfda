package io.github.emberway.internal.command;

import io.github.emberway.internal.engine.StepRunner;
import io.github.emberway.internal.history.HistoryRecord;

/** Decides how a migration's steps are run: here, in a dry run, or on other machines. */
interface Driver {
  StepRunner begin(Session session, HistoryRecord record);
}
