package io.github.emberway.internal.history;

import com.google.firestore.v1.Document;
import com.google.protobuf.Timestamp;
import io.github.emberway.internal.steering.RunStatus;
import io.github.emberway.internal.value.StoredFields;
import io.github.emberway.internal.value.Values;
import io.github.emberway.internal.value.Writes;
import java.time.Instant;
import java.util.Objects;
import java.util.Optional;

/**
 * The runner that holds a lock.
 *
 * @param owner that of its lease
 * @param name its user and machine
 */
public record LockHolder(String owner, String name, RunStatus status) {
  /** Empty if the lock is absent, or had expired when it was read. */
  static Optional<LockHolder> of(Document lock, Timestamp readTime) {
    if (!Writes.exists(lock)) {
      return Optional.empty();
    }
    StoredFields stored = StoredFields.open(lock);
    Instant expiry = Values.instant(lock.getUpdateTime()).plusMillis(stored.number("leaseMillis"));
    return Values.instant(readTime).isBefore(expiry)
        ? Optional.of(
            new LockHolder(
                stored.text("owner"),
                Objects.toString(stored.optionalText("holder"), "unknown"),
                RunStatus.in(stored)))
        : Optional.empty();
  }

  public boolean isPaused() {
    return !status.heldFor().isEmpty();
  }
}
