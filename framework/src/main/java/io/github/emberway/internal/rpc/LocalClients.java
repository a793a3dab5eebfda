package io.github.emberway.internal.rpc;

import static java.util.Objects.requireNonNull;

import com.google.api.core.ApiFuture;
import com.google.api.core.ApiFutures;
import com.google.api.gax.core.NoCredentialsProvider;
import com.google.api.gax.grpc.GrpcTransportChannel;
import com.google.api.gax.rpc.ApiCallContext;
import com.google.api.gax.rpc.ClientContext;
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
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.util.Set;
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

  private LocalClients() {}

  public static boolean isLocal(Firestore client) {
    return client.getOptions().getRpc() instanceof Local;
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
                : ApiFutures.immediateFailedFuture(onWrite.get());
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

  /** A client whose RPC methods are answered by {@code handler}. */
  public static Firestore answeredBy(
      String projectId,
      String databaseId,
      String host,
      DatabaseAdmin admin,
      InvocationHandler handler) {
    FirestoreRpc rpc =
        (FirestoreRpc)
            Proxy.newProxyInstance(
                LocalClients.class.getClassLoader(),
                new Class<?>[] {FirestoreRpc.class, Local.class},
                (proxy, method, arguments) ->
                    method.getDeclaringClass() == Local.class
                        ? admin
                        : handler.invoke(proxy, method, arguments));
    return FirestoreOptions.newBuilder()
        .setProjectId(projectId)
        .setDatabaseId(databaseId)
        .setHost(host)
        .setCredentials(new FirestoreOptions.EmulatorCredentials())
        .setChannelProvider(FirestoreOptions.getDefaultTransportChannelProviderBuilder().build())
        .setServiceRpcFactory(options -> rpc)
        .build()
        .getService();
  }
}
