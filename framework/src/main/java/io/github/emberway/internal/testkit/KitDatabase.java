package io.github.emberway.internal.testkit;

import static java.util.Objects.requireNonNull;

import com.google.cloud.firestore.Firestore;
import com.google.firestore.v1.Document;
import com.google.firestore.v1.Value;
import com.google.firestore.v1.Write;
import com.google.protobuf.ByteString;
import io.github.emberway.MigrateResult;
import io.github.emberway.Migration;
import io.github.emberway.UndoResult;
import io.github.emberway.internal.admin.EmbeddedAdmin;
import io.github.emberway.internal.command.Baseline;
import io.github.emberway.internal.command.Migrate;
import io.github.emberway.internal.command.Undo;
import io.github.emberway.internal.history.MigrationIdentity;
import io.github.emberway.internal.rpc.Queries;
import io.github.emberway.internal.rpc.RpcClient;
import io.github.emberway.internal.session.MigrationCatalog;
import io.github.emberway.internal.settings.Setting;
import io.github.emberway.internal.settings.Settings;
import io.github.emberway.internal.spec.DocumentYaml;
import io.github.emberway.internal.spec.Spec;
import io.github.emberway.internal.value.Diff;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.Writes;
import io.github.emberway.internal.version.Version;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * What the test kit does to one test's database. The environment has no effect. Not thread-safe.
 */
public final class KitDatabase {
  private final RpcClient rpc;
  private Settings settings;

  /** With no {@code locations}, the default holds. */
  public KitDatabase(Firestore client, List<String> locations) {
    this.rpc = new RpcClient(client);
    this.settings =
        (locations.isEmpty() ? Settings.NONE : Settings.NONE.withList(Setting.LOCATIONS, locations))
            .withClient(client)
            .complete(Map.of());
  }

  public void set(Map<String, String> byName) {
    settings = settings.withAll(byName);
  }

  public void add(List<Migration> migrations) {
    settings = settings.withMigrations(migrations);
  }

  public ClassLoader loader() {
    return requireNonNull(settings.loader());
  }

  public void baseline(String version) {
    Baseline.run(settings.with(Setting.BASELINE_VERSION, version));
    if (rpc.admin() instanceof EmbeddedAdmin admin) {
      MigrationCatalog catalog = MigrationCatalog.load(settings);
      for (MigrationIdentity file : catalog.identities()) {
        Spec spec = catalog.item(file.name().id()).spec();
        if (spec != null
            && file.version() != null
            && !file.version().isAbove(Version.parse(version))) {
          spec.indexSteps()
              .values()
              .forEach(
                  step ->
                      step.goalOn(admin.list())
                          .changes()
                          .forEach(change -> admin.start(change, admin.list())));
        }
      }
    }
  }

  public MigrateResult migrateVersionsTo(String version) {
    return new Migrate(settings.with(Setting.TARGET, version)).runVersionsOnly();
  }

  public MigrateResult migrate() {
    return new Migrate(settings).run();
  }

  public UndoResult undo() {
    return Undo.run(settings);
  }

  /** The fields by path. {@code name} is what errors call the text. */
  public Map<String, Map<String, Value>> parse(String name, ByteBuffer yaml) {
    return DocumentYaml.read(name, yaml, rpc.root());
  }

  /** Replaces any documents with the same paths. */
  public void write(Map<String, Map<String, Value>> documents) {
    List<Write> writes =
        documents.entrySet().stream()
            .map(
                one ->
                    requireNonNull(
                            Diff.between(Writes.absent(rpc.name(one.getKey())), one.getValue()))
                        .toBuilder()
                        .clearUpdateMask()
                        .clearCurrentDocument()
                        .build())
            .toList();
    if (!writes.isEmpty()) {
      rpc.commit(writes, ByteString.EMPTY);
    }
  }

  /** Every document outside the history. */
  public Map<String, Map<String, Value>> contents() {
    return rpc.all(Queries.group(rpc.root(), "")).documents().stream()
        .filter(document -> !Names.isUnder(document.getName(), rpc.name(settings.history())))
        .collect(
            Collectors.toMap(
                document -> Names.relative(document.getName()), Document::getFieldsMap));
  }
}
