package io.github.emberway;

import java.util.List;
import java.util.Optional;

/** What {@link Emberway#info()} found. */
public interface InfoResult extends Result {
  /** Returns every migration in the files or the history: by version, then the repeatable ones. */
  List<MigrationInfo> migrations();

  /** Returns those that {@code migrate} would start or resume, in order. */
  List<MigrationInfo> pending();

  /** Returns the highest version that is applied. */
  Optional<String> version();

  /** Returns the pause, the throttle, and the speed of a run that is under way. */
  RunInfo run();
}
