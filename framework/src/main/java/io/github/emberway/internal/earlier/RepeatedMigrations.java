package io.github.emberway.internal.earlier;

import io.github.emberway.MigrationType;
import io.github.emberway.internal.history.HistoryRecord;
import io.github.emberway.internal.history.UsedParams;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** Knows the migrations whose steps run more than once. Not thread-safe. */
final class RepeatedMigrations {
  private static final String REPEATABLE =
      "A repeatable migration runs anew after each edit and each change of a param, so documents"
          + " are then changed twice. Make it a versioned migration, or let the step test and set a"
          + " marker such as v: 2.";

  private final Map<String, String> labelsByChecksum = new HashMap<>();

  /** With other params, the same file may be about other documents. */
  void applied(HistoryRecord record) {
    String checksum = record.identity().checksum();
    UsedParams params = record.params();
    if (checksum != null
        && record.identity().type() == MigrationType.YAML
        && (params == null || params.equals(UsedParams.NONE))) {
      labelsByChecksum.putIfAbsent(checksum, record.identity().label());
    }
  }

  /** The end of a warning. Empty if this is its only run. */
  Optional<String> why(HistoryRecord record) {
    return record.identity().version() == null
        ? Optional.of(REPEATABLE)
        : Optional.ofNullable(record.identity().checksum())
            .map(labelsByChecksum::get)
            .map(
                label ->
                    label
                        + " has the same content and is applied, so documents are changed twice.");
  }
}
