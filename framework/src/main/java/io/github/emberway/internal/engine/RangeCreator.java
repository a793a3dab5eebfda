package io.github.emberway.internal.engine;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import com.google.common.hash.Hashing;
import com.google.firestore.v1.Document;
import com.google.firestore.v1.RunQueryRequest;
import com.google.firestore.v1.Value;
import com.google.firestore.v1.Write;
import com.google.protobuf.ByteString;
import com.google.protobuf.Timestamp;
import io.github.emberway.internal.progress.Checkpoint;
import io.github.emberway.internal.progress.ProgressStore;
import io.github.emberway.internal.progress.SavedStep;
import io.github.emberway.internal.rpc.Pager;
import io.github.emberway.internal.rpc.Queries;
import io.github.emberway.internal.rpc.RpcClient;
import io.github.emberway.internal.rpc.RpcException;
import io.github.emberway.internal.scan.NameOrderQueries;
import io.github.emberway.internal.step.Counts;
import io.github.emberway.internal.step.Editor;
import io.github.emberway.internal.step.Selection;
import io.github.emberway.internal.step.Step;
import io.github.emberway.internal.value.NameOrder;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.Values;
import io.grpc.Status;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Begins a step by storing its ranges.
 *
 * <p>Most steps start as one range of names, which splits as it is worked. A query with a limit, or
 * one whose range filter picks few documents, has its documents listed first, as of one moment. The
 * list is what makes it safe to use an index on a field that the step changes.
 */
final class RangeCreator {
  private static final int PATHS_PER_RANGE = 1_000;
  private static final int BYTES_PER_RANGE = 500_000;

  /** Listing must end within the hour for which a past time can be read. */
  private static final long MOST_WORTH_LISTING = 1_000_000;

  private final Engine engine;
  private final Step step;
  private final DocumentFinder source;
  private String token = ProgressStore.token();
  private int listedRanges;

  /** Sorted. A hash stands for a path, so that a million take 8 MB. */
  private long[] listedEarlier = {};

  RangeCreator(Engine engine, Step step, DocumentFinder source) {
    this.engine = engine;
    this.step = step;
    this.source = source;
  }

  SavedStep begin(int number) {
    List<Write> writes = new ArrayList<>();
    if (step.selection() instanceof Selection.Named named) {
      Lists.partition(named.names(), PATHS_PER_RANGE).forEach(this::store);
    } else if (step.selection() instanceof Selection.InParts parts) {
      storeParts(parts.sizes());
    } else if (step.selection() instanceof Selection.Rows rows) {
      Map<String, Integer> sizes = new LinkedHashMap<>();
      rows.sizes().forEach(size -> sizes.put(Integer.toString(sizes.size()), size));
      storeParts(sizes);
    } else if (!list(((Selection.Matching) step.selection()).query())) {
      List<String> bounds = source.bounds();
      writes.add(
          Checkpoint.start(
                  engine.progressStore().newRangeName(token),
                  bounds.get(0),
                  bounds.get(1),
                  false,
                  engine.guardedWriter().owner())
              .create(Map.of()));
    }
    SavedStep saved =
        new SavedStep(
            number,
            step.fingerprint(),
            token,
            false,
            Counts.NONE,
            0,
            Instant.EPOCH,
            Instant.EPOCH,
            step.editor().ownWrites().digest(),
            null);
    writes.add(engine.progressStore().save(saved));
    engine.guardedWriter().commit(writes);
    // Only a step that may meet its own writes needs to know the server's time of its start.
    return step.editor().createsDocuments()
            || step.editor().trees() != Editor.Trees.NONE
            || step.editor().ownWrites().mayBeSeen()
        ? SavedStep.from(engine.rpc().get(engine.progressStore().stepName(number)).last())
        : saved;
  }

  /**
   * For a step that resumes and has listed its documents only to save reads: adds those that have
   * come to match since, as by a correction after its failure. It has never visited any of them.
   */
  void addLateMatches(SavedStep saved) {
    if (!(step.selection() instanceof Selection.Matching matching)
        || NameOrderQueries.isCut(matching.query())
        || !NameOrderQueries.widens(matching.query())) {
      return;
    }
    List<Checkpoint> ranges = engine.progressStore().claim(engine.guardedWriter(), saved);
    if (ranges.stream().allMatch(Checkpoint::listed)) {
      token = saved.token();
      listedRanges = ranges.size();
      listedEarlier =
          ranges.stream()
              .flatMap(range -> source.listing(range).list(Checkpoint.PATHS).stream())
              .mapToLong(path -> hash(path.getStringValue()))
              .sorted()
              .toArray();
      storeAll(matching.query());
    }
  }

  private static long hash(String path) {
    return Hashing.murmur3_128().hashUnencodedChars(path).asLong();
  }

  /**
   * Lists the query's documents if that is needed or pays, and returns whether it did. On
   * Enterprise each page of a list may scan the collection, so it never pays.
   */
  private boolean list(RunQueryRequest query) {
    if (NameOrderQueries.isCut(query)) {
      storeAll(query);
      return true;
    }
    try {
      if (NameOrderQueries.widens(query)
          && !engine.rpc().admin().isEnterprise()
          && paysToList(query)) {
        storeAll(query);
        return true;
      }
    } catch (RpcException e) {
      if (e.isMissingIndex()) {
        source.doWithoutIndex(query, e);
      }
      token = ProgressStore.token();
    }
    return false;
  }

  /** A listed document is billed twice, and the list itself costs a few calls. */
  private boolean paysToList(RunQueryRequest query) {
    long matching = engine.rpc().countNow(query, MOST_WORTH_LISTING);
    long breakEven = 2 * matching + PATHS_PER_RANGE;
    return matching < MOST_WORTH_LISTING
        && engine.rpc().countNow(source.scanAll(), breakEven) >= breakEven;
  }

  private void storeAll(RunQueryRequest query) {
    RpcClient rpc = engine.rpc();
    RunQueryRequest names = Queries.select(query, Set.of());
    Timestamp now = rpc.get(engine.progressStore().stepName(0)).readTime();
    int before = listedRanges;
    try {
      storePages(names.toBuilder().setReadTime(now).build());
    } catch (RpcException e) {
      if (e.code() != Status.Code.UNIMPLEMENTED || listedRanges > before) {
        throw e;
      }
      // The sandbox keeps no past, but its transactions last.
      ByteString snapshot = rpc.begin(true);
      try {
        storePages(names.toBuilder().setTransaction(snapshot).build());
      } finally {
        rpc.rollback(snapshot);
      }
    }
  }

  private void storePages(RunQueryRequest names) {
    Pager pager = new Pager(engine.rpc(), names);
    while (!pager.isDone()) {
      engine.stop().throwIfRequested();
      store(
          pager.next(PATHS_PER_RANGE, BYTES_PER_RANGE).documents().stream()
              .map(Document::getName)
              .filter(name -> Arrays.binarySearch(listedEarlier, hash(Names.relative(name))) < 0)
              .toList());
    }
  }

  private void store(List<String> names) {
    if (!names.isEmpty()) {
      boolean keepsOrder =
          step.selection() instanceof Selection.Matching matching
              && NameOrderQueries.isCut(matching.query());
      Stream<String> found = names.stream().map(Names::relative);
      List<String> paths = (keepsOrder ? found : found.sorted(NameOrder.STANDARD)).toList();
      engine
          .guardedWriter()
          .commit(List.of(listed(paths.size(), Map.of(Checkpoint.PATHS, Values.strings(paths)))));
    }
  }

  private void storeParts(Map<String, Integer> sizes) {
    for (List<String> keys : Iterables.partition(sizes.keySet(), ProgressStore.WRITES_PER_COMMIT)) {
      engine.stop().throwIfRequested();
      List<Write> writes = new ArrayList<>();
      for (String key : keys) {
        writes.add(listed(requireNonNull(sizes.get(key)), Map.of(Checkpoint.PART, Values.of(key))));
      }
      engine.guardedWriter().commitInParts(writes);
    }
  }

  /** Numbered, so that the ranges are started in the order in which they were stored. */
  private Write listed(int size, Map<String, Value> listing) {
    String name =
        engine.progressStore().rangeName(token, HexFormat.of().toHexDigits(listedRanges++));
    return Checkpoint.start(name, "", "", true, engine.guardedWriter().owner())
        .advanced("", false, Counts.NONE, size)
        .create(listing);
  }
}
