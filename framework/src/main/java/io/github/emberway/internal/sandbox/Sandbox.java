package io.github.emberway.internal.sandbox;

import static java.util.Objects.requireNonNull;

import com.google.cloud.firestore.Firestore;
import com.google.common.net.InetAddresses;
import com.google.firestore.v1.RunQueryRequest;
import io.github.emberway.internal.admin.DatabaseAdmin;
import io.github.emberway.internal.admin.EmbeddedAdmin;
import io.github.emberway.internal.admin.PlannedAdmin;
import io.github.emberway.internal.model.ServiceModel;
import io.github.emberway.internal.rpc.LocalClients;
import io.github.emberway.internal.rpc.ReadOnlyDatabase;
import io.github.emberway.internal.rpc.Threads;
import io.github.emberway.internal.storage.Store;
import io.github.emberway.internal.value.Names;
import io.grpc.Server;
import io.grpc.ServerBuilder;
import io.grpc.ServerInterceptor;
import io.grpc.inprocess.InProcessChannelBuilder;
import io.grpc.inprocess.InProcessServerBuilder;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A running local Firestore. Like Google's emulator, it keeps projects and databases apart. */
public final class Sandbox implements AutoCloseable {
  /** The project of an embedded database, unless the user names one. */
  public static final String DEFAULT_PROJECT = "demo-embedded";

  private static final int MAX_REQUEST_BYTES = 10 << 20;

  private final Store store;
  private final @Nullable UnderlyingDatabase underlay;
  private final ServiceModel model;
  private final Transactions transactions;
  private final String host;
  private final Map<String, EmbeddedAdmin> admins = new ConcurrentHashMap<>();
  private final List<Server> servers = new CopyOnWriteArrayList<>();
  private final ExecutorService executor =
      new ThreadPoolExecutor(
          0,
          Integer.MAX_VALUE,
          1,
          TimeUnit.SECONDS,
          new SynchronousQueue<>(),
          Threads.named("sandbox"));

  private Sandbox(
      Store store, @Nullable UnderlyingDatabase underlay, ServiceModel model, String host) {
    this.model = model;
    this.store = store;
    this.underlay = underlay;
    this.transactions =
        new Transactions(
            store,
            model,
            snapshot -> underlay == null ? snapshot : new OverlayView(snapshot, underlay));
    this.host = host;
  }

  public static Sandbox inMemory() {
    return inMemory(ServiceModel.LENIENT);
  }

  public static Sandbox inMemory(ServiceModel model) {
    return new Sandbox(Store.inMemory(model.nameOrder()), null, model, "embedded:memory");
  }

  /** Opens or creates a file, which only one sandbox can have open at a time. */
  public static Sandbox open(Path file) {
    return of(Store.open(file), hostOf(file));
  }

  /** Serves a store that is ready, and closes it in the end. {@code host} names it in reports. */
  public static Sandbox of(Store store, String host) {
    return new Sandbox(store, null, ServiceModel.LENIENT, host);
  }

  /**
   * Lays a sandbox over a real database: reads merge the two, and writes stay here.
   *
   * @param sample how many documents of each collection queries see, or 0 for all
   * @param history the full name of the collection that is never sampled
   * @param serverTime the real database's time now
   */
  public static Sandbox over(
      ReadOnlyDatabase real, PlannedAdmin admin, int sample, String history, Instant serverTime) {
    ServiceModel model = ServiceModel.forPlan(admin);
    Store store = Store.temporary(model.nameOrder());
    store.notBefore(serverTime);
    return new Sandbox(
        store, new UnderlyingDatabase(real, admin, sample, history, store), model, "dry-run");
  }

  public static String hostOf(Path file) {
    return "embedded:" + file;
  }

  /** A client for the database of the export that filled it, or else for this one. */
  public Firestore clientOfExportOr(String projectId, String databaseId) {
    return store
        .origin()
        .map(origin -> Names.segments(origin.root()))
        .map(ids -> client(ids.get(1), ids.get(3)))
        .orElseGet(() -> client(projectId, databaseId));
  }

  /** A real SDK client that can reach nothing but this sandbox. The caller closes it. */
  public Firestore client(String projectId, String databaseId) {
    return client(projectId, databaseId, TrafficListener.NONE);
  }

  public Firestore client(String projectId, String databaseId, TrafficListener traffic) {
    return client(projectId, databaseId, traffic, false);
  }

  /** The queries of an {@code unsampled} client see every document of the real database. */
  public Firestore client(
      String projectId, String databaseId, TrafficListener traffic, boolean unsampled) {
    String name = InProcessServerBuilder.generateName();
    start(InProcessServerBuilder.forName(name), traffic, unsampled);
    return LocalClients.over(
        InProcessChannelBuilder.forName(name).build(),
        projectId,
        databaseId,
        host,
        admin(Names.root(projectId, databaseId)));
  }

  /**
   * Samples these stretches of names, and returns how many real documents each one stands for.
   * Empty if they could not be counted.
   */
  public OptionalDouble sample(List<RunQueryRequest> stretches) {
    return requireNonNull(underlay).sample(stretches);
  }

  /**
   * Says that a step is about to walk this query, whose documents are worth keeping for later
   * steps. With {@code readUnfiltered}, all of its collection is read first.
   */
  public void expectWalk(RunQueryRequest walk, boolean readUnfiltered) {
    requireNonNull(underlay).expectWalk(walk, readUnfiltered);
  }

  /** Also serves on a free loopback port, and returns "host:port". */
  public String listen() {
    return listen(TrafficListener.NONE, List.of());
  }

  public String listen(TrafficListener traffic, List<ServerInterceptor> interceptors) {
    if (underlay != null) {
      throw new IllegalStateException("An overlay of a real database is never put on a port.");
    }
    NettyServerBuilder builder =
        NettyServerBuilder.forAddress(
                new InetSocketAddress(InetAddresses.forString("127.0.0.1"), 0))
            .maxInboundMessageSize(MAX_REQUEST_BYTES);
    interceptors.forEach(builder::intercept);
    return "127.0.0.1:" + start(builder, traffic, false).getPort();
  }

  /**
   * The executor is left running: gRPC still needs it to end the calls, and its idle threads go.
   */
  @Override
  public void close() {
    servers.forEach(Server::shutdownNow);
    transactions.close();
    store.close();
  }

  /** With no model, the sandbox keeps each database's indexes itself. */
  private DatabaseAdmin admin(String root) {
    return !model.equals(ServiceModel.LENIENT)
        ? model.admin()
        : admins.computeIfAbsent(
            root,
            key -> new EmbeddedAdmin(store.indexes(root), text -> store.saveIndexes(root, text)));
  }

  private Server start(ServerBuilder<?> builder, TrafficListener traffic, boolean unsampled) {
    try {
      Server server =
          builder
              .executor(executor)
              .addService(
                  new FirestoreService(
                          transactions, underlay, model, this::admin, traffic, unsampled)
                      .definition())
              .build()
              .start();
      servers.add(server);
      return server;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
