package io.github.emberway.internal.plan;

import com.google.firestore.v1.Document;
import com.google.firestore.v1.Write;
import io.github.emberway.internal.sandbox.TrafficListener;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.LongUnaryOperator;

/** Counts what one client of a plan's sandbox would be billed. Thread-safe. */
class BillCounter implements TrafficListener {
  private final LongAdder reads = new LongAdder();
  private final LongAdder writes = new LongAdder();
  private final LongAdder deletes = new LongAdder();
  private final Set<String> missingIndexes = ConcurrentHashMap.newKeySet();

  @Override
  public void read(long billed) {
    reads.add(billed);
  }

  @Override
  public void wrote(Document before, Document after, Write write) {
    (write.hasDelete() ? deletes : writes).increment();
  }

  @Override
  public void missingIndex(String detail) {
    missingIndexes.add(detail);
  }

  /** The bill since the last call. */
  Bill settle(Bill.Prices prices, LongUnaryOperator scale) {
    return prices.of(
        scale.applyAsLong(reads.sumThenReset()),
        scale.applyAsLong(writes.sumThenReset()),
        scale.applyAsLong(deletes.sumThenReset()));
  }

  /** The server's words on each missing index since the last call. */
  List<String> takeMissingIndexes() {
    List<String> details = missingIndexes.stream().sorted().toList();
    details.forEach(missingIndexes::remove);
    return details;
  }
}
