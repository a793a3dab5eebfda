package io.github.emberway.internal.sandbox;

import com.google.cloud.firestore.Firestore;
import io.github.emberway.internal.wire.LocalClients;
import io.github.emberway.internal.wire.Threads;
import io.grpc.Server;
import io.grpc.ServerBuilder;
import io.grpc.inprocess.InProcessChannelBuilder;
import io.grpc.inprocess.InProcessServerBuilder;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** A running local Firestore. Like Google's emulator, it keeps projects and databases apart. */
public final class Sandbox implements AutoCloseable {
  /** The project of an embedded database, unless the user names one. */
  public static final String DEFAULT_PROJECT = "demo-embedded";

  private static final int MAX_REQUEST_BYTES = 10 << 20;

  private final Store store;
  private final Transactions transactions;
  private final String host;
  private final String channelName = InProcessServerBuilder.generateName();
  private final List<Server> servers = new CopyOnWriteArrayList<>();
  private final ExecutorService executor =
      new ThreadPoolExecutor(
          0,
          Integer.MAX_VALUE,
          1,
          TimeUnit.SECONDS,
          new SynchronousQueue<>(),
          Threads.named("sandbox"));

  private Sandbox(Store store, String host) {
    this.store = store;
    this.transactions = new Transactions(store);
    this.host = host;
    start(InProcessServerBuilder.forName(channelName));
  }

  public static Sandbox inMemory() {
    return new Sandbox(Store.inMemory(), "embedded:memory");
  }

  /** Opens or creates a file, which only one sandbox can have open at a time. */
  public static Sandbox open(Path file) {
    return new Sandbox(Store.open(file), hostOf(file));
  }

  public static String hostOf(Path file) {
    return "embedded:" + file;
  }

  /** A real SDK client that can reach nothing but this sandbox. The caller closes it. */
  public Firestore client(String projectId, String databaseId) {
    return LocalClients.over(
        InProcessChannelBuilder.forName(channelName).build(), projectId, databaseId, host);
  }

  /** Also serves on a free loopback port, and returns "host:port". */
  public String listen() {
    InetSocketAddress address =
        new InetSocketAddress(com.google.common.net.InetAddresses.forString("127.0.0.1"), 0);
    return "127.0.0.1:"
        + start(NettyServerBuilder.forAddress(address).maxInboundMessageSize(MAX_REQUEST_BYTES))
            .getPort();
  }

  @Override
  public void close() {
    servers.forEach(Server::shutdownNow);
    transactions.close();
    // The executor is not shut down: gRPC still needs it to end the calls, and its idle threads go.
    store.close();
  }

  private Server start(ServerBuilder<?> builder) {
    try {
      Server server =
          builder
              .executor(executor)
              .addService(new Service(store, transactions).definition())
              .build()
              .start();
      servers.add(server);
      return server;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
