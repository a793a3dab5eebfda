package io.github.emberway.internal.migration;

import com.google.common.collect.Sets;
import io.github.emberway.traverse.Migrator;
import java.util.IdentityHashMap;
import java.util.Set;

/**
 * Notices code that calls {@code withPredicate} or the like, drops the copy that this returns, and
 * runs the original. Thread-safe.
 */
final class DiscardedCopies {
  private final IdentityHashMap<Migrator, Migrator> originals = new IdentityHashMap<>();
  private final Set<Migrator> used = Sets.newIdentityHashSet();

  /** Copies whose original has run since they were made. */
  private final Set<Migrator> passedOver = Sets.newIdentityHashSet();

  synchronized void copied(Migrator original, Migrator copy) {
    originals.put(copy, original);
  }

  synchronized void ran(Migrator migrator) {
    for (Migrator one = migrator; one != null; one = originals.get(one)) {
      used.add(one);
    }
    originals.forEach(
        (copy, original) -> {
          if (original.equals(migrator)) {
            passedOver.add(copy);
          }
        });
  }

  synchronized boolean any() {
    return !used.containsAll(passedOver);
  }
}
