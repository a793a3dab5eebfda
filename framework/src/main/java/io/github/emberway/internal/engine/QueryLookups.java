package io.github.emberway.internal.engine;

import static java.util.Objects.requireNonNull;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import com.google.common.collect.Lists;
import com.google.firestore.v1.Document;
import com.google.firestore.v1.RunQueryRequest;
import io.github.emberway.internal.index.Index;
import io.github.emberway.internal.lookup.AnswerBuilder;
import io.github.emberway.internal.rpc.PageSizer;
import io.github.emberway.internal.rpc.Pager;
import io.github.emberway.internal.rpc.Queries;
import io.github.emberway.internal.rpc.RpcClient;
import io.github.emberway.internal.rpc.RpcException;
import io.github.emberway.internal.scan.ScanCheck;
import io.github.emberway.internal.step.LookupQuery;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.QueryRules;
import io.github.emberway.internal.value.Values;
import io.github.emberway.internal.value.Writes;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;

/**
 * Answers the queries of a step's lookups, as the database would have before the step. Thread-safe.
 */
final class QueryLookups {
  private static final int MOST_REBUILT = 100_000;
  private static final int COSTLY_READS = 1_000;
  private static final int READ_TOGETHER = 20;

  private final StepRun run;
  private final RpcClient rpc;
  private final OldValues oldValues;
  private final Set<List<String>> checked = ConcurrentHashMap.newKeySet();

  /** One such answer is enough for a warning, so no later query pays for a second document. */
  private final Set<LookupQuery.Shape> foundSeveral = ConcurrentHashMap.newKeySet();

  private final Map<String, PageSizer> sizers = new ConcurrentHashMap<>();

  /** Or a total that every document asks for would be added up again for each page. */
  private final Cache<LookupQuery, LookupQuery.Answer> costly =
      CacheBuilder.newBuilder().maximumSize(100).expireAfterWrite(Duration.ofMinutes(1)).build();

  QueryLookups(StepRun run, RpcClient rpc) {
    this.run = run;
    this.rpc = rpc;
    this.oldValues = new OldValues(run, run.step().editor());
  }

  /**
   * Sends them all at once, until their answers fill a page's share of the memory.
   *
   * @param needed those that are answered whatever they take
   */
  Map<LookupQuery, LookupQuery.Answer> answer(List<LookupQuery> queries, Set<LookupQuery> needed) {
    Map<LookupQuery, LookupQuery.Answer> answers = new ConcurrentHashMap<>();
    AtomicLong bytes = new AtomicLong();
    run.inParallel(
        queries,
        query -> {
          if (bytes.get() < 2 * run.pageBytes() || needed.contains(query)) {
            LookupQuery.Answer answer = answer(query);
            answers.put(query, answer);
            answer.documents().forEach(found -> bytes.addAndGet(found.getSerializedSize()));
          }
        });
    return answers;
  }

  private LookupQuery.Answer answer(LookupQuery query) {
    LookupQuery.Answer known = costly.getIfPresent(query);
    if (known != null) {
      return known;
    }
    boolean mayBeAffected = oldValues.mayAffect(query);
    if (mayBeAffected && !oldValues.areComplete()) {
      return LookupQuery.Answer.failed(
          "may find documents that this step has changed already. The step began with other"
              + " lookups, so the old values were not kept");
    }
    LookupQuery.Answer answer = asItIs(query);
    // In this order, since a mark lands in the same commit as its write.
    if (mayBeAffected && oldValues.isMarked(query)) {
      answer = asItWas(query);
    }
    if (answer.size() > 1) {
      foundSeveral.add(query.shape());
    }
    if (answer.size() >= COSTLY_READS && answer.documents().size() <= 1) {
      costly.put(query, answer);
    }
    return answer;
  }

  private LookupQuery.Answer asItIs(LookupQuery query) {
    LookupQuery.Shape shape = query.shape();
    List<RunQueryRequest> requests = query.requests();
    List<String> kind = List.of(shape.name(), Names.id(query.collection()));
    if (!checked.contains(kind)) {
      ScanCheck.beforeLookup(run.step(), requests.get(0), rpc, run.hooks()::warned);
      checked.add(kind);
    }
    try {
      if (shape.get() == LookupQuery.Get.COUNT) {
        long count = requests.stream().mapToLong(rpc::countAll).sum();
        return new LookupQuery.Answer(Values.of(count), List.of(), count, false, null);
      }
      boolean looksForASecond = shape.takesAnyMatch() && !foundSeveral.contains(shape);
      return fold(
          shape,
          requests.stream()
              .map(
                  request ->
                      shape.get() == LookupQuery.Get.FIRST
                          ? Queries.limit(request, looksForASecond ? 2 : 1)
                          : Queries.select(
                              request, shape.summed() == null ? null : Set.of(shape.summed())))
              .flatMap(this::documents));
    } catch (RpcException e) {
      if (e.isRejection()) {
        return LookupQuery.Answer.failed(
            "is refused by Firestore, which cannot match a value of more than 1,500 bytes");
      }
      throw !e.isMissingIndex()
          ? e
          : e.withDetail(
              "The lookup `"
                  + shape.name()
                  + "` needs an index on "
                  + Index.neededBy(requests.get(0).getStructuredQuery())
                  + ". Firestore says: "
                  + e.detailWithAdvice());
    }
  }

  /**
   * Tests the old version of each document that the query finds now, or that the step has marked.
   */
  private LookupQuery.Answer asItWas(LookupQuery query) {
    List<RunQueryRequest> requests = query.requests();
    Stream<String> current =
        requests.stream()
            .flatMap(request -> documents(Queries.select(request, Set.of())))
            .map(Document::getName);
    List<String> names =
        Stream.concat(current, oldValues.marked(query)).distinct().limit(MOST_REBUILT + 1).toList();
    if (names.size() > MOST_REBUILT) {
      return LookupQuery.Answer.failed(
          "matches more than 100,000 documents, among which this step writes; let one step store"
              + " the answer, and the next use it");
    }
    List<QueryRules> filters =
        requests.stream().map(one -> new QueryRules(one.getStructuredQuery())).toList();
    return fold(
        query.shape(),
        Lists.partition(names, READ_TOGETHER).stream()
            .flatMap(
                some -> requireNonNull(oldValues.lookUp(Set.copyOf(some), false)).values().stream())
            .filter(
                old ->
                    Writes.exists(old)
                        && filters.stream().anyMatch(one -> one.passesFilters(old))));
  }

  private LookupQuery.Answer fold(LookupQuery.Shape shape, Stream<Document> documents) {
    AnswerBuilder answer = new AnswerBuilder(shape, rpc.nameOrder());
    return documents.allMatch(answer::add) ? answer.build() : answer.failure();
  }

  private Stream<Document> documents(RunQueryRequest request) {
    return new Pager(
            rpc,
            request,
            sizers.computeIfAbsent(
                request.getStructuredQuery().getFrom(0).getCollectionId(), id -> new PageSizer()))
        .stream(run.pageBytes() / 4);
  }
}
