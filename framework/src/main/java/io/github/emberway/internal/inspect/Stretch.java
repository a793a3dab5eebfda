package io.github.emberway.internal.inspect;

import com.google.firestore.v1.Document;
import com.google.firestore.v1.RunQueryRequest;
import io.github.emberway.internal.rpc.Queries;
import io.github.emberway.internal.rpc.RpcClient;
import io.github.emberway.internal.scan.RangeSplitter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Set;

/**
 * The names after one and up to another, where an empty name is no bound.
 *
 * @param documents how many it holds, as far as they were counted
 */
record Stretch(String after, String through, long documents) {
  /** Counting costs a read for each 1,000, and a larger count may time out. */
  private static final long MOST_COUNTED = 2_000_000;

  RunQueryRequest in(RunQueryRequest query) {
    return Queries.between(query, after, through);
  }

  /**
   * Cuts it into up to this many, always the largest in two, so that a sample can take from each.
   */
  List<Stretch> cut(RpcClient rpc, RunQueryRequest query, int wanted) {
    PriorityQueue<Stretch> open =
        new PriorityQueue<>(
            Comparator.comparingLong(Stretch::documents)
                .reversed()
                .thenComparing(stretch -> stretch.after.length()));
    List<Stretch> done = new ArrayList<>();
    open.add(this);
    while (!open.isEmpty() && open.size() + done.size() < wanted) {
      Stretch largest = open.remove();
      List<Stretch> halves = largest.halves(rpc, query);
      open.addAll(halves);
      if (halves.isEmpty()) {
        done.add(largest);
      }
    }
    done.addAll(open);
    done.sort(Comparator.comparing(Stretch::after, rpc.nameOrder()));
    return done;
  }

  private List<Stretch> halves(RpcClient rpc, RunQueryRequest query) {
    List<Document> first =
        rpc.all(Queries.limit(Queries.select(in(query), Set.of()), 1)).documents();
    String middle = first.isEmpty() ? null : new RangeSplitter(rpc).find(in(query), first);
    if (middle == null) {
      return List.of();
    }
    long left =
        rpc.estimate(Queries.between(query, after, middle), MOST_COUNTED).orElse(MOST_COUNTED);
    if (left == MOST_COUNTED) {
      left = Math.max(left, documents / 2);
    }
    return List.of(
        new Stretch(after, middle, left),
        new Stretch(middle, through, Math.max(1, documents - left)));
  }
}
