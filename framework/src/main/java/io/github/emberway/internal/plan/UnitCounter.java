package io.github.emberway.internal.plan;

import com.google.common.collect.ConcurrentHashMultiset;
import com.google.common.collect.Multiset;
import com.google.firestore.v1.Document;
import com.google.firestore.v1.Write;
import io.github.emberway.internal.admin.DatabaseAdmin;
import io.github.emberway.internal.index.Index;
import io.github.emberway.internal.sandbox.TrafficListener;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Fields;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.StorageSize;
import io.github.emberway.internal.value.Writes;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;

/**
 * Counts the units by which the Enterprise edition bills: 4 KiB read, and 1 KiB written.
 * Thread-safe.
 */
final class UnitCounter implements TrafficListener {
  private static final int READ_BYTES = 4 << 10;
  private static final int WRITE_BYTES = 1 << 10;
  private static final int BYTES_PER_COUNTED = 32;

  private final DatabaseAdmin admin;
  private final LongAdder read = new LongAdder();
  private final LongAdder written = new LongAdder();
  private final Multiset<String> fetched = ConcurrentHashMultiset.create();
  private final Map<String, Long> fetchedBytes = new ConcurrentHashMap<>();

  UnitCounter(DatabaseAdmin admin) {
    this.admin = admin;
  }

  @Override
  public void fetched(Document document) {
    long bytes = StorageSize.of(document);
    read.add(units(bytes, READ_BYTES));
    if (bytes > 0) {
      fetched.add(collectionId(document));
      fetchedBytes.merge(collectionId(document), bytes, Long::sum);
    }
  }

  @Override
  public void counted(long documents) {
    read.add(units(documents * BYTES_PER_COUNTED, READ_BYTES));
  }

  /** An index entry that goes and one that comes are each taken to be one unit. */
  @Override
  public void wrote(Document before, Document after, Write write) {
    written.add(units(Math.max(StorageSize.of(before), StorageSize.of(after)), WRITE_BYTES));
    for (Index index : admin.knownIndexes().ready(collectionId(before))) {
      if (Writes.exists(before) != Writes.exists(after)) {
        written.add(1);
      } else if (index.paths().stream()
          .map(FieldName::parse)
          .anyMatch(
              field -> !Objects.equals(Fields.get(before, field), Fields.get(after, field)))) {
        written.add(2);
      }
    }
  }

  /** What one pass over so many documents costs, going by those of their kind that were read. */
  long scanOf(String collectionId, long documents) {
    return units(
        documents
            * (fetchedBytes.getOrDefault(collectionId, 0L)
                / Math.max(1, fetched.count(collectionId))),
        READ_BYTES);
  }

  long takeRead() {
    return read.sumThenReset();
  }

  long takeWritten() {
    return written.sumThenReset();
  }

  private static long units(long bytes, int each) {
    return Math.max(1, (bytes + each - 1) / each);
  }

  private static String collectionId(Document document) {
    return Names.id(Names.parent(document.getName()));
  }
}
