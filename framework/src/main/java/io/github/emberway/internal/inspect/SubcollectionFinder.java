package io.github.emberway.internal.inspect;

import com.google.common.collect.Comparators;
import io.github.emberway.internal.rpc.RpcClient;
import io.github.emberway.internal.rpc.Threads;
import io.github.emberway.internal.value.Names;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** Asks some of the documents that were read for their subcollections, at one read each. */
final class SubcollectionFinder {
  private static final int MOST_IDS = 200;

  /** {@code under} is how many of the documents that were asked have it. */
  record Subcollection(String id, long under, String example) {}

  private final int most;
  private final List<String> names = new ArrayList<>();

  /** Seeded, so that the same data gives the same report. */
  private final Random random = new Random(0);

  private long offered;

  SubcollectionFinder(boolean isBilled) {
    this.most = isBilled ? 200 : 1_000;
  }

  /** Each has the same chance to be kept. */
  void offer(String name) {
    long place = offered++ < most ? names.size() : random.nextLong(offered);
    if (place == names.size() && place < most) {
      names.add(name);
    } else if (place < most) {
      names.set((int) place, name);
    }
  }

  int asked() {
    return names.size();
  }

  List<Subcollection> find(RpcClient rpc) {
    Map<String, Subcollection> found = new ConcurrentSkipListMap<>();
    ExecutorService pool = Executors.newFixedThreadPool(16, Threads.named("inspect"));
    try {
      Threads.runAll(
          pool,
          names,
          name ->
              rpc.collectionIds(name).stream()
                  .filter(id -> found.size() < MOST_IDS || found.containsKey(id))
                  .forEach(
                      id ->
                          found.merge(
                              id,
                              new Subcollection(id, 1, Names.relative(name) + "/" + id),
                              (a, b) ->
                                  new Subcollection(
                                      id,
                                      a.under + b.under,
                                      Comparators.min(a.example, b.example)))));
    } finally {
      Threads.finish(pool);
    }
    return List.copyOf(found.values());
  }
}
