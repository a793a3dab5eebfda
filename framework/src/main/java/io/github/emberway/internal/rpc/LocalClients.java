package io.github.emberway.internal.rpc;

import static java.util.Objects.requireNonNull;

import com.google.api.core.ApiFuture;
import com.google.api.core.ApiFutures;
import com.google.api.gax.core.NoCredentialsProvider;
import com.google.api.gax.grpc.GrpcStatusCode;
import com.google.api.gax.grpc.GrpcTransportChannel;
import com.google.api.gax.rpc.ApiCallContext;
import com.google.api.gax.rpc.ClientContext;
import com.google.api.gax.rpc.FailedPreconditionException;
import com.google.api.gax.rpc.FixedTransportChannelProvider;
import com.google.api.gax.rpc.UnaryCallable;
import com.google.cloud.firestore.Firestore;
import com.google.cloud.firestore.FirestoreOptions;
import com.google.cloud.firestore.spi.v1.FirestoreRpc;
import com.google.cloud.firestore.v1.stub.FirestoreStub;
import com.google.cloud.firestore.v1.stub.FirestoreStubSettings;
import com.google.cloud.firestore.v1.stub.GrpcFirestoreStub;
import com.google.firestore.v1.CommitRequest;
import io.github.emberway.internal.admin.DatabaseAdmin;
import io.grpc.ManagedChannel;
import io.grpc.Status;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * SDK clients whose calls never leave this process.
 *
 * <p>They are built with an RPC factory, because the SDK swaps a client's channel for the
 * emulator's when FIRESTORE_EMULATOR_HOST is set. The RPC object is a dynamic proxy, because its
 * interface gains methods from one SDK version to the next.
 */
public final class LocalClients {
  /** The RPC object of such a client. */
  public interface Local {
    DatabaseAdmin admin();
  }

  /** The RPC object of a client that only watches the calls of another. */
  public interface Watching {
    Firestore watched();
  }

  private LocalClients() {}

  /** The client that this one only watches, or else itself. */
  static Firestore unwatched(Firestore client) {
    return client.getOptions().getRpc() instanceof Watching rpc ? rpc.watched() : client;
  }

  public static boolean isLocal(Firestore client) {
    return unwatched(client).getOptions().getRpc() instanceof Local;
  }

  /** A client on an in-process channel, which it shuts down when it is closed. */
  public static Firestore over(
      ManagedChannel channel,
      String projectId,
      String databaseId,
      String host,
      DatabaseAdmin admin) {
    ClientContext context;
    FirestoreStub stub;
    try {
      FirestoreStubSettings settings =
          FirestoreStubSettings.newBuilder()
              .setCredentialsProvider(NoCredentialsProvider.create())
              .setTransportChannelProvider(
                  FixedTransportChannelProvider.create(GrpcTransportChannel.create(channel)))
              .build();
      context = ClientContext.create(settings);
      stub = GrpcFirestoreStub.create(context);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return answeredBy(
        projectId,
        databaseId,
        host,
        admin,
        (proxy, method, arguments) -> {
          if (method.getName().equals("getExecutor")) {
            return context.getExecutor();
          }
          if (Set.of("close", "shutdown", "shutdownNow").contains(method.getName())) {
            stub.shutdownNow();
            channel.shutdownNow();
            return null;
          }
          try {
            return FirestoreStub.class
                .getMethod(method.getName(), method.getParameterTypes())
                .invoke(stub, arguments);
          } catch (InvocationTargetException e) {
            throw requireNonNull(e.getCause());
          }
        });
  }

  /**
   * A client that reads through {@code real}, and fails every write with what {@code onWrite}
   * gives.
   */
  public static Firestore readOnly(Firestore real, Supplier<RuntimeException> onWrite) {
    FirestoreRpc rpc = (FirestoreRpc) real.getOptions().getRpc();
    UnaryCallable<Object, Object> guard =
        new UnaryCallable<>() {
          @Override
          public ApiFuture<Object> futureCall(Object request, ApiCallContext context) {
            // A transaction that has only read ends in a commit with no writes.
            return request instanceof CommitRequest commit && commit.getWritesCount() == 0
                ? ApiFutures.transform(
                    rpc.commitCallable().futureCall(commit, context),
                    response -> response,
                    Runnable::run)
                : ApiFutures.immediateFailedFuture(refusal(request, onWrite.get()));
          }
        };
    Target target = Target.of(real);
    return answeredBy(
        target.projectId(),
        target.databaseId(),
        target.host(),
        target.admin(real),
        (proxy, method, arguments) ->
            switch (method.getName()) {
              case "commitCallable", "batchWriteCallable" -> guard;
              case "close", "shutdown", "shutdownNow" -> null;
              default -> method.invoke(rpc, arguments);
            });
  }

  /**
   * A client that calls through {@code real}, and shows {@code onWrite} the answer to come of each
   * call that writes.
   */
  public static Firestore watching(Firestore real, Consumer<ApiFuture<?>> onWrite) {
    FirestoreRpc rpc = (FirestoreRpc) real.getOptions().getRpc();
    Target target = Target.of(real);
    return answeredBy(
        Watching.class,
        target,
        (proxy, method, arguments) ->
            switch (method.getName()) {
              case "watched" -> real;
              case "commitCallable" -> watching(rpc.commitCallable(), onWrite);
              case "batchWriteCallable" -> watching(rpc.batchWriteCallable(), onWrite);
              case "close", "shutdown", "shutdownNow" -> null;
              default -> method.invoke(rpc, arguments);
            });
  }

  private static <Q, A> UnaryCallable<Q, A> watching(
      UnaryCallable<Q, A> call, Consumer<ApiFuture<?>> onCall) {
    return new UnaryCallable<>() {
      @Override
      public ApiFuture<A> futureCall(Q request, ApiCallContext context) {
        ApiFuture<A> answer = call.futureCall(request, context);
        onCall.accept(answer);
        return answer;
      }
    };
  }

  /** A client whose RPC methods are answered by {@code handler}. */
  public static Firestore answeredBy(
      String projectId,
      String databaseId,
      String host,
      DatabaseAdmin admin,
      InvocationHandler handler) {
    return answeredBy(
        Local.class,
        new Target(projectId, databaseId, host, false),
        (proxy, method, arguments) ->
            method.getDeclaringClass() == Local.class
                ? admin
                : handler.invoke(proxy, method, arguments));
  }

  private static Firestore answeredBy(Class<?> kind, Target target, InvocationHandler handler) {
    FirestoreRpc rpc =
        (FirestoreRpc)
            Proxy.newProxyInstance(
                LocalClients.class.getClassLoader(),
                new Class<?>[] {FirestoreRpc.class, kind},
                handler);
    return FirestoreOptions.newBuilder()
        .setProjectId(target.projectId())
        .setDatabaseId(target.databaseId())
        .setHost(target.host())
        .setCredentials(new FirestoreOptions.EmulatorCredentials())
        .setChannelProvider(FirestoreOptions.getDefaultTransportChannelProviderBuilder().build())
        .setServiceRpcFactory(options -> rpc)
        .build()
        .getService();
  }

  /** A BulkWriter waits forever for a batch that fails with anything but an ApiException. */
  private static RuntimeException refusal(Object request, RuntimeException cause) {
    return request instanceof CommitRequest
        ? cause
        : new FailedPreconditionException(
            cause, GrpcStatusCode.of(Status.Code.FAILED_PRECONDITION), false);
  }
}
