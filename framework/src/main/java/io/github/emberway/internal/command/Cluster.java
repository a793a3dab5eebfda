package io.github.emberway.internal.command;

import java.util.List;

/** Other machines. */
public interface Cluster {
  /**
   * Has {@link Assignment.Worker#work} called for each range, and returns or throws when that has
   * ended.
   */
  void run(Assignment assignment, List<String> ranges);
}
