package io.github.emberway.internal.step;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Tells whether saved progress belongs to a step.
 *
 * @param shape a digest of its source, its operations and the fields that they write
 * @param meaning a digest of all that decides what it does
 * @param condition a digest of its `where`, which tells two steps of one shape apart after an edit.
 *     Empty if it is not known
 */
public record Fingerprint(String shape, String meaning, String condition) {
  public Fingerprint(String shape, String meaning) {
    this(shape, meaning, "");
  }

  /** The meaning covers the condition, which older progress does not have. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Fingerprint that
        && shape.equals(that.shape)
        && meaning.equals(that.meaning);
  }

  @Override
  public int hashCode() {
    return Objects.hash(shape, meaning);
  }
}
