package io.github.emberway.testing;

import com.google.firestore.v1.BatchGetDocumentsRequest;
import com.google.firestore.v1.BatchGetDocumentsResponse;
import com.google.firestore.v1.CommitRequest;
import com.google.firestore.v1.CommitResponse;
import com.google.firestore.v1.RunQueryRequest;
import com.google.firestore.v1.RunQueryResponse;
import com.google.protobuf.Message;
import io.github.emberway.internal.sandbox.GrpcMethods;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.Writes;
import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.ClientInterceptors;
import io.grpc.Context;
import io.grpc.ManagedChannel;
import io.grpc.ManagedChannelBuilder;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.Server;
import io.grpc.ServerServiceDefinition;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.stub.ClientCalls;
import io.grpc.stub.MetadataUtils;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.ServerCalls;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * A loopback server in front of the test server. It records each call, and lets a test break it.
 */
public final class FaultProxy implements AutoCloseable {
  /** Runs in place of a call; {@code forward} passes it on and returns the answer. */
  public interface Around<Q, R> {
    R handle(Q request, Supplier<R> forward) throws Exception;
  }

  private final List<Message> requests = Collections.synchronizedList(new ArrayList<>());
  private final ManagedChannel upstream;
  private final Channel channel;
  private final Server server;
  private AdminFront admin;
  private volatile Consumer<Message> before = request -> {};
  private volatile Around<CommitRequest, CommitResponse> commits =
      (request, forward) -> forward.get();
  private volatile Around<RunQueryRequest, Stream<RunQueryResponse>> queries =
      (request, forward) -> forward.get();

  private volatile Around<BatchGetDocumentsRequest, Stream<BatchGetDocumentsResponse>> gets =
      (request, forward) -> forward.get();

  FaultProxy(String host) {
    upstream =
        ManagedChannelBuilder.forTarget(host)
            .usePlaintext()
            .maxInboundMessageSize(16 << 20)
            .build();
    Metadata owner = new Metadata();
    owner.put(Metadata.Key.of("authorization", Metadata.ASCII_STRING_MARSHALLER), "Bearer owner");
    channel =
        ClientInterceptors.intercept(upstream, MetadataUtils.newAttachHeadersInterceptor(owner));
    ServerServiceDefinition.Builder service = ServerServiceDefinition.builder(GrpcMethods.SERVICE);
    add(
        service,
        GrpcMethods.COMMIT,
        (request, forward) ->
            Stream.of(commits.handle(request, () -> forward.get().findFirst().orElseThrow())));
    add(service, GrpcMethods.QUERY, (request, forward) -> queries.handle(request, forward));
    add(service, GrpcMethods.GET, (request, forward) -> gets.handle(request, forward));
    Stream.of(
            GrpcMethods.AGGREGATE,
            GrpcMethods.BEGIN,
            GrpcMethods.ROLLBACK,
            GrpcMethods.BATCH_WRITE,
            GrpcMethods.LIST_DOCUMENTS,
            GrpcMethods.LIST_COLLECTIONS)
        .forEach(method -> add(service, method, (request, forward) -> forward.get()));
    try {
      server =
          NettyServerBuilder.forAddress(new InetSocketAddress("127.0.0.1", 0))
              .maxInboundMessageSize(16 << 20)
              .addService(service.build())
              .build()
              .start();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public String host() {
    return admin != null ? admin.host() : "127.0.0.1:" + server.getPort();
  }

  /** Also passes calls of the Admin API on. Without this, a client cannot learn the edition. */
  public FaultProxy withAdmin() {
    admin = new AdminFront(host(), upstream.authority());
    return this;
  }

  public void beforeEveryCall(Consumer<Message> action) {
    before = action;
  }

  public void onCommit(Around<CommitRequest, CommitResponse> around) {
    commits = around;
  }

  /** Like {@link #onCommit}, for only the commits that write a document outside the history. */
  public void onBatch(Around<CommitRequest, CommitResponse> around) {
    commits =
        (request, forward) ->
            dataPaths(request).isEmpty() ? forward.get() : around.handle(request, forward);
  }

  public void onQuery(Around<RunQueryRequest, Stream<RunQueryResponse>> around) {
    queries = around;
  }

  public void onGet(Around<BatchGetDocumentsRequest, Stream<BatchGetDocumentsResponse>> around) {
    gets = around;
  }

  /** Sends a commit of the test's own making to the server. */
  public CommitResponse send(CommitRequest request) {
    return forward(GrpcMethods.COMMIT, request).findFirst().orElseThrow();
  }

  public Stream<RunQueryResponse> send(RunQueryRequest request) {
    return forward(GrpcMethods.QUERY, request);
  }

  public List<Message> requests() {
    return List.copyOf(requests);
  }

  public <Q> List<Q> requests(Class<Q> type) {
    return requests().stream().filter(type::isInstance).map(type::cast).toList();
  }

  public static List<String> dataPaths(CommitRequest request) {
    return request.getWritesList().stream()
        .map(write -> Names.relative(Writes.name(write)))
        .filter(path -> !path.startsWith("_migrations/"))
        .toList();
  }

  public static StatusRuntimeException error(Status status, String description) {
    return status.withDescription(description).asRuntimeException();
  }

  @Override
  public void close() {
    if (admin != null) {
      admin.close();
    }
    server.shutdownNow();
    upstream.shutdownNow();
  }

  private <Q extends Message, R> void add(
      ServerServiceDefinition.Builder service,
      MethodDescriptor<Q, R> method,
      Around<Q, Stream<R>> around) {
    service.addMethod(
        method,
        ServerCalls.asyncServerStreamingCall(
            (request, observer) -> {
              ((ServerCallStreamObserver<R>) observer).setOnCancelHandler(() -> {});
              try {
                requests.add(request);
                before.accept(request);
                around
                    .handle(request, () -> forward(method, request))
                    .forEachOrdered(observer::onNext);
                observer.onCompleted();
              } catch (Exception e) {
                observer.onError(Status.fromThrowable(e).asRuntimeException());
              }
            }));
  }

  /** In the root context, so that a call still goes through after its client has gone. */
  private <Q, R> Stream<R> forward(MethodDescriptor<Q, R> method, Q request) {
    List<R> replies = new ArrayList<>();
    Context.ROOT.run(
        () ->
            ClientCalls.blockingServerStreamingCall(channel, method, CallOptions.DEFAULT, request)
                .forEachRemaining(replies::add));
    return replies.stream();
  }

  /** Counts the documents of the collection {@code items} that are read from now on. */
  public AtomicLong countItemReads() {
    AtomicLong reads = new AtomicLong();
    onQuery(
        (request, forward) ->
            forward
                .get()
                .peek(
                    response ->
                        reads.addAndGet(
                            response.getDocument().getName().contains("/items/") ? 1 : 0)));
    beforeEveryCall(
        request ->
            reads.addAndGet(
                request instanceof BatchGetDocumentsRequest get
                    ? get.getDocumentsList().stream()
                        .filter(name -> name.contains("/items/"))
                        .count()
                    : 0));
    return reads;
  }
}
