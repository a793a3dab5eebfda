package io.github.emberway.internal.cluster;

import java.util.List;

/** Other machines. */
public interface Cluster {
  /**
   * Has {@link StepAssignment.Worker#work} called for each range, and returns or throws when that
   * has ended.
   */
  void run(StepAssignment assignment, List<String> ranges);
}
