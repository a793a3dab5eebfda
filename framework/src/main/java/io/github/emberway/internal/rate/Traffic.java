package io.github.emberway.internal.rate;

import com.google.common.collect.Maps;
import com.google.firestore.v1.Document;
import io.github.emberway.internal.step.Change;
import io.github.emberway.internal.step.Selection;
import io.github.emberway.internal.value.Names;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongUnaryOperator;

/**
 * Documents read and written.
 *
 * @param byRamp the same, by the ramps that they count for. A collection has one for its writes,
 *     and one for its reads or writes, whichever are more. So writes earn the right to read fast,
 *     and reads do not earn the right to write fast
 */
public record Traffic(long read, long written, Map<String, Long> byRamp) {
  public static final Traffic NONE = new Traffic(0, 0, Map.of());

  /** Bounds the memory where each tenant has a collection of its own. The others share one ramp. */
  static final int MOST_RAMPS = 200;

  static final String OTHERS = "others";

  /** One batch, with its ramps. The first {@code read} documents may be known only in part. */
  public static Traffic of(
      Selection selection, long read, List<Document> documents, List<Change> changes) {
    String source = selection instanceof Selection.Matching matching ? matching.describe() : "";
    Map<String, Long> byRamp = new HashMap<>();
    if (!(selection instanceof Selection.Rows)) {
      documents.forEach(one -> add(byRamp, "all " + collection(one.getName(), source), 1));
      add(byRamp, "all " + source, read - documents.size());
    }
    Map<String, Long> writes = new HashMap<>();
    changes.forEach(one -> add(writes, collection(one.name(), source), 1));
    writes.forEach(
        (collection, count) -> {
          byRamp.put("writes " + collection, count);
          byRamp.merge("all " + collection, count, Math::max);
        });
    return new Traffic(read, changes.size(), byRamp);
  }

  public Traffic plus(Traffic more) {
    Map<String, Long> both = new HashMap<>(byRamp);
    more.byRamp.forEach((ramp, count) -> add(both, ramp, count));
    return new Traffic(read + more.read, written + more.written, both);
  }

  public Traffic scaled(LongUnaryOperator scale) {
    return new Traffic(
        scale.applyAsLong(read),
        scale.applyAsLong(written),
        Map.copyOf(Maps.transformValues(byRamp, scale::applyAsLong)));
  }

  /** The least time for the writes under a cap, of which 0 is none. */
  public double secondsUnder(int cap) {
    return cap == 0 ? 0 : (double) written / cap;
  }

  private static void add(Map<String, Long> counts, String key, long count) {
    if (count != 0) {
      counts.merge(
          counts.size() < MOST_RAMPS || counts.containsKey(key) ? key : OTHERS, count, Long::sum);
    }
  }

  /** Subcollections that differ only in their parents' ids are one, unless the step names one. */
  private static String collection(String name, String source) {
    String path = Names.relative(Names.parent(name));
    if (path.indexOf('/') < 0 || path.equals(source)) {
      return path;
    }
    List<String> parts = new ArrayList<>(Names.segments(path));
    for (int id = 1; id < parts.size(); id += 2) {
      parts.set(id, "*");
    }
    return String.join("/", parts);
  }
}
