package io.github.emberway;

import java.util.List;

/** What {@link Emberway#validate()} found, when nothing was wrong. */
public interface ValidateResult extends Result {
  /**
   * Returns the migrations that {@code migrate} would start or resume. Empty with {@code offline}.
   */
  List<MigrationInfo> pending();
}
