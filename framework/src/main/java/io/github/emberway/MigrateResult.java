package io.github.emberway;

import java.util.List;
import java.util.Optional;

/** What {@link Emberway#migrate()} did. */
public interface MigrateResult extends Result {
  /** Returns the migrations that this run applied or finished, in order. */
  List<MigrationInfo> applied();

  /** Returns the highest version that is applied now. */
  Optional<String> version();
}
