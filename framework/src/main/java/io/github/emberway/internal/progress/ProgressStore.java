package io.github.emberway.internal.progress;

import com.google.firestore.v1.Document;
import com.google.firestore.v1.MapValue;
import com.google.firestore.v1.RunQueryRequest;
import com.google.firestore.v1.Value;
import com.google.firestore.v1.Write;
import io.github.emberway.internal.journal.Journal;
import io.github.emberway.internal.rpc.Pager;
import io.github.emberway.internal.rpc.Queries;
import io.github.emberway.internal.rpc.RpcClient;
import io.github.emberway.internal.step.Skip;
import io.github.emberway.internal.value.Digest;
import io.github.emberway.internal.value.Limits;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.StorageSize;
import io.github.emberway.internal.value.StoredFields;
import io.github.emberway.internal.value.Values;
import io.github.emberway.internal.value.Writes;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Predicate;

/**
 * Where one run keeps its steps and checkpoints: a subcollection whose ids are "RUN.KIND.REST".
 * Everything is found by a prefix of its id, so no index is needed.
 */
public final class ProgressStore {
  public static final String COLLECTION = "_emberway";
  public static final int WRITES_PER_COMMIT = 200;
  private static final int MOST_SKIPS_LISTED = 10_000;

  private final RpcClient rpc;
  private final String collection;
  private final String run;

  /**
   * The progress store under the document with the full name {@code parent}, which need not exist.
   */
  public ProgressStore(RpcClient rpc, String parent, String run) {
    this.rpc = rpc;
    this.collection = parent + "/" + COLLECTION;
    this.run = run;
  }

  /** A random id. */
  public static String token() {
    UUID random = UUID.randomUUID();
    return HexFormat.of()
        .toHexDigits(random.getMostSignificantBits() ^ random.getLeastSignificantBits());
  }

  /** The steps that have begun, in order, with the live counts of any that is unfinished. */
  public List<SavedStep> steps() {
    return rpc.all(prefixed(run + ".step.")).documents().stream()
        .map(SavedStep::from)
        .map(step -> step.done() ? step : step.withProgress(ranges(step), false))
        .sorted(Comparator.comparingInt(SavedStep::number))
        .toList();
  }

  /** The tries that had written when {@link #replace} made their steps start again. */
  public List<SavedStep> replacedSteps() {
    return rpc.all(prefixed(run + ".tried.")).documents().stream().map(SavedStep::from).toList();
  }

  /** {@code steps} are this progress store's. */
  public boolean hasWritten(List<SavedStep> steps) {
    return SavedStep.sum(steps).written() > 0 || !replacedSteps().isEmpty();
  }

  public List<Skip> skips(List<SavedStep> steps) {
    List<Skip> skips = new ArrayList<>();
    for (SavedStep step : steps) {
      Pager pager = new Pager(rpc, prefixed(run + ".skip." + step.token()));
      while (step.counts().skipped() > 0 && !pager.isDone() && skips.size() < MOST_SKIPS_LISTED) {
        for (Document document : pager.next(WRITES_PER_COMMIT, 1 << 20).documents()) {
          for (Value skip : StoredFields.open(document).list("skipped")) {
            MapValue fields = skip.getMapValue();
            String reason = fields.getFieldsOrDefault("reason", Values.NULL).getStringValue();
            skips.add(
                new Skip(
                    fields.getFieldsOrDefault("path", Values.NULL).getStringValue(),
                    reason,
                    reason,
                    true));
          }
        }
      }
    }
    return skips.stream()
        .sorted(Comparator.comparing(Skip::path))
        .limit(MOST_SKIPS_LISTED)
        .toList();
  }

  /** Keeps a set of one step's documents beside its journal, for undo to pass on. */
  public Write keep(KeptPaths kind, PathHashes paths) {
    Map<String, Value> fields = StoredFields.newFields();
    paths.storeIn(fields, "paths");
    return Writes.put(collection + "/" + run + kind.infix + token(), fields);
  }

  /** Those of all steps. One query. */
  public PathHashes kept(KeptPaths kind) {
    PathHashes all = new PathHashes();
    rpc.all(prefixed(run + kind.infix))
        .documents()
        .forEach(one -> all.addAll(PathHashes.from(StoredFields.open(one), "paths")));
    return all;
  }

  /** The id lies among those that {@link #tidy} deletes. */
  public Write keepWarnings(int step, List<String> warnings, List<String> drops) {
    return Writes.put(
        collection + "/" + run + ".noted." + token(), SavedWarnings.fields(step, warnings, drops));
  }

  /** Oldest first. One query. */
  public List<SavedWarnings> warnings() {
    return rpc.all(prefixed(run + ".noted.")).documents().stream()
        .map(SavedWarnings::from)
        .sorted(Comparator.comparing(SavedWarnings::time))
        .toList();
  }

  /** Shuts out every earlier runner: once this returns, none of their commits can land. */
  public void claim(GuardedWriter guardedWriter) {
    claim(guardedWriter, guardedWriter.owner(), run + ".range.");
  }

  public Write save(SavedStep step) {
    return Writes.put(stepName(step.number()), step.fields());
  }

  /** Makes a step start from its first document again. Its ranges must have been claimed. */
  public Write discard(SavedStep step) {
    return Writes.delete(stepName(step.number()));
  }

  /** Like {@link #discard}, and what the step has written stays known, for undo to find. */
  public List<Write> replace(SavedStep step) {
    return step.counts().written() == 0
        ? List.of(discard(step))
        : List.of(
            discard(step),
            Writes.put(collection + "/" + run + ".tried." + step.token(), step.ended().fields()));
  }

  /** Deletes what a finished run no longer needs. */
  public void tidy(GuardedWriter guardedWriter) {
    purge(rpc, guardedWriter, between(run + ".m", run + ".s"), name -> true);
  }

  /** Deletes what other runs have left under the same parent. */
  public void purgeOtherRuns(GuardedWriter guardedWriter) {
    purge(
        rpc,
        guardedWriter,
        Queries.collection(collection),
        name -> !Names.id(name).startsWith(run + "."));
  }

  /** Deletes every document of the collection with this full name. */
  public static void purgeAll(RpcClient rpc, String collection, GuardedWriter guardedWriter) {
    purge(rpc, guardedWriter, Queries.collection(collection), name -> true);
  }

  /** Deletes all of this run. */
  public void purge(GuardedWriter guardedWriter) {
    purge(rpc, guardedWriter, prefixed(run + "."), name -> true);
  }

  public Journal journal(SavedStep step) {
    return new Journal(rpc, collection + "/" + run + ".undo." + step.token());
  }

  public IndexLog indexLog() {
    return new IndexLog(rpc, collection + "/" + run + ".");
  }

  /** Deletes the journals of all the steps. */
  public void purgeJournals(GuardedWriter guardedWriter) {
    purge(rpc, guardedWriter, prefixed(run + ".undo."), name -> true);
  }

  /** Keeps this runner's own late commits from landing on the ranges that it leaves unfinished. */
  public List<Checkpoint> close(GuardedWriter guardedWriter, SavedStep step) {
    return claim(guardedWriter, "closed", run + ".range." + step.token());
  }

  /** Takes over a step's unfinished ranges, and returns all its ranges. */
  public List<Checkpoint> claim(GuardedWriter guardedWriter, SavedStep step) {
    return claim(guardedWriter, guardedWriter.owner(), run + ".range." + step.token());
  }

  /** Once this returns, no commit lands on the step's ranges until they are claimed again. */
  public void hold(GuardedWriter guardedWriter, SavedStep step) {
    claim(guardedWriter, Checkpoint.heldBy(guardedWriter.owner()), run + ".range." + step.token());
  }

  public List<Checkpoint> ranges(SavedStep step) {
    return ranges(run + ".range." + step.token());
  }

  /** What the machines that share a step have in common. It goes with the ranges. */
  public String sharedName(SavedStep step, String owner) {
    return collection + "/" + run + ".many." + step.token() + "." + owner;
  }

  public String stepName(int number) {
    return collection + "/" + run + ".step." + number;
  }

  public String newRangeName(String stepToken) {
    return rangeName(stepToken, token());
  }

  public String rangeName(String stepToken, String id) {
    return collection + "/" + run + ".range." + stepToken + "." + id;
  }

  /** The marker of a document that the step created within its own reach. */
  public String markerName(SavedStep step, String document) {
    return about(document, "made", step);
  }

  /** Where a document is kept as it was before the step. */
  public String oldValueName(SavedStep step, String document) {
    return about(document, "old", step);
  }

  /**
   * Says that the step has written a document which the lookups' queries with this key find, or
   * found.
   */
  public String queryMarkName(SavedStep step, String key, String document) {
    return about(document, "met." + key, step);
  }

  public RunQueryRequest queryMarks(SavedStep step, String key) {
    return prefixed(String.join(".", run, "met", key, step.token()));
  }

  public Write skipList(SavedStep step, List<Skip> skips) {
    Map<String, Value> fields = StoredFields.newFields();
    fields.put(
        "skipped",
        Values.array(
            skips.stream()
                .map(
                    skip ->
                        Values.map(
                            Map.of(
                                "path",
                                Values.of(skip.path()),
                                "reason",
                                Values.of(skip.reason()))))
                .toList()));
    return Writes.put(collection + "/" + run + ".skip." + step.token() + "." + token(), fields);
  }

  private String about(String document, String kind, SavedStep step) {
    return collection
        + "/"
        + String.join(".", run, kind, step.token(), Digest.of(Values.of(Names.relative(document))));
  }

  /** Lists again after claiming, because the former owner may have split a range in between. */
  private List<Checkpoint> claim(GuardedWriter guardedWriter, String owner, String prefix) {
    while (true) {
      List<Checkpoint> ranges = ranges(prefix);
      List<Write> claims =
          ranges.stream()
              .filter(range -> !range.done() && !range.owner().equals(owner))
              .map(range -> range.claim(owner))
              .toList();
      if (claims.isEmpty()) {
        return ranges;
      }
      guardedWriter.commitInParts(claims);
    }
  }

  /** One query, so that a split cannot show by halves. */
  private List<Checkpoint> ranges(String prefix) {
    return rpc.all(Queries.select(prefixed(prefix), Checkpoint.FIELDS)).documents().stream()
        .map(Checkpoint::from)
        .toList();
  }

  private static void purge(
      RpcClient rpc, GuardedWriter guardedWriter, RunQueryRequest query, Predicate<String> doomed) {
    // Read whole, at the same price, since a delete counts as much as what it removes.
    Pager pager = new Pager(rpc, query);
    List<Write> deletes = new ArrayList<>();
    long bytes = 0;
    while (!pager.isDone()) {
      for (Document document : pager.next(WRITES_PER_COMMIT, 1 << 21).documents()) {
        if (doomed.test(document.getName())) {
          Write delete = Writes.delete(document.getName());
          long more = StorageSize.ofWrite(delete, document, null, field -> false);
          if (bytes + more > Limits.SAFE_COMMIT_BYTES || deletes.size() == WRITES_PER_COMMIT) {
            guardedWriter.commitInParts(deletes);
            deletes.clear();
            bytes = 0;
          }
          deletes.add(delete);
          bytes += more;
        }
      }
    }
    guardedWriter.commitInParts(deletes);
  }

  private RunQueryRequest prefixed(String prefix) {
    return between(prefix, prefix + "~");
  }

  private RunQueryRequest between(String afterId, String throughId) {
    return Queries.between(
        Queries.collection(collection), collection + "/" + afterId, collection + "/" + throughId);
  }
}
