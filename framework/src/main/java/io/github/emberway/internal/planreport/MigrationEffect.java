package io.github.emberway.internal.planreport;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What one migration would do. The names of the components are the keys of the JSON.
 *
 * @param checksum for a Java class that declares none, a digest of its bytecode
 * @param error why the real run would stop in it outside any step, or null
 */
public record MigrationEffect(
    String id,
    @Nullable String version,
    String script,
    String description,
    String checksum,
    boolean reversible,
    List<StepEffect> steps,
    @Nullable String error) {
  public Stream<String> errors() {
    return Stream.concat(steps.stream().map(StepEffect::error), Stream.of(error))
        .filter(Objects::nonNull);
  }
}
