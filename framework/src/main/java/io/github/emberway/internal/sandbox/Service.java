package io.github.emberway.internal.sandbox;

import com.google.common.collect.Streams;
import com.google.firestore.v1.AggregationResult;
import com.google.firestore.v1.BatchGetDocumentsRequest;
import com.google.firestore.v1.BatchGetDocumentsResponse;
import com.google.firestore.v1.BatchWriteRequest;
import com.google.firestore.v1.BatchWriteResponse;
import com.google.firestore.v1.BeginTransactionResponse;
import com.google.firestore.v1.Document;
import com.google.firestore.v1.RollbackRequest;
import com.google.firestore.v1.RunAggregationQueryRequest;
import com.google.firestore.v1.RunAggregationQueryResponse;
import com.google.firestore.v1.RunQueryRequest;
import com.google.firestore.v1.RunQueryResponse;
import com.google.firestore.v1.Write;
import com.google.firestore.v1.WriteResult;
import com.google.protobuf.ByteString;
import com.google.protobuf.Empty;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.Writes;
import io.grpc.ServerServiceDefinition;
import io.grpc.Status;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/** Answers Firestore's calls from a store. gRPC answers the others with UNIMPLEMENTED. */
final class Service {
  private final Store store;
  private final Transactions transactions;

  Service(Store store, Transactions transactions) {
    this.store = store;
    this.transactions = transactions;
  }

  ServerServiceDefinition definition() {
    return ServerServiceDefinition.builder(Calls.SERVICE)
        .addMethod(
            Calls.COMMIT,
            Replies.one(
                request -> transactions.commit(request.getTransaction(), request.getWritesList())))
        .addMethod(Calls.BATCH_WRITE, Replies.one(this::batchWrite))
        .addMethod(
            Calls.BEGIN,
            Replies.one(
                request ->
                    BeginTransactionResponse.newBuilder()
                        .setTransaction(transactions.begin(request.getOptions()))
                        .build()))
        .addMethod(Calls.ROLLBACK, Replies.one(this::rollback))
        .addMethod(
            Calls.LIST_DOCUMENTS,
            Replies.one(
                request -> list(request.hasReadTime(), now -> Listings.documents(request, now))))
        .addMethod(
            Calls.LIST_COLLECTIONS,
            Replies.one(
                request -> list(request.hasReadTime(), now -> Listings.collections(request, now))))
        .addMethod(Calls.GET, Replies.many(this::get))
        .addMethod(Calls.QUERY, Replies.many(this::query))
        .addMethod(Calls.AGGREGATE, Replies.many(this::aggregate))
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
            .addWriteResults(
                transactions.commit(ByteString.EMPTY, List.of(write)).getWriteResults(0))
            .addStatusBuilder();
      } catch (RuntimeException e) {
        Status status = Replies.status(e);
        response
            .addWriteResults(WriteResult.getDefaultInstance())
            .addStatusBuilder()
            .setCode(status.getCode().value())
            .setMessage(String.valueOf(status.getDescription()));
      }
    }
    return response.build();
  }

  private <R> R list(boolean atPastTime, Function<Snapshot, R> listing) {
    refuse(atPastTime, false, false);
    try (Snapshot snapshot = store.snapshot()) {
      return listing.apply(snapshot);
    }
  }

  private Stream<BatchGetDocumentsResponse> get(BatchGetDocumentsRequest request) {
    refuse(request.hasReadTime(), request.hasNewTransaction(), false);
    List<String> names = request.getDocumentsList().stream().distinct().toList();
    names.forEach(name -> Names.document(Names.relative(name)));
    Snapshot snapshot =
        transactions.read(
            request.getTransaction(), names, at -> names.stream().map(at::get).toList());
    return names.stream()
        .map(snapshot::get)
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
    refuse(request.hasReadTime(), request.hasNewTransaction(), request.hasExplainOptions());
    QueryRun run = new QueryRun(request.getParent(), request.getStructuredQuery());
    try (Snapshot snapshot =
        transactions.read(request.getTransaction(), List.of(), at -> run.documents(at).toList())) {
      RunQueryResponse empty = RunQueryResponse.newBuilder().setReadTime(snapshot.time()).build();
      Iterator<Document> documents = run.documents(snapshot).iterator();
      Stream<RunQueryResponse> replies =
          documents.hasNext()
              ? Streams.stream(documents)
                  .map(document -> empty.toBuilder().setDocument(document).build())
              : Stream.of(empty);
      return replies.onClose(snapshot.share()::close);
    }
  }

  private Stream<RunAggregationQueryResponse> aggregate(RunAggregationQueryRequest request) {
    refuse(request.hasReadTime(), request.hasNewTransaction(), request.hasExplainOptions());
    Function<Snapshot, AggregationResult> answer =
        at -> Aggregations.run(request.getParent(), request.getStructuredAggregationQuery(), at);
    try (Snapshot snapshot =
        transactions.read(request.getTransaction(), List.of(), answer::apply)) {
      return Stream.of(
          RunAggregationQueryResponse.newBuilder()
              .setResult(answer.apply(snapshot))
              .setReadTime(snapshot.time())
              .build());
    }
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
