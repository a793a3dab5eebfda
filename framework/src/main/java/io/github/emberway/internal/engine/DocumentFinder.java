package io.github.emberway.internal.engine;

import static java.util.Objects.requireNonNull;

import com.google.firestore.v1.Document;
import com.google.firestore.v1.RunQueryRequest;
import com.google.firestore.v1.StructuredQuery;
import com.google.protobuf.ByteString;
import io.github.emberway.internal.index.Index;
import io.github.emberway.internal.progress.Checkpoint;
import io.github.emberway.internal.progress.ProgressStore;
import io.github.emberway.internal.rpc.NamedReader;
import io.github.emberway.internal.rpc.Page;
import io.github.emberway.internal.rpc.PageSizer;
import io.github.emberway.internal.rpc.Pager;
import io.github.emberway.internal.rpc.Queries;
import io.github.emberway.internal.rpc.RpcClient;
import io.github.emberway.internal.rpc.RpcException;
import io.github.emberway.internal.scan.NameBounds;
import io.github.emberway.internal.scan.NameOrderQueries;
import io.github.emberway.internal.step.Editor;
import io.github.emberway.internal.step.Selection;
import io.github.emberway.internal.step.Step;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.QueryRules;
import io.github.emberway.internal.value.StoredFields;
import io.github.emberway.internal.value.Writes;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds a step's documents, in the order of their names. A walk in the order of a field would meet
 * a document again once the step had changed that field.
 */
public final class DocumentFinder {
  private final RpcClient rpc;
  private final Step step;
  private final String history;
  private final Selection.@Nullable Matching matching;
  private final @Nullable QueryRules rules;

  private final boolean walksTrees;

  /** The collection below which a walk of many collections stays. */
  private final @Nullable String parents;

  private final @Nullable Set<FieldName> fields;
  private final PageSizer sizer = new PageSizer();
  private final NamedReader named;
  private final Consumer<String> warn;
  private final AtomicBoolean warned = new AtomicBoolean();
  private volatile @Nullable RunQueryRequest scan;

  /** {@code history} is the full name of the collection that no step may see. */
  public DocumentFinder(RpcClient rpc, Step step, String history) {
    this(rpc, step, history, warning -> {});
  }

  /** {@code warn} hears of an index that the step does without. */
  public DocumentFinder(RpcClient rpc, Step step, String history, Consumer<String> warn) {
    this.warn = warn;
    this.rpc = rpc;
    this.step = step;
    this.history = history;
    this.matching = step.selection() instanceof Selection.Matching one ? one : null;
    RunQueryRequest query = matching == null ? null : matching.query();
    List<String> pattern = matching == null ? List.of() : matching.pattern();
    this.walksTrees = matching != null && step.editor().trees() == Editor.Trees.ALL;
    this.parents =
        pattern.contains("*")
            ? String.join("/", pattern.subList(0, pattern.indexOf("*")))
            : matching != null && walksTrees && matching.isOneCollection()
                ? matching.describe()
                : null;
    this.rules = query == null ? null : new QueryRules(query.getStructuredQuery(), rpc.nameOrder());
    this.scan =
        query == null
            ? null
            : walksTrees ? Queries.group(query.getParent(), "") : NameOrderQueries.byName(query);
    // An old value is kept whole.
    Set<FieldName> reads = step.editor().ownWrites().mayBeSeen() ? null : step.reads();
    this.fields =
        reads == null
            ? null
            : Stream.concat(
                    reads.stream(), rules == null ? Stream.empty() : rules.fields().stream())
                .map(FieldName::top)
                .collect(Collectors.toUnmodifiableSet());
    this.named = new NamedReader(rpc, fields);
  }

  /** A range that covers every document: the path that it starts after, and the one it ends at. */
  List<String> bounds() {
    return parents == null
        ? List.of("", "")
        : List.of(NameBounds.before(parents), NameBounds.after(parents));
  }

  /** What is left of a range. */
  RunQueryRequest scan(Checkpoint range) {
    boolean untouched = parents != null && range.counts().read() == 0;
    return scan(
        untouched ? NameBounds.corrected(range.after(), requireNonNull(parents)) : range.after(),
        range.through());
  }

  /** The query for the documents after one path and up to another. An empty path is no bound. */
  private RunQueryRequest scan(String after, String through) {
    return Queries.between(requireNonNull(scan), bound(after), bound(through));
  }

  private String bound(String path) {
    String name = path.isEmpty() ? "" : rpc.name(path);
    return walksTrees && !name.isEmpty() && reaches(name) ? NameBounds.endOfTree(name) : name;
  }

  /**
   * Whether what it finds are the rows of a file, which are never read from the database or
   * written.
   */
  boolean isOfRows() {
    return step.selection() instanceof Selection.Rows;
  }

  /** Whether its query returns all that lies below its documents too. */
  boolean walksTrees() {
    return walksTrees;
  }

  /** The full name of the root above this document in such a walk, or else its own. */
  String treeOf(String name) {
    return walksTrees && !isHistory(name)
        ? Objects.requireNonNullElse(step.selection().rootOf(name), name)
        : name;
  }

  public RunQueryRequest scanAll() {
    return scan(bounds().get(0), bounds().get(1));
  }

  /** The next documents of a range. The page is complete if it reaches the end of the range. */
  Page read(Checkpoint range, int size, long maxBytes) {
    RunQueryRequest query = scan(range);
    try {
      return new Pager(rpc, Queries.select(query, fields), sizer).next(size, maxBytes);
    } catch (RpcException e) {
      if (!e.isMissingIndex() || !query.getStructuredQuery().hasWhere()) {
        throw e;
      }
      if (parents == null) {
        throw e.withDetail(describeIndex(query, e));
      }
      // A path with a `*` is sent as a query on the group, which its author never asked for.
      scan = Queries.edit(requireNonNull(scan), StructuredQuery.Builder::clearWhere);
      doWithoutIndex(query, e);
      return read(range, size, maxBytes);
    }
  }

  void doWithoutIndex(RunQueryRequest query, RpcException failure) {
    if (!warned.getAndSet(true)) {
      warn.accept(
          "No index serves its query, so it reads more documents than it needs, and tests them"
              + " here. "
              + describeIndex(query, failure));
    }
  }

  Step step() {
    return step;
  }

  /** The first of these documents, in the same order. The page is complete if it has them all. */
  Page read(List<String> paths, int size, long maxBytes, ByteString transaction) {
    List<String> names = paths.stream().limit(size).map(rpc::name).toList();
    Page page = named.read(names, transaction, maxBytes);
    return new Page(page.documents(), page.readTime(), page.documents().size() == paths.size());
  }

  /** What is stored with a listed range: its paths, or the key of its part. */
  StoredFields listing(Checkpoint range) {
    Document document = rpc.get(range.name()).last();
    if (!Writes.exists(document)) {
      throw Engine.leaseLost();
    }
    return StoredFields.open(document);
  }

  /** Whether the step may look at this document at all. */
  boolean sees(Document document) {
    boolean mustExist =
        step.selection() instanceof Selection.Named some ? !some.evenIfAbsent() : matching != null;
    return isOfRows()
        || (!isHistory(document.getName()) && (!mustExist || Writes.exists(document)));
  }

  /** Checks the whole query here, whichever of its filters the server has applied. */
  boolean admits(Document document) {
    return rules == null
        || (requireNonNull(matching).fitsPattern(document.getName()) && rules.admits(document));
  }

  /** Whether the walk could come to a document with this name. */
  boolean reaches(String name) {
    return step.editor().trees() == Editor.Trees.NONE
        ? matching != null && matching.reaches(name)
        : !isHistory(name) && step.selection().rootOf(name) != null;
  }

  boolean isHistory(String name) {
    return Names.isUnder(name, history) || name.contains("/" + ProgressStore.COLLECTION + "/");
  }

  private static String describeIndex(RunQueryRequest query, RpcException failure) {
    return "The query needs one on "
        + Index.neededBy(query.getStructuredQuery())
        + ". Firestore says: "
        + failure.detailWithAdvice();
  }
}
