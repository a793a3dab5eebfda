package io.github.emberway.testing;

import io.github.emberway.internal.admin.DatabaseAdmin;
import io.github.emberway.internal.admin.DatabaseInfo;
import io.github.emberway.internal.index.Index;
import io.github.emberway.internal.index.IndexChange;
import io.github.emberway.internal.index.IndexField;
import io.github.emberway.internal.index.IndexGoal;
import io.github.emberway.internal.index.IndexJson;
import io.github.emberway.internal.index.IndexState;
import io.github.emberway.internal.model.ServiceModel;
import io.github.emberway.internal.sandbox.Sandbox;
import io.github.emberway.internal.sandbox.TrafficListener;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;

/** The sandbox under a model of the service, on a loopback port that also has an Admin API. */
public final class ModelServer implements DatabaseAdmin, TrafficListener, AutoCloseable {
  private final DatabaseInfo info;
  private final AtomicLong billed = new AtomicLong();
  private final AtomicLong scanned = new AtomicLong();
  private final AdminServer admin;
  private final Sandbox sandbox;
  private final AdminFront front;

  public ModelServer(DatabaseInfo info) {
    this(info, ServiceModel.Capacity.SERVICE);
  }

  public ModelServer(DatabaseInfo info, ServiceModel.Capacity capacity) {
    this.info = info;
    this.admin = new AdminServer(info);
    this.sandbox = Sandbox.inMemory(ServiceModel.of(this).with(capacity));
    this.front = new AdminFront(sandbox.listen(this, List.of()), admin.host());
  }

  public String host() {
    return front.host();
  }

  public AdminServer admin() {
    return admin;
  }

  /** Makes an ascending index by hand, unless it exists. */
  public void index(String collectionId, boolean ofGroup, String... fields) {
    List<IndexField> all =
        Stream.of(fields).map(path -> new IndexField(path, IndexField.Mode.ASCENDING)).toList();
    IndexState state = knownIndexes();
    for (IndexChange change :
        IndexGoal.of(List.of(new IndexChange.Create(new Index(collectionId, ofGroup, all))), state)
            .missingFrom(state)) {
      if (change instanceof IndexChange.SetField set) {
        admin
            .database()
            .byHand(
                "PATCH",
                collectionId + "/fields/" + fields[0],
                "indexConfig",
                IndexJson.of(set.setting()).toString());
      } else {
        admin
            .database()
            .byHand(
                "POST",
                collectionId + "/indexes",
                null,
                IndexJson.of(((IndexChange.Create) change).index()).toString());
      }
    }
  }

  public void exempt(String collectionId, String field) {
    admin
        .database()
        .byHand("PATCH", collectionId + "/fields/" + field, "indexConfig", "{indexConfig: {}}");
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
  public IndexState knownIndexes() {
    return IndexJson.state(
        info.enterprise(), admin.database().indexes(), admin.database().fields());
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
    admin.close();
    sandbox.close();
  }
}
