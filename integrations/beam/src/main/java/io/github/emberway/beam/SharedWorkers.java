package io.github.emberway.beam;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import io.github.emberway.internal.cluster.StepAssignment;
import java.util.HashMap;
import java.util.Map;

/**
 * Gives all the threads of a process one worker for a step, so that they have one connection, and
 * ask once whether the job is paused. Beam has no place for that but a static field.
 */
final class SharedWorkers {
  private static final Map<StepAssignment, StepAssignment.Worker> OPEN = new HashMap<>();
  private static final Multiset<StepAssignment> USERS = HashMultiset.create();

  private SharedWorkers() {}

  static synchronized StepAssignment.Worker acquire(StepAssignment assignment) {
    StepAssignment.Worker worker = OPEN.computeIfAbsent(assignment, StepAssignment::open);
    USERS.add(assignment);
    return worker;
  }

  static synchronized void release(StepAssignment assignment) {
    if (USERS.remove(assignment, 1) == 1) {
      requireNonNull(OPEN.remove(assignment)).close();
    }
  }
}
