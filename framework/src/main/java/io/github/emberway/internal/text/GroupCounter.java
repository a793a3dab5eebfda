package io.github.emberway.internal.text;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;

/** Counts things by a key, with a few examples of each, in bounded memory. Not thread-safe. */
public final class GroupCounter<T> {
  /** {@code examples} are those with the first paths, so that they do not depend on timing. */
  public record Group<T>(String key, long count, List<T> examples) {}

  private final int mostKeys;
  private final int mostExamples;
  private final Map<String, Long> counts = new HashMap<>();
  private final Map<String, TreeMap<String, T>> examples = new HashMap<>();
  private long overflow;

  public GroupCounter(int mostKeys, int mostExamples) {
    this.mostKeys = mostKeys;
    this.mostExamples = mostExamples;
  }

  public void add(String key, String path, Supplier<T> example) {
    if (counts.size() >= mostKeys && !counts.containsKey(key)) {
      overflow++;
      return;
    }
    counts.merge(key, 1L, Long::sum);
    TreeMap<String, T> kept = examples.computeIfAbsent(key, unused -> new TreeMap<>());
    if (mostExamples > 0 && (kept.size() < mostExamples || path.compareTo(kept.lastKey()) < 0)) {
      kept.put(path, example.get());
      if (kept.size() > mostExamples) {
        kept.pollLastEntry();
      }
    }
  }

  /** How many things found no room for their key. */
  public long overflow() {
    return overflow;
  }

  /** The largest first. */
  public List<Group<T>> list() {
    return counts.entrySet().stream()
        .sorted(
            Map.Entry.<String, Long>comparingByValue()
                .reversed()
                .thenComparing(Map.Entry.comparingByKey()))
        .map(
            entry ->
                new Group<>(
                    entry.getKey(),
                    entry.getValue(),
                    List.copyOf(requireNonNull(examples.get(entry.getKey())).values())))
        .toList();
  }
}
