package io.github.emberway.internal.sandbox;

import com.google.common.collect.Streams;
import com.google.firestore.v1.AggregationResult;
import com.google.firestore.v1.BatchGetDocumentsRequest;
import com.google.firestore.v1.BatchGetDocumentsResponse;
import com.google.firestore.v1.BatchWriteRequest;
import com.google.firestore.v1.BatchWriteResponse;
import com.google.firestore.v1.BeginTransactionResponse;
import com.google.firestore.v1.CommitResponse;
import com.google.firestore.v1.Document;
import com.google.firestore.v1.RollbackRequest;
import com.google.firestore.v1.RunAggregationQueryRequest;
import com.google.firestore.v1.RunAggregationQueryResponse;
import com.google.firestore.v1.RunQueryRequest;
import com.google.firestore.v1.RunQueryResponse;
import com.google.firestore.v1.StructuredAggregationQuery;
import com.google.firestore.v1.StructuredQuery;
import com.google.firestore.v1.Write;
import com.google.firestore.v1.WriteResult;
import com.google.protobuf.ByteString;
import com.google.protobuf.Empty;
import com.google.protobuf.Timestamp;
import io.github.emberway.internal.admin.DatabaseAdmin;
import io.github.emberway.internal.admin.EmbeddedAdmin;
import io.github.emberway.internal.index.QueryNeeds;
import io.github.emberway.internal.model.ServiceModel;
import io.github.emberway.internal.model.ServiceRule;
import io.github.emberway.internal.value.Digest;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.Values;
import io.github.emberway.internal.value.Writes;
import io.grpc.ServerServiceDefinition;
import io.grpc.Status;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Answers Firestore's calls. gRPC answers the others with UNIMPLEMENTED. */
final class FirestoreService {

  private final Transactions transactions;
  private final @Nullable UnderlyingDatabase underlay;
  private final ServiceModel model;
  private final Function<String, DatabaseAdmin> adminByRoot;
  private final TrafficListener traffic;
  private final GrpcHandlers replies;
  private final boolean unsampled;

  FirestoreService(
      Transactions transactions,
      @Nullable UnderlyingDatabase underlay,
      ServiceModel model,
      Function<String, DatabaseAdmin> adminByRoot,
      TrafficListener traffic,
      boolean unsampled) {
    this.unsampled = unsampled;
    this.model = model;
    this.adminByRoot = adminByRoot;
    this.transactions = transactions;
    this.underlay = underlay;
    this.traffic = traffic;
    this.replies = new GrpcHandlers(traffic);
  }

  ServerServiceDefinition definition() {
    return ServerServiceDefinition.builder(GrpcMethods.SERVICE)
        .addMethod(
            GrpcMethods.COMMIT,
            replies.one(request -> commit(request.getTransaction(), request.getWritesList())))
        .addMethod(GrpcMethods.BATCH_WRITE, replies.one(this::batchWrite))
        .addMethod(
            GrpcMethods.BEGIN,
            replies.one(
                request ->
                    BeginTransactionResponse.newBuilder()
                        .setTransaction(transactions.begin(request.getOptions()))
                        .build()))
        .addMethod(GrpcMethods.ROLLBACK, replies.one(this::rollback))
        .addMethod(
            GrpcMethods.LIST_DOCUMENTS,
            replies.one(
                request ->
                    list(
                        request.hasReadTime(), view -> Listings.documents(request, view, traffic))))
        .addMethod(
            GrpcMethods.LIST_COLLECTIONS,
            replies.one(
                request ->
                    list(request.hasReadTime(), view -> Listings.collections(request, view))))
        .addMethod(GrpcMethods.GET, replies.many(this::get))
        .addMethod(GrpcMethods.QUERY, replies.many(this::query))
        .addMethod(GrpcMethods.AGGREGATE, replies.many(this::aggregate))
        .build();
  }

  private CommitResponse commit(ByteString transaction, List<Write> writes) {
    Commit commit = new Commit(writes, model, traffic.needsWholeDocuments());
    if (underlay != null) {
      // Fetches what is not at hand now, so that the store is not locked while it waits for that.
      try (Snapshot snapshot = transactions.read(ByteString.EMPTY, List.of(), view -> "")) {
        underlay.fetch(snapshot, commit.names());
      }
    }
    Timestamp time = transactions.commit(transaction, commit);
    Streams.forEachPair(
        commit.revisions().stream(),
        writes.stream(),
        (revision, write) -> traffic.wrote(revision.before(), revision.after().head(), write));
    return CommitResponse.newBuilder()
        .setCommitTime(time)
        .addAllWriteResults(commit.results())
        .build();
  }

  private Empty rollback(RollbackRequest request) {
    transactions.end(request.getTransaction());
    return Empty.getDefaultInstance();
  }

  private BatchWriteResponse batchWrite(BatchWriteRequest request) {
    BatchWriteResponse.Builder response = BatchWriteResponse.newBuilder();
    for (Write write : request.getWritesList()) {
      try {
        response
            .addWriteResults(commit(ByteString.EMPTY, List.of(write)).getWriteResults(0))
            .addStatusBuilder();
      } catch (RuntimeException e) {
        Status status = replies.status(e);
        response
            .addWriteResults(WriteResult.getDefaultInstance())
            .addStatusBuilder()
            .setCode(status.getCode().value())
            .setMessage(String.valueOf(status.getDescription()));
      }
    }
    return response.build();
  }

  private <R> R list(boolean atPastTime, Function<DatabaseView, R> listing) {
    refuse(atPastTime, false, false);
    try (Snapshot snapshot = transactions.read(ByteString.EMPTY, List.of(), view -> "")) {
      return listing.apply(transactions.view(snapshot));
    }
  }

  private Stream<BatchGetDocumentsResponse> get(BatchGetDocumentsRequest request) {
    refuse(request.hasReadTime(), request.hasNewTransaction(), false);
    List<String> names = request.getDocumentsList().stream().distinct().toList();
    names.forEach(name -> Names.document(Names.relative(name)));
    names.forEach(model::checkName);
    traffic.read(names.size());
    Snapshot snapshot =
        transactions.read(request.getTransaction(), names, view -> view.get(names).toList());
    return transactions
        .view(snapshot)
        .get(names)
        .peek(traffic::fetched)
        .map(
            document -> {
              BatchGetDocumentsResponse.Builder response =
                  BatchGetDocumentsResponse.newBuilder().setReadTime(snapshot.time());
              return Writes.exists(document)
                  ? response
                      .setFound(
                          request.hasMask()
                              ? Listings.masked(document, request.getMask())
                              : document)
                      .build()
                  : response.setMissing(document.getName()).build();
            })
        .onClose(snapshot::close);
  }

  private Stream<RunQueryResponse> query(RunQueryRequest request) {
    refuse(false, request.hasNewTransaction(), NewerFields.isSet(request, "explain_options"));
    QueryRun run = prepared(request.getParent(), request.getStructuredQuery(), List.of());
    try (Snapshot snapshot =
        request.hasReadTime()
            ? transactions.readAt(request.getReadTime())
            : transactions.read(
                request.getTransaction(), List.of(), view -> run.documents(view).toList())) {
      RunQueryResponse empty = RunQueryResponse.newBuilder().setReadTime(snapshot.time()).build();
      Iterator<Document> documents = found(run, request.getStructuredQuery(), snapshot).iterator();
      Stream<RunQueryResponse> answer =
          documents.hasNext()
              ? Streams.stream(documents)
                  .map(document -> empty.toBuilder().setDocument(document).build())
              : Stream.of(empty);
      traffic.read(request.getStructuredQuery().getOffset());
      Stream<RunQueryResponse> billed = answer.peek(reply -> traffic.read(1));
      return (model.has(ServiceRule.CANCELLED_STREAMS) ? billed.toList().stream() : billed)
          .onClose(snapshot.share()::close);
    }
  }

  private Stream<Document> found(QueryRun run, StructuredQuery query, Snapshot snapshot) {
    DatabaseView view = transactions.view(snapshot);
    if (!model.scans(query)) {
      return run.cut(view.matches(run).peek(traffic::fetched));
    }
    StructuredQuery whole = StructuredQuery.newBuilder().addFrom(query.getFrom(0)).build();
    traffic.scanned(
        view.count(new QueryRun(run.parent(), whole, model.nameOrder()), Long.MAX_VALUE));
    return run.cut(
        query.getOrderByCount() > 0
            ? view.matches(run)
            : view.matches(new QueryRun(run.parent(), run.unbounded(), model.nameOrder()))
                .sorted(
                    Comparator.comparing(document -> Digest.of(Values.of(document.getName())))));
  }

  private Stream<RunAggregationQueryResponse> aggregate(RunAggregationQueryRequest request) {
    refuse(
        request.hasReadTime(),
        request.hasNewTransaction(),
        NewerFields.isSet(request, "explain_options"));
    StructuredAggregationQuery aggregations = request.getStructuredAggregationQuery();
    QueryRun run =
        prepared(
            request.getParent(),
            Aggregations.source(aggregations),
            Aggregations.summed(aggregations.getAggregationsList()));
    Function<DatabaseView, AggregationResult> answer =
        view ->
            Aggregations.run(
                run,
                aggregations.getAggregationsList(),
                view,
                entries -> {
                  model.checkCounted(entries);
                  traffic.counted(entries);
                });
    try (Snapshot snapshot =
        transactions.read(request.getTransaction(), List.of(), answer::apply)) {
      return Stream.of(
          RunAggregationQueryResponse.newBuilder()
              .setResult(answer.apply(transactions.view(snapshot)))
              .setReadTime(snapshot.time())
              .build());
    }
  }

  private QueryRun prepared(String parent, StructuredQuery query, List<FieldName> summed) {
    QueryRun run = new QueryRun(parent, query, model.nameOrder(), unsampled);
    model.checkQuery(query, summed);
    if (underlay != null) {
      underlay.prepare(run, query);
    } else if (adminByRoot.apply(Names.root(parent)) instanceof EmbeddedAdmin admin
        && admin.requiresIndexes()) {
      QueryNeeds.check(admin.list(), query, summed);
    }
    return run;
  }

  private static void refuse(boolean readTime, boolean newTransaction, boolean explain) {
    if (readTime || newTransaction || explain) {
      throw new UnsupportedOperationException(
          readTime
              ? "reading at a past time"
              : explain ? "query explain" : "a read that begins a transaction");
    }
  }
}
