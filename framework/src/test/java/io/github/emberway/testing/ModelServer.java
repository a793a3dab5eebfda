package io.github.emberway.testing;

import static java.util.stream.Collectors.joining;

import io.github.emberway.internal.admin.DatabaseAdmin;
import io.github.emberway.internal.admin.DatabaseInfo;
import io.github.emberway.internal.admin.Index;
import io.github.emberway.internal.model.ServiceModel;
import io.github.emberway.internal.sandbox.Sandbox;
import io.github.emberway.internal.sandbox.TrafficListener;
import io.github.emberway.internal.value.FieldName;
import java.net.URI;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** The sandbox under a model of the service, on a loopback port that also has an Admin API. */
public final class ModelServer implements DatabaseAdmin, TrafficListener, AutoCloseable {
  private final DatabaseInfo info;
  private final List<Index> indexes = new CopyOnWriteArrayList<>();
  private final Set<String> exempt = ConcurrentHashMap.newKeySet();
  private final AtomicLong billed = new AtomicLong();
  private final AtomicLong scanned = new AtomicLong();
  private final Sandbox sandbox;
  private final AdminFront front;

  public ModelServer(DatabaseInfo info) {
    this(info, ServiceModel.Capacity.SERVICE);
  }

  public ModelServer(DatabaseInfo info, ServiceModel.Capacity capacity) {
    this.info = info;
    this.sandbox = Sandbox.inMemory(ServiceModel.of(this).with(capacity));
    this.front = new AdminFront(sandbox.listen(this, List.of()), this::answer);
  }

  public String host() {
    return front.host();
  }

  public void index(String collectionId, boolean ofGroup, String... fields) {
    indexes.add(new Index(collectionId, ofGroup, Stream.of(fields).map(FieldName::parse).toList()));
  }

  public void exempt(String collectionId, String field) {
    exempt.add(collectionId + "/fields/" + field);
  }

  /** Since the last call. */
  public long takeBilledReads() {
    return billed.getAndSet(0);
  }

  /** Since the last call. */
  public long takeScanned() {
    return scanned.getAndSet(0);
  }

  @Override
  public Optional<DatabaseInfo> info() {
    return Optional.of(info);
  }

  @Override
  public List<Index> indexes(String collectionId) {
    return indexes.stream().filter(index -> index.collectionId().equals(collectionId)).toList();
  }

  @Override
  public Predicate<FieldName> exemptions(String collectionId) {
    return field -> exempt.contains(collectionId + "/fields/" + field.top());
  }

  @Override
  public void read(long reads) {
    billed.addAndGet(reads);
  }

  @Override
  public void scanned(long documents) {
    scanned.addAndGet(documents);
  }

  @Override
  public void close() {
    front.close();
    sandbox.close();
  }

  private String answer(URI uri) {
    String groups =
        uri.getPath().substring("/v1/".length()).replaceFirst("(/collectionGroups/).*", "$1");
    if (uri.getPath().endsWith("/indexes")) {
      return indexes.stream()
          .map(index -> json(groups, index))
          .collect(joining(",", "{\"indexes\":[", "]}"));
    }
    if (uri.getPath().endsWith("/fields")) {
      return exempt.stream()
          .map(field -> "{\"name\":\"%s\",\"indexConfig\":{}}".formatted(groups + field))
          .collect(joining(",", "{\"fields\":[", "]}"));
    }
    return "{\"type\":\"%s\",\"databaseEdition\":\"%s\",\"concurrencyMode\":\"%s\"}"
        .formatted(
            info.datastoreMode() ? "DATASTORE_MODE" : "FIRESTORE_NATIVE",
            info.enterprise() ? "ENTERPRISE" : "STANDARD",
            info.optimistic() ? "OPTIMISTIC" : "PESSIMISTIC");
  }

  private static String json(String groups, Index index) {
    return "{\"name\":\"%s/indexes/x\",\"state\":\"READY\",\"queryScope\":\"%s\",\"fields\":[%s]}"
        .formatted(
            groups + index.collectionId(),
            index.ofGroup() ? "COLLECTION_GROUP" : "COLLECTION",
            index.fields().stream().map("{\"fieldPath\":\"%s\"}"::formatted).collect(joining(",")));
  }
}
