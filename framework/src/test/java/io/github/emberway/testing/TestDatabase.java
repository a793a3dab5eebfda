package io.github.emberway.testing;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.cloud.firestore.Firestore;
import com.google.cloud.firestore.FirestoreOptions;
import com.google.cloud.firestore.QueryDocumentSnapshot;
import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import com.google.common.util.concurrent.Futures;
import com.google.firestore.v1.Document;
import com.google.firestore.v1.Value;
import com.google.firestore.v1.Write;
import com.google.protobuf.ByteString;
import io.github.emberway.internal.rpc.Queries;
import io.github.emberway.internal.rpc.RpcClient;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.Values;
import io.github.emberway.internal.value.Writes;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** An empty project of its own on the test server. As an extension, it closes after each test. */
public final class TestDatabase implements AfterEachCallback, AutoCloseable {
  /** A server that speaks only gRPC logs a stack trace when it is asked for the Admin API. */
  private static final java.util.logging.Logger CONNECTIONS =
      java.util.logging.Logger.getLogger(
          "io.grpc.netty.shaded.io.grpc.netty.NettyServerTransport.connections");

  static {
    CONNECTIONS.setLevel(java.util.logging.Level.WARNING);
  }

  private final String projectId = "demo-" + UUID.randomUUID().toString().substring(0, 13);
  private final Deque<AutoCloseable> opened = new ConcurrentLinkedDeque<>();
  private final String host;
  private final Firestore client;
  private final RpcClient rpc;

  public TestDatabase() {
    this(TestServer.host());
  }

  public TestDatabase(String host) {
    this.host = host;
    this.client = connect(host, "(default)");
    this.rpc = new RpcClient(client);
  }

  public String projectId() {
    return projectId;
  }

  public String host() {
    return host;
  }

  public Firestore client() {
    return client;
  }

  public RpcClient rpc() {
    return rpc;
  }

  public Firestore connect(String target, String databaseId) {
    Firestore another =
        FirestoreOptions.newBuilder()
            .setProjectId(projectId)
            .setDatabaseId(databaseId)
            .setEmulatorHost(target)
            .setCredentials(new FirestoreOptions.EmulatorCredentials())
            .build()
            .getService();
    opened.push(another::shutdownNow);
    return another;
  }

  /** A new way into this database, on which calls can be watched and broken. */
  public FaultProxy proxy() {
    FaultProxy proxy = new FaultProxy(host);
    opened.push(proxy);
    return proxy;
  }

  void closeLast(AutoCloseable server) {
    opened.addLast(server);
  }

  public Firestore through(FaultProxy proxy) {
    return connect(proxy.host(), "(default)");
  }

  public void put(String path, Map<String, ?> data) {
    get(client.document(path).set(new HashMap<String, Object>(data)));
  }

  public Map<String, Object> data(String path) {
    return get(client.document(path).get()).getData();
  }

  public void load(Map<String, Map<String, Value>> documents) {
    List<Write> writes =
        documents.entrySet().stream()
            .map(one -> Writes.put(rpc.name(one.getKey()), one.getValue()))
            .toList();
    Lists.partition(writes, 500).forEach(batch -> rpc.commit(batch, ByteString.EMPTY));
  }

  /** Fills "items" with documents whose {@code n} is their number. */
  public void loadCounters(int count) {
    Map<String, Map<String, Value>> documents = new HashMap<>();
    IntStream.range(0, count).forEach(i -> documents.put(counter(i), Map.of("n", Values.of(i))));
    load(documents);
  }

  public static String counter(int number) {
    return String.format("items/item_%05d", number);
  }

  /** For each document of {@link #loadCounters}, how much its {@code n} has grown. */
  public Map<String, Long> growth() {
    Map<String, Long> growth = new TreeMap<>();
    for (QueryDocumentSnapshot item : get(client.collection("items").get())) {
      growth.put(
          item.getReference().getPath(),
          item.getLong("n") - Long.parseLong(item.getId().substring(5)));
    }
    return growth;
  }

  public void assertEachGrewByOne(int count) {
    assertThat(growth().values()).hasSize(count).containsOnly(1L);
  }

  /** Every document, the history too, by path. */
  public Map<String, Document> everything() {
    Map<String, Document> all = new TreeMap<>();
    rpc.all(Queries.group(rpc.root(), ""))
        .documents()
        .forEach(one -> all.put(Names.relative(one.getName()), one));
    return all;
  }

  /** After an undo, the history may hold this many notes of when a migration ran, and no more. */
  public void assertTheHistoryHasOnlyNotesOfUndoneRuns(int most) {
    assertThat(Maps.filterKeys(everything(), path -> path.startsWith("_migrations/")))
        .hasSizeLessThanOrEqualTo(most)
        .allSatisfy(
            (path, note) -> {
              assertThat(path).startsWith("_migrations/_undone/_emberway/");
              assertThat(
                      Maps.filterKeys(
                          note.getFieldsMap(), key -> !key.matches("listed|hidden|restartedAfter")))
                  .containsOnlyKeys(
                      "format",
                      "migration",
                      "description",
                      "checksum",
                      "steps",
                      "finished",
                      "began",
                      "ended");
            });
  }

  /** The fields of every document outside the history, by path. */
  public Map<String, Map<String, Value>> contents() {
    Map<String, Map<String, Value>> contents = new TreeMap<>();
    everything().forEach((path, document) -> contents.put(path, document.getFieldsMap()));
    contents.keySet().removeIf(path -> path.startsWith("_migrations/"));
    return contents;
  }

  public static <T> T get(Future<T> future) {
    return Futures.getUnchecked(future);
  }

  @Override
  public void afterEach(ExtensionContext context) throws Exception {
    close();
  }

  @Override
  public void close() throws Exception {
    while (!opened.isEmpty()) {
      opened.pop().close();
    }
  }

  /** Has Google's emulator export this database, and returns the export's own folder. */
  public Path export(Path into) throws IOException, InterruptedException {
    String body =
        "{\"database\": \"%s\", \"export_directory\": \"%s\", \"export_name\": \"firestore_export\"}"
            .formatted(Names.parent(rpc.root()), into.toString().replace('\\', '/'));
    int status =
        HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .build()
            .send(
                HttpRequest.newBuilder(
                        URI.create(
                            "http://" + host + "/emulator/v1/projects/" + projectId + ":export"))
                    .header("Content-Type", "application/json")
                    .POST(HttpRequest.BodyPublishers.ofString(body))
                    .build(),
                HttpResponse.BodyHandlers.discarding())
            .statusCode();
    assertThat(status).isEqualTo(200);
    return into.resolve("firestore_export");
  }
}
