package io.github.emberway.internal.rpc;

import static java.util.Objects.requireNonNull;

import com.google.cloud.firestore.Firestore;
import com.google.cloud.firestore.FirestoreOptions;
import com.google.cloud.firestore.spi.v1.FirestoreRpc;
import com.google.common.base.Suppliers;
import com.google.common.collect.Lists;
import com.google.firestore.v1.BatchGetDocumentsRequest;
import com.google.firestore.v1.BatchGetDocumentsResponse;
import com.google.firestore.v1.BeginTransactionRequest;
import com.google.firestore.v1.CommitRequest;
import com.google.firestore.v1.CommitResponse;
import com.google.firestore.v1.Document;
import com.google.firestore.v1.DocumentMask;
import com.google.firestore.v1.ListCollectionIdsRequest;
import com.google.firestore.v1.ListCollectionIdsResponse;
import com.google.firestore.v1.ListDocumentsRequest;
import com.google.firestore.v1.ListDocumentsResponse;
import com.google.firestore.v1.RollbackRequest;
import com.google.firestore.v1.RunAggregationQueryRequest;
import com.google.firestore.v1.RunQueryRequest;
import com.google.firestore.v1.RunQueryResponse;
import com.google.firestore.v1.Write;
import com.google.protobuf.ByteString;
import com.google.protobuf.Int64Value;
import com.google.protobuf.Timestamp;
import io.github.emberway.internal.admin.DatabaseAdmin;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.NameOrder;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.Writes;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Calls one database. Thread-safe, and deaf to interrupts, so that a call always has an outcome.
 *
 * <p>The SDK's own retries are off, because it resends a commit in silence. Reads are retried here.
 * Commits are not: only the caller can find out whether one landed.
 */
public final class RpcClient {
  private final FirestoreRpc stub;
  private final String database;
  private final Supplier<DatabaseAdmin> admin;
  private final Deadlines deadlines;
  private final CallSender sender;
  private final LongAdder reads = new LongAdder();

  public RpcClient(Firestore client) {
    this.stub = (FirestoreRpc) LocalClients.unwatched(client).getOptions().getRpc();
    this.database = Names.parent(root(client));
    this.deadlines = new Deadlines(() -> Target.of(client).isRealService());
    this.sender = new CallSender(deadlines);
    this.admin = Suppliers.memoize(() -> Target.of(client).admin(client));
  }

  public static String root(Firestore client) {
    FirestoreOptions options = client.getOptions();
    return Names.root(options.getProjectId(), options.getDatabaseId());
  }

  /** What every document's name starts with. */
  public String root() {
    return database + "/documents";
  }

  public String name(String path) {
    return root() + "/" + path;
  }

  public DatabaseAdmin admin() {
    return admin.get();
  }

  /** The order in which this database has its names. */
  public Comparator<String> nameOrder() {
    return NameOrder.onDemand(() -> admin().nameOrder());
  }

  /** From now on, gives up on a failing call within seconds. For a run that is ending. */
  public void hurry() {
    deadlines.hurry();
  }

  /** The reads that the Standard edition bills for what this client has received. */
  public long billedReads() {
    return reads.sum();
  }

  public Backoff backoff() {
    return new Backoff(deadlines);
  }

  /** Sends one commit, once. */
  public CommitResponse commit(List<Write> writes, ByteString transaction) {
    return sender.call(
        stub.commitCallable(),
        CommitRequest.newBuilder()
            .setDatabase(database)
            .addAllWrites(writes)
            .setTransaction(transaction)
            .build());
  }

  /** Sends a write that does no harm if it lands twice, until it has landed. */
  public CommitResponse commitRepeatable(Write write) {
    return sender.retrying(() -> commit(List.of(write), ByteString.EMPTY));
  }

  /** The whole answer to a query, as of one moment. */
  public Page all(RunQueryRequest request) {
    return sender.retrying(
        () -> {
          Responses<RunQueryResponse> responses =
              sender.stream(stub.runQueryCallable(), request, Long.MAX_VALUE);
          responses.throwIfFailed();
          return toPage(responses);
        });
  }

  /** The start of the answer to a query: up to about {@code maxBytes}, or to where it broke off. */
  public Page page(RunQueryRequest request, long maxBytes) {
    return sender.retrying(
        () -> {
          Responses<RunQueryResponse> responses =
              sender.stream(stub.runQueryCallable(), request, maxBytes);
          Page page = toPage(responses);
          if (page.documents().isEmpty()) {
            responses.throwIfFailed();
          }
          return page;
        });
  }

  /** One document, which may be {@link Writes#absent}. */
  public Page get(String name) {
    return get(List.of(name), null, ByteString.EMPTY, Long.MAX_VALUE);
  }

  /**
   * Documents in no particular order, the {@link Writes#absent} ones too, up to about {@code
   * maxBytes}.
   */
  public Page get(
      Collection<String> names,
      @Nullable Set<FieldName> fields,
      ByteString transaction,
      long maxBytes) {
    if (names.isEmpty()) {
      return new Page(List.of(), Timestamp.getDefaultInstance(), true);
    }
    BatchGetDocumentsRequest.Builder request =
        BatchGetDocumentsRequest.newBuilder().setDatabase(database).addAllDocuments(names);
    if (fields != null) {
      request
          .getMaskBuilder()
          .addAllFieldPaths(Queries.projection(fields).stream().map(FieldName::toString).toList());
    }
    if (!transaction.isEmpty()) {
      request.setTransaction(transaction);
    }
    Supplier<Page> attempt =
        () -> {
          Responses<BatchGetDocumentsResponse> responses =
              sender.stream(stub.batchGetDocumentsCallable(), request.build(), maxBytes);
          responses.throwIfFailed();
          List<Document> documents =
              responses.received().stream()
                  .filter(one -> one.hasFound() || one.hasMissing())
                  .map(one -> one.hasFound() ? one.getFound() : Writes.absent(one.getMissing()))
                  .toList();
          reads.add(documents.size());
          return new Page(
              documents, responses.received().get(0).getReadTime(), responses.awaitEnd());
        };
    // An aborted transaction stays aborted, so its owner has to start over.
    return transaction.isEmpty() ? sender.retrying(attempt) : attempt.get();
  }

  /** Starts to count the documents of a query, with no retry. Cancelling the result hangs up. */
  public CompletableFuture<Long> count(RunQueryRequest query, long upTo) {
    RunAggregationQueryRequest.Builder request =
        RunAggregationQueryRequest.newBuilder().setParent(query.getParent());
    request
        .getStructuredAggregationQueryBuilder()
        .setStructuredQuery(query.getStructuredQuery().toBuilder().clearSelect())
        .addAggregationsBuilder()
        .setAlias(CountResult.ALIAS)
        .getCountBuilder()
        .setUpTo(Int64Value.of(upTo));
    CountResult count = new CountResult();
    stub.runAggregationQueryCallable().call(request.build(), count, Deadlines.USUAL_CALL);
    return count;
  }

  /**
   * Opens a transaction: a snapshot if it is read-only, and otherwise one that locks what it reads.
   */
  public ByteString begin(boolean readOnly) {
    BeginTransactionRequest.Builder request =
        BeginTransactionRequest.newBuilder().setDatabase(database);
    if (readOnly) {
      request.getOptionsBuilder().getReadOnlyBuilder();
    }
    return sender
        .retrying(() -> sender.call(stub.beginTransactionCallable(), request.build()))
        .getTransaction();
  }

  /** The ids of the collections under a document or the root. */
  public List<String> collectionIds(String parent) {
    return listed(
        token -> {
          ListCollectionIdsResponse page =
              sender
                  .call(
                      stub.listCollectionIdsPagedCallable(),
                      ListCollectionIdsRequest.newBuilder()
                          .setParent(parent)
                          .setPageToken(token)
                          .build())
                  .getPage()
                  .getResponse();
          return Map.entry(page.getNextPageToken(), page.getCollectionIdsList());
        });
  }

  /** The ids in a collection, with those of missing documents that have subcollections. */
  public List<String> documentIds(String collection) {
    return listed(
        token -> {
          ListDocumentsRequest request =
              ListDocumentsRequest.newBuilder()
                  .setParent(Names.parent(collection))
                  .setCollectionId(Names.id(collection))
                  .setShowMissing(true)
                  .setMask(DocumentMask.getDefaultInstance())
                  .setPageSize(300)
                  .setPageToken(token)
                  .build();
          ListDocumentsResponse page =
              sender.call(stub.listDocumentsPagedCallable(), request).getPage().getResponse();
          return Map.entry(
              page.getNextPageToken(),
              Lists.transform(page.getDocumentsList(), document -> Names.id(document.getName())));
        });
  }

  /** Waits for a {@link #count}. */
  public long countNow(RunQueryRequest query, long upTo) {
    try {
      long count = count(query, upTo).join();
      reads.add(1 + count / 1_000);
      return count;
    } catch (CompletionException e) {
      throw (RpcException) requireNonNull(e.getCause());
    }
  }

  /** Counts all the documents of a query, and tries again where that may help. */
  public long countAll(RunQueryRequest query) {
    return sender.retrying(() -> countNow(query, Long.MAX_VALUE));
  }

  /**
   * Empty if the count fails, as a large one may. If the trouble is real, the next read meets it.
   */
  public OptionalLong estimate(RunQueryRequest query, long upTo) {
    try {
      return OptionalLong.of(countNow(query, upTo));
    } catch (RpcException e) {
      return OptionalLong.empty();
    }
  }

  public void rollback(ByteString transaction) {
    try {
      sender.call(
          stub.rollbackCallable(),
          RollbackRequest.newBuilder().setDatabase(database).setTransaction(transaction).build());
    } catch (RpcException e) {
      // It has ended already, or will expire.
    }
  }

  /** {@code page} takes a page token, and gives the next token with the page's ids. */
  private List<String> listed(Function<String, Map.Entry<String, List<String>>> page) {
    List<String> ids = new ArrayList<>();
    String token = "";
    do {
      String from = token;
      Map.Entry<String, List<String>> next = sender.retrying(() -> page.apply(from));
      ids.addAll(next.getValue());
      reads.add(Math.max(1, next.getValue().size()));
      token = next.getKey();
    } while (!token.isEmpty());
    return ids;
  }

  private Page toPage(Responses<RunQueryResponse> responses) {
    List<Document> documents = new ArrayList<>();
    Timestamp readTime = Timestamp.getDefaultInstance();
    for (RunQueryResponse response : responses.received()) {
      if (response.hasDocument()) {
        documents.add(response.getDocument());
      }
      if (response.hasReadTime()) {
        readTime = response.getReadTime();
      }
    }
    reads.add(Math.max(1, documents.size()));
    return new Page(documents, readTime, responses.awaitEnd());
  }
}
