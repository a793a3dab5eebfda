package io.github.emberway.internal.migration;

import com.google.common.collect.Sets;
import io.github.emberway.traverse.Migrator;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;

/**
 * Notices a migrator on which the code calls no operation, and a copy that {@code withPredicate} or
 * the like returns and that the code drops. Thread-safe.
 */
final class UnusedMigrators {
  private final IdentityHashMap<Migrator, Migrator> originals = new IdentityHashMap<>();
  private final IdentityHashMap<Migrator, List<Migrator>> newCopies = new IdentityHashMap<>();
  private final Set<Migrator> given = Sets.newIdentityHashSet();
  private final Set<Migrator> used = Sets.newIdentityHashSet();

  /** Copies whose original, or another copy of that, has run since they were made. */
  private final Set<Migrator> passedOver = Sets.newIdentityHashSet();

  synchronized void gave(Migrator migrator) {
    given.add(migrator);
  }

  synchronized void copied(Migrator original, Migrator copy) {
    originals.put(copy, original);
    newCopies.computeIfAbsent(original, key -> new ArrayList<>()).add(copy);
  }

  synchronized void ran(Migrator migrator) {
    for (Migrator one = migrator; one != null; one = originals.get(one)) {
      used.add(one);
      passedOver.addAll(newCopies.getOrDefault(one, List.of()));
      newCopies.remove(one);
    }
  }

  synchronized boolean anyHasNoOperation() {
    return !used.containsAll(given);
  }

  synchronized boolean anyCopyIsDropped() {
    return !used.containsAll(passedOver);
  }
}
