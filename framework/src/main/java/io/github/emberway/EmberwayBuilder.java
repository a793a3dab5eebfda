package io.github.emberway;

import static java.util.Objects.requireNonNull;

import com.google.cloud.firestore.Firestore;
import io.github.emberway.internal.rpc.SdkVersion;
import io.github.emberway.internal.settings.Setting;
import io.github.emberway.internal.settings.Settings;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Collects settings. One that is not set here is taken from its environment variable, such as
 * {@code EMBERWAY_BATCH_SIZE}, and else has its default. A bad value throws {@link
 * EmberwayException} at once. Not thread-safe.
 */
public final class EmberwayBuilder {
  private Settings settings = Settings.NONE;

  EmberwayBuilder() {}

  /** Uses this client, which stays open, in place of the connection settings. */
  public EmberwayBuilder firestore(Firestore client) {
    settings = settings.withClient(requireNonNull(client, "client"));
    return this;
  }

  /** Sets the project. Required unless a client or {@link #embedded} is given; never guessed. */
  public EmberwayBuilder projectId(String projectId) {
    return set(Setting.PROJECT_ID, projectId);
  }

  /** Sets the database within the project. Default: {@code (default)}. */
  public EmberwayBuilder databaseId(String databaseId) {
    return set(Setting.DATABASE_ID, databaseId);
  }

  /** Sets a key file. Default: the application default credentials. */
  public EmberwayBuilder credentials(Path keyFile) {
    return set(Setting.CREDENTIALS, keyFile);
  }

  /** Sets an emulator's "host:port". Default: {@code FIRESTORE_EMULATOR_HOST}. */
  public EmberwayBuilder emulatorHost(String hostAndPort) {
    return set(Setting.EMULATOR_HOST, hostAndPort);
  }

  /** Works on the {@link EmbeddedDatabase} in this file, and not on Firestore. */
  public EmberwayBuilder embedded(Path file) {
    return set(Setting.EMBEDDED, file);
  }

  /**
   * Makes the managed export in this folder the database for {@code plan}, {@code inspect}, {@code
   * info} and {@code validate}, with no credentials and no bill. Each command loads it afresh. With
   * {@link #embedded} it fills that file once, and every command works on the file.
   */
  public EmberwayBuilder fromExport(Path folder) {
    return set(Setting.FROM_EXPORT, folder);
  }

  /**
   * Sets where to search, recursively: {@code classpath:PATH} or {@code filesystem:DIR}. Default:
   * {@code classpath:db/firestore}.
   */
  public EmberwayBuilder locations(String... locations) {
    settings = settings.withList(Setting.LOCATIONS, List.of(locations));
    return this;
  }

  /** Sets the loader of {@code classpath:} locations. Default: this thread's context loader. */
  public EmberwayBuilder classLoader(ClassLoader loader) {
    settings = settings.withLoader(requireNonNull(loader, "loader"));
    return this;
  }

  /**
   * Adds Java migrations that you have created, such as those that need arguments. Their classes
   * are named as any other's, and may lie in a location or anywhere else.
   */
  public EmberwayBuilder migrations(Migration... migrations) {
    settings = settings.withMigrations(List.of(migrations));
    return this;
  }

  /** Sets the collection that holds the history. Default: {@code _migrations}. */
  public EmberwayBuilder historyCollection(String path) {
    return set(Setting.HISTORY_COLLECTION, path);
  }

  /** Sets the highest version to apply, which must exist. Default: {@code latest}. */
  public EmberwayBuilder target(String version) {
    return set(Setting.TARGET, version);
  }

  /** Lets a version run after a higher one has. Default: false. */
  public EmberwayBuilder outOfOrder(boolean allowed) {
    return set(Setting.OUT_OF_ORDER, allowed);
  }

  /** Lets the file of a recorded version be missing. Default: false. */
  public EmberwayBuilder ignoreMissing(boolean allowed) {
    return set(Setting.IGNORE_MISSING, allowed);
  }

  /** Adds values for {@code ${name}} in paths and for {@code params} in expressions. */
  public EmberwayBuilder params(Map<String, String> params) {
    settings = settings.withParams(params);
    return this;
  }

  /**
   * Sets the most documents in one commit, from 1 to 10,000. Default: 200, or 500 for a YAML step
   * if the concurrency is not set either.
   */
  public EmberwayBuilder batchSize(int documents) {
    return set(Setting.BATCH_SIZE, documents);
  }

  /**
   * Sets how many batches are under way at once, from 1 to 1,000. Default: 32, or fewer for a YAML
   * step in a heap under 512 MB if the batch size is not set either.
   */
  public EmberwayBuilder concurrency(int batches) {
    return set(Setting.CONCURRENCY, batches);
  }

  /**
   * Starts each collection at 500 documents a second, and adds half every 5 minutes. Default: on
   * for the real service, and off for an emulator or an embedded database.
   */
  public EmberwayBuilder rampUp(boolean on) {
    return set(Setting.RAMP_UP, on);
  }

  /**
   * Makes the embedded database refuse a query that none of its indexes serves, as the service
   * would. Default: false.
   */
  public EmberwayBuilder checkIndexes(boolean check) {
    return set(Setting.CHECK_INDEXES, check);
  }

  /**
   * On the Enterprise edition, lets a step run over a large collection that no index serves, though
   * each page then reads all of it. Default: false.
   */
  public EmberwayBuilder allowScans(boolean allow) {
    return set(Setting.ALLOW_SCANS, allow);
  }

  /** Caps the documents written each second. Default: no cap. */
  public EmberwayBuilder maxWritesPerSecond(int writes) {
    return set(Setting.MAX_WRITES_PER_SECOND, writes);
  }

  /** Sets how long the lock outlives a runner that has died, from 1s to 24h. Default: 30s. */
  public EmberwayBuilder lease(Duration lease) {
    return set(Setting.LEASE, lease);
  }

  /** Sets how long to wait for another runner's lock. Default: 10m. */
  public EmberwayBuilder lockWait(Duration wait) {
    return set(Setting.LOCK_WAIT, wait);
  }

  /** Adds listeners, which are called in this order. */
  public EmberwayBuilder listeners(MigrationListener... listeners) {
    settings = settings.withListeners(List.of(listeners));
    return this;
  }

  /**
   * Makes {@link Emberway#migrate()} and {@link Emberway#undo()} return a {@link PlanResult} and
   * change nothing.
   */
  public EmberwayBuilder dryRun(boolean dryRun) {
    return set(Setting.DRY_RUN, dryRun);
  }

  /** Makes a dry run see only this many documents of each collection, and estimate its totals. */
  public EmberwayBuilder sample(int documents) {
    return set(Setting.SAMPLE, documents);
  }

  /** Makes a dry run write its report to these files: .json, .md, .html or .txt. */
  public EmberwayBuilder reports(Path... files) {
    settings = settings.withList(Setting.REPORTS, Stream.of(files).map(Path::toString).toList());
    return this;
  }

  /** Hides the values of these fields, at any depth, in every report of a dry run. */
  public EmberwayBuilder mask(String... fields) {
    settings = settings.withList(Setting.MASK, List.of(fields));
    return this;
  }

  /** Lets the Markdown report show stored values. Default: false, because it gets posted. */
  public EmberwayBuilder showValues(boolean shown) {
    return set(Setting.SHOW_VALUES, shown);
  }

  /** Sets the price of 100,000 reads, in dollars, for a dry run's estimate. Default: 0.03. */
  public EmberwayBuilder readPrice(double dollars) {
    return set(Setting.READ_PRICE, dollars);
  }

  /** Sets the price of 100,000 writes, in dollars, for a dry run's estimate. Default: 0.09. */
  public EmberwayBuilder writePrice(double dollars) {
    return set(Setting.WRITE_PRICE, dollars);
  }

  /** Sets the price of 100,000 deletes, in dollars, for a dry run's estimate. Default: 0.01. */
  public EmberwayBuilder deletePrice(double dollars) {
    return set(Setting.DELETE_PRICE, dollars);
  }

  /**
   * Makes {@link Emberway#migrate()} refuse to run unless the database, the migrations, their
   * checksums and the params are those in this JSON report of a plan.
   */
  public EmberwayBuilder approvedPlan(Path file) {
    return set(Setting.APPROVED_PLAN, file);
  }

  /** Makes {@link Emberway#validate()} check the files alone. Default: false. */
  public EmberwayBuilder offline(boolean offline) {
    return set(Setting.OFFLINE, offline);
  }

  /** Sets the version for {@link Emberway#baseline()}. Default: {@link #target}, or else 1. */
  public EmberwayBuilder baselineVersion(String version) {
    return set(Setting.BASELINE_VERSION, version);
  }

  /**
   * Makes {@link Emberway#repair()} forget the progress of part-done migrations, so that they run
   * from the start and change the same documents again. Default: false.
   */
  public EmberwayBuilder restart(boolean restart) {
    return set(Setting.RESTART, restart);
  }

  /**
   * Makes {@link Emberway#doctor()} try the engine's assumptions, for under a cent. Default: false.
   */
  public EmberwayBuilder probe(boolean probe) {
    return set(Setting.PROBE, probe);
  }

  /**
   * Applies settings given as text, by the names of the methods here: {@code batchSize} with "500",
   * or {@code params.tenant} with "acme". An unknown name is refused.
   */
  public EmberwayBuilder settings(Map<String, String> byName) {
    settings = settings.withAll(byName);
    return this;
  }

  /**
   * Returns an Emberway with these settings. This connects to nothing and reads no migration.
   *
   * @throws EmberwayException if the classpath's Firestore SDK is too old
   */
  public Emberway load() {
    SdkVersion.check();
    return new Emberway(settings.complete(System.getenv()));
  }

  private EmberwayBuilder set(Setting setting, Object value) {
    settings = settings.with(setting, value.toString());
    return this;
  }
}
