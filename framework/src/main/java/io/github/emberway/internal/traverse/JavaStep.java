package io.github.emberway.internal.traverse;

import static java.util.Objects.requireNonNull;

import com.google.cloud.firestore.Query;
import com.google.cloud.firestore.QueryDocumentSnapshot;
import com.google.common.base.Suppliers;
import com.google.common.util.concurrent.Uninterruptibles;
import com.google.firestore.v1.Document;
import com.google.firestore.v1.RunQueryRequest;
import com.google.firestore.v1.StructuredQuery;
import com.google.firestore.v1.Value;
import io.github.emberway.internal.javacheck.CodeReads;
import io.github.emberway.internal.javacheck.SideEffects;
import io.github.emberway.internal.javacheck.WriteDoubts;
import io.github.emberway.internal.rpc.Queries;
import io.github.emberway.internal.scan.NameOrderQueries;
import io.github.emberway.internal.step.Change;
import io.github.emberway.internal.step.DocumentFailure;
import io.github.emberway.internal.step.Doubts;
import io.github.emberway.internal.step.Draft;
import io.github.emberway.internal.step.EditResult;
import io.github.emberway.internal.step.Editor;
import io.github.emberway.internal.step.FieldOrigins;
import io.github.emberway.internal.step.Fingerprint;
import io.github.emberway.internal.step.OnError;
import io.github.emberway.internal.step.Selection;
import io.github.emberway.internal.step.Step;
import io.github.emberway.internal.text.LoggerNames;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.value.Digest;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Fields;
import io.github.emberway.internal.value.Filters;
import io.github.emberway.internal.value.QueryRules;
import io.github.emberway.internal.value.Values;
import io.github.emberway.traverse.MigratorResult;
import java.lang.reflect.InaccessibleObjectException;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One operation of a migrator, as an editor for the engine. */
final class JavaStep implements Editor {
  private static final Logger LOG = LoggerFactory.getLogger(LoggerNames.EMBERWAY);
  private static final String TAKES_TURNS =
      "{}: Its code runs for one document at a time, since {} may hold an object that is not"
          + " thread-safe.";

  private final String label = UserCodeLocator.current();
  private final StepHost host;
  private final RunQueryRequest request;
  private final MigratorOptions options;
  private final JavaOperation operation;
  private final SnapshotFactory snapshots;
  private final CodeReads reads = new CodeReads();
  private final WriteDoubts doubts = new WriteDoubts(reads);
  private final List<?> code;
  private final SideEffects effects;
  private final Set<FieldName> queried;
  private final @Nullable FieldOrigins originsForUndo;
  private final @Nullable Set<FieldName> selected;

  JavaStep(
      StepHost host, Query query, MigratorOptions options, JavaOperation operation, List<?> code) {
    this.code = code;
    this.effects = new SideEffects(code, CallerDigest.classes());
    this.host = host;
    this.request = capped(query, options.maxDocCount);
    this.options = options;
    this.operation = operation;
    this.snapshots = new SnapshotFactory(host.client());
    this.queried = Filters.fields(request.getStructuredQuery().getWhere());
    FieldOrigins origins = operation.origins();
    this.originsForUndo =
        origins == null || (operation.writesConstants() && !options.predicates.isEmpty())
            ? null
            : origins.choosing(List.of(FieldName.WHOLE), queried);
    this.selected = Queries.selected(request.getStructuredQuery());
  }

  MigratorResult run() {
    effects.sharedHelper().ifPresent(helper -> LOG.info(TAKES_TURNS, label, Text.safe(helper)));
    Collection<FieldName> fields = options.showsDocuments() ? null : operation.fields();
    Set<FieldName> needed =
        fields == null
            ? null
            : fields.stream().flatMap(FieldName::topAndNamesake).collect(Collectors.toSet());
    String shape =
        Digest.of(
            Values.array(
                List.of(
                    QueryShape.of(request),
                    Values.strings(operation.shape()),
                    Values.of(options.name))));
    OnError onError = new OnError(options.maxErrors >= 0, options.maxErrors, host.remedy());
    // An early exit makes the order decide which documents are changed. A query with a limit is
    // listed in its own order.
    boolean followsOrder =
        !options.exits.isEmpty()
            && request.getStructuredQuery().getOrderByCount() > 0
            && !new QueryRules(request.getStructuredQuery()).isByNameAscending();
    return host.run(
        new Step(
                label,
                operation.shape().get(0),
                new Selection.Matching(
                    followsOrder && !NameOrderQueries.isCut(request)
                        ? Queries.limit(request, Integer.MAX_VALUE)
                        : request,
                    List.of()),
                this,
                needed,
                new Fingerprint(shape, shape, "", Fingerprint.Choices.UNKNOWN, caller()),
                options.tuning(host.tuning()).forStep(0, followsOrder ? 1 : 0, 0),
                onError)
            .inOrderIfNeeded(),
        JavaHooks.of(label, options, effects, this::snapshot));
  }

  /** The shape says little of what a function or a predicate does, and nothing of values. */
  private Fingerprint.Caller caller() {
    boolean hasCode = operation.fields() == null || !options.predicates.isEmpty();
    if (!host.knowsStepsByPlace() || !(hasCode || operation.writesConstants())) {
      return Fingerprint.Caller.UNKNOWN;
    }
    return CallerDigest.current(operation.constants(), code, hasCode && options.name == null);
  }

  @Override
  public EditResult edit(Document document, Map<String, Document> lookedUp) {
    AtomicBoolean inAPredicate = new AtomicBoolean();
    AtomicReference<@Nullable String> lastRead = new AtomicReference<>();
    Supplier<QueryDocumentSnapshot> snapshot =
        Suppliers.memoize(
            () ->
                watched(
                    document,
                    name -> {
                      lastRead.set(name);
                      reads.read(name, inAPredicate.get());
                    }));
    Callable<@Nullable EditResult> attempt =
        () -> {
          inAPredicate.set(true);
          if (!passes(document, snapshot)) {
            return new EditResult.NoMatch(null);
          }
          inAPredicate.set(false);
          return DocumentFailure.blame(
              label,
              () -> "migrate",
              () -> operation.body().apply(Draft.of(document), snapshot, doubts));
        };
    try {
      return requireNonNull(
          options.retries.call(() -> effects.turns().call(attempt), JavaStep::sleep));
    } catch (DocumentFailure e) {
      throw e;
    } catch (Exception e) {
      throw new DocumentFailure(
          label,
          "migrate",
          "the code threw " + e.getClass().getName() + afterReading(lastRead.get(), document, e),
          e.getMessage() == null ? "" : ": " + e.getMessage() + aboutJdkTypes(e),
          e);
    }
  }

  /** The SDK takes a type that it does not know for a POJO, and says only where that goes wrong. */
  private static String aboutJdkTypes(Exception thrown) {
    return thrown instanceof InaccessibleObjectException
            || String.valueOf(thrown.getMessage()).contains(" on class java.")
        ? ". The Firestore SDK cannot store types such as LocalDate or Optional, so give it a"
            + " Timestamp, a text or the value itself"
        : "";
  }

  /** The SDK's getters fail in these two ways, and name no field. */
  private String afterReading(@Nullable String field, Document document, Exception thrown) {
    if (field == null
        || field.isEmpty()
        || !(thrown instanceof ClassCastException || thrown instanceof NullPointerException)) {
      return "";
    }
    Value value = shown(document).getFieldsMap().get(field);
    return " after reading "
        + FieldName.of(field)
        + ", which is "
        + (value == null ? "missing" : Values.kind(value));
  }

  private boolean passes(Document document, Supplier<QueryDocumentSnapshot> snapshot) {
    boolean passes =
        options.predicates.stream().allMatch(predicate -> predicate.test(snapshot.get()));
    if (selected != null && !options.predicates.isEmpty()) {
      doubts.seeSelection(
          document,
          passes,
          () -> {
            QueryDocumentSnapshot whole = snapshots.of(document, document.getUpdateTime());
            try {
              return options.predicates.stream().allMatch(predicate -> predicate.test(whole));
            } catch (RuntimeException e) {
              return !passes;
            }
          });
    }
    return passes;
  }

  @Override
  public List<Doubts.Doubt> doubts() {
    return Stream.concat(doubts.all().stream(), effects.doubt().stream()).toList();
  }

  @Override
  public boolean mayGather() {
    return effects.holdsSomethingEmpty();
  }

  @Override
  public boolean createsDocuments() {
    return operation.createsDocuments();
  }

  @Override
  public boolean deletesDocuments() {
    return operation.deletesDocuments();
  }

  @Override
  public @Nullable FieldOrigins origins() {
    return operation.origins();
  }

  @Override
  public @Nullable FieldOrigins originsForUndo() {
    return originsForUndo;
  }

  @Override
  public Set<FieldName> computedFields() {
    if (origins() == null) {
      return reads.writtenByName();
    }
    // Which of a map's values are constants, and which are increments and the like, is not known.
    return operation.writesConstants() ? namedFields() : Editor.super.computedFields();
  }

  @Override
  public FieldOrigins.Repetition repetition(Change change) {
    return reads.repetition(change, queried);
  }

  @Override
  public Set<FieldName> inputFields() {
    return Objects.requireNonNullElse(operation.origins(), FieldOrigins.NONE).of(FieldName.WHOLE);
  }

  @Override
  public Map<FieldName, List<Value>> comparisons() {
    return Filters.leaves(request.getStructuredQuery().getWhere())
        .filter(leaf -> leaf.hasFieldFilter() && !Filters.field(leaf).equals(FieldName.KEY))
        .collect(
            Collectors.groupingBy(
                Filters::field,
                Collectors.flatMapping(
                    leaf ->
                        Filters.samples(
                            leaf.getFieldFilter().getOp(), leaf.getFieldFilter().getValue())
                            .stream(),
                    Collectors.toList())));
  }

  @Override
  public Set<FieldName> removedFields() {
    return operation.shape().get(0).equals("remove") ? namedFields() : Set.of();
  }

  @Override
  public Set<FieldName> namedFields() {
    return Set.copyOf(Objects.requireNonNullElse(operation.fields(), Set.of()));
  }

  private QueryDocumentSnapshot snapshot(Document document) {
    return snapshots.of(shown(document), document.getUpdateTime());
  }

  private QueryDocumentSnapshot watched(Document document, Consumer<String> onName) {
    Document shown = shown(document);
    return snapshots.backedBy(
        snapshots.of(shown, document.getUpdateTime()), doubts.watching(document, shown, onName));
  }

  /**
   * The engine reads whole documents to see what changes, so the query's projection is made here.
   */
  private Document shown(Document document) {
    return selected == null ? document : Fields.project(document, selected);
  }

  private static RunQueryRequest capped(Query query, int cap) {
    RunQueryRequest request = query.toProto();
    StructuredQuery structured = request.getStructuredQuery();
    return cap < 0 || (structured.hasLimit() && structured.getLimit().getValue() <= cap)
        ? request
        : Queries.limit(request, cap);
  }

  private static boolean sleep(Duration delay) {
    Uninterruptibles.sleepUninterruptibly(delay);
    return true;
  }
}
