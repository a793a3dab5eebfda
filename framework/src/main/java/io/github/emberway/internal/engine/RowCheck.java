package io.github.emberway.internal.engine;

import com.google.common.base.Throwables;
import com.google.common.hash.Hashing;
import com.google.common.primitives.Longs;
import com.google.firestore.v1.Document;
import com.google.protobuf.ByteString;
import io.github.emberway.internal.rpc.Threads;
import io.github.emberway.internal.step.DocumentFailure;
import io.github.emberway.internal.step.Draft;
import io.github.emberway.internal.step.EditResult;
import io.github.emberway.internal.value.Names;
import io.github.emberway.traverse.OnConflict;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Edits every row of a file before the first write, and writes nothing. That finds the rows that
 * fail, and those that share a path, of which only the first may be written.
 */
final class RowCheck {
  private final StepRun run;
  private final boolean stopsAtFailure;

  /** For each target that may be shared, the name of the first row that writes it. */
  private final Map<String, String> firstRows = new HashMap<>();

  /** {@code fresh} says that no row has been done yet. */
  RowCheck(StepRun run, boolean fresh) {
    this.run = run;
    this.stopsAtFailure = fresh && !run.step().onError().skip();
  }

  /** Keeps eight bytes for each target, and looks closer only where two of those are equal. */
  void run(Executor workers, int parts) {
    long[][] hashes = new long[parts][];
    Map<Integer, BatchBuilder.Unmigratable> failures = new ConcurrentSkipListMap<>();
    AtomicInteger next = new AtomicInteger();
    // It is mostly computing, so more parts at once would only fill the memory.
    List<Integer> lanes =
        IntStream.range(0, Runtime.getRuntime().availableProcessors()).boxed().toList();
    Threads.runAll(
        workers,
        lanes,
        lane -> {
          for (int part; failures.isEmpty() && (part = next.getAndIncrement()) < parts; ) {
            LongStream.Builder found = LongStream.builder();
            try {
              edit(part, edit -> edit.copies().forEach(copy -> found.add(hash(copy))));
            } catch (BatchBuilder.Unmigratable failure) {
              failures.put(part, failure);
            }
            hashes[part] = found.build().toArray();
          }
        });
    failures.values().stream().findFirst().ifPresent(Throwables::throwIfUnchecked);
    long[] all = Longs.concat(hashes);
    Arrays.sort(all);
    long[] repeated =
        IntStream.range(1, all.length)
            .filter(i -> all[i] == all[i - 1])
            .mapToLong(i -> all[i])
            .toArray();
    for (int part = 0; part < parts; part++) {
      if (LongStream.of(hashes[part]).anyMatch(hash -> Arrays.binarySearch(repeated, hash) >= 0)) {
        edit(part, edit -> noteFirst(edit, repeated));
      }
    }
  }

  /** Fails a row that writes to an earlier row's path, or under `keep` leaves that document out. */
  EditResult applyTo(EditResult verdict) {
    return firstRows.isEmpty() || !(verdict instanceof Draft draft)
        ? verdict
        : withoutRepeats(draft);
  }

  private void noteFirst(Edit edit, long[] repeated) {
    edit.copies().stream()
        .filter(copy -> Arrays.binarySearch(repeated, hash(copy)) >= 0)
        .forEach(copy -> firstRows.putIfAbsent(copy.name(), edit.document().getName()));
    if (stopsAtFailure && edit.verdict() instanceof Draft draft) {
      try {
        withoutRepeats(draft);
      } catch (DocumentFailure failure) {
        throw new BatchBuilder.Unmigratable(edit.document(), failure);
      }
    }
  }

  private Draft withoutRepeats(Draft draft) {
    String row = draft.read().getName();
    List<Draft.Copy> own = new ArrayList<>();
    for (Draft.Copy copy : draft.copies()) {
      String earlier = firstRows.getOrDefault(copy.name(), row);
      if (earlier.equals(row)) {
        own.add(copy);
      } else if (copy.onConflict() != OnConflict.KEEP) {
        throw new DocumentFailure(
            run.step().label(),
            "write from",
            "an earlier row has the same path, and onConflict is not `keep`",
            " (the path is "
                + Names.relative(copy.name())
                + ", and that row is "
                + Names.relative(earlier)
                + ")",
            null);
      }
    }
    return draft.withCopies(own);
  }

  private void edit(int part, Consumer<Edit> each) {
    List<Document> rows = run.rows(part);
    int size = rows.size();
    for (int done = 0; done < rows.size(); ) {
      run.throwIfStopped();
      List<Edit> edits =
          new PageEditor(run, run.step().editor(), TreePage.NONE, ByteString.EMPTY)
              .of(rows.subList(done, Math.min(rows.size(), done + size)));
      done += edits.size();
      size = edits.size() < size ? edits.size() : 2 * size;
      for (Edit edit : edits) {
        if (stopsAtFailure && edit.failure() != null) {
          throw new BatchBuilder.Unmigratable(edit.document(), edit.failure());
        }
        each.accept(edit);
      }
    }
  }

  private static long hash(Draft.Copy copy) {
    return Hashing.murmur3_128().hashUnencodedChars(copy.name()).asLong();
  }
}
