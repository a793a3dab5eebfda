package io.github.emberway;

import java.util.List;

/** What {@link Emberway#repair()} changed. */
public interface RepairResult extends Result {
  /** Returns a sentence for each change to the history. */
  List<String> changes();
}
