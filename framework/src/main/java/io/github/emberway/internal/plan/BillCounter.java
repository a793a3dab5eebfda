package io.github.emberway.internal.plan;

import com.google.firestore.v1.Document;
import com.google.firestore.v1.RunQueryRequest;
import com.google.firestore.v1.StructuredQuery;
import com.google.firestore.v1.Write;
import io.github.emberway.internal.admin.DatabaseAdmin;
import io.github.emberway.internal.index.Index;
import io.github.emberway.internal.planreport.Bill;
import io.github.emberway.internal.rpc.RpcClient;
import io.github.emberway.internal.sandbox.TrafficListener;
import io.github.emberway.internal.scan.FullScans;
import io.github.emberway.internal.scan.ScanCheck;
import io.github.emberway.internal.session.Session;
import io.github.emberway.internal.step.Step;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.LongUnaryOperator;
import org.jspecify.annotations.Nullable;

/** Counts what one client of a plan's sandbox would be billed. Thread-safe. */
class BillCounter implements TrafficListener {
  private final LongAdder reads = new LongAdder();
  private final LongAdder writes = new LongAdder();
  private final LongAdder deletes = new LongAdder();
  private final Set<String> missingIndexes = ConcurrentHashMap.newKeySet();
  private final RpcClient real;
  private final DatabaseAdmin admin;
  private final Bill.Prices prices;
  private final @Nullable UnitCounter units;

  /** {@code admin} has the indexes as the plan has left them. */
  BillCounter(Session real, DatabaseAdmin admin) {
    this.admin = admin;
    this.real = real.rpc();
    this.prices = Bill.Prices.of(real.settings(), admin.isEnterprise());
    this.units = admin.isEnterprise() ? new UnitCounter(admin) : null;
  }

  @Override
  public void fetched(Document document) {
    if (units != null) {
      units.fetched(document);
    }
  }

  @Override
  public void counted(long documents) {
    TrafficListener.super.counted(documents);
    if (units != null) {
      units.counted(documents);
    }
  }

  @Override
  public void read(long billed) {
    reads.add(billed);
  }

  @Override
  public void wrote(Document before, Document after, Write write) {
    (write.hasDelete() ? deletes : writes).increment();
    if (units != null) {
      units.wrote(before, after, write);
    }
  }

  @Override
  public boolean needsWholeDocuments() {
    return units != null;
  }

  @Override
  public void missingIndex(String detail) {
    missingIndexes.add(detail);
  }

  /** The bill since the last call. */
  Bill settle(LongUnaryOperator scale) {
    Bill bill =
        prices.of(
            scale.applyAsLong(reads.sumThenReset()),
            scale.applyAsLong(writes.sumThenReset()),
            scale.applyAsLong(deletes.sumThenReset()));
    return units == null
        ? bill
        : prices.inUnits(
            bill, scale.applyAsLong(units.takeRead()), scale.applyAsLong(units.takeWritten()));
  }

  /** What a step that finds so many documents pays for those that it passes over on Enterprise. */
  Bill scans(Step step, long found) {
    RunQueryRequest walk = ScanCheck.walkOf(step).orElse(null);
    if (units == null || walk == null) {
      return Bill.NONE;
    }
    StructuredQuery query = walk.getStructuredQuery();
    Index needed = Index.neededBy(query);
    if (admin.knownIndexes().ready(needed.collectionId()).stream()
        .anyMatch(index -> index.orders(query) && index.paths().containsAll(needed.paths()))) {
      return Bill.NONE;
    }
    long passes = FullScans.wouldScan(admin, query) ? 1 + found / step.tuning().batchSize() : 1;
    long size = FullScans.size(real, walk, Long.MAX_VALUE).orElse(found);
    return prices.inUnits(Bill.NONE, passes * units.scanOf(needed.collectionId(), size), 0);
  }

  /** The server's words on each missing index since the last call. */
  List<String> takeMissingIndexes() {
    List<String> details = missingIndexes.stream().sorted().toList();
    details.forEach(missingIndexes::remove);
    return details;
  }
}
