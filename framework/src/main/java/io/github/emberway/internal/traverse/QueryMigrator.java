package io.github.emberway.internal.traverse;

import static java.util.Objects.requireNonNull;

import com.google.cloud.firestore.DocumentReference;
import com.google.cloud.firestore.Query;
import com.google.cloud.firestore.QueryDocumentSnapshot;
import io.github.emberway.internal.rpc.SdkVersion;
import io.github.emberway.internal.step.Tuning;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.value.Names;
import io.github.emberway.traverse.BatchCallback;
import io.github.emberway.traverse.Migrator;
import io.github.emberway.traverse.MigratorResult;
import io.github.emberway.traverse.OnConflict;
import io.github.emberway.traverse.SetMode;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The migrator, on its own or within a migration. */
public final class QueryMigrator implements Migrator {
  private final Query query;
  private final StepHost host;
  private final MigratorOptions options;

  private QueryMigrator(Query query, StepHost host, MigratorOptions options) {
    this.query = query;
    this.host = host;
    this.options = options;
  }

  public static Migrator alone(Query query) {
    SdkVersion.check();
    return within(new StandaloneStepHost(query.getFirestore()), query);
  }

  public static Migrator within(StepHost host, Query query) {
    return new QueryMigrator(query, host, new MigratorOptions());
  }

  @Override
  public Migrator withPredicate(Predicate<? super QueryDocumentSnapshot> predicate) {
    return with(copy -> copy.predicates = MigratorOptions.plus(copy.predicates, predicate));
  }

  @Override
  public Migrator withBatchSize(int documents) {
    return with(
        copy ->
            copy.batchSize =
                ArgumentChecks.range("batchSize", documents, 1, Tuning.MAX_BATCH_SIZE));
  }

  @Override
  public Migrator withConcurrency(int batches) {
    return with(
        copy ->
            copy.concurrency =
                ArgumentChecks.range("concurrency", batches, 1, Tuning.MAX_CONCURRENCY));
  }

  @Override
  public Migrator withMaxDocCount(int documents) {
    return with(
        copy -> copy.maxDocCount = (int) ArgumentChecks.atLeast("maxDocCount", documents, 0));
  }

  @Override
  public Migrator withPauseBetweenBatches(Duration pause) {
    return with(
        copy -> copy.pause = ArgumentChecks.time("pauseBetweenBatches", pause, Duration.ZERO));
  }

  @Override
  public Migrator withMaxWritesPerSecond(int writes) {
    return with(
        copy ->
            copy.maxWritesPerSecond =
                (int) ArgumentChecks.atLeast("maxWritesPerSecond", writes, 1));
  }

  @Override
  public Migrator withRampUp(boolean on) {
    return with(copy -> copy.rampUp = on);
  }

  @Override
  public Migrator withAllowScans(boolean allow) {
    return with(copy -> copy.allowScans = allow);
  }

  @Override
  public Migrator withRetries(int retries, IntFunction<Duration> delay) {
    return with(
        copy ->
            copy.retries =
                new CallbackRetries(
                    ArgumentChecks.atLeast("retries", retries, 0), requireNonNull(delay)));
  }

  @Override
  public Migrator withExitEarly(BiPredicate<List<QueryDocumentSnapshot>, Integer> predicate) {
    return with(copy -> copy.exits = MigratorOptions.plus(copy.exits, predicate));
  }

  @Override
  public Migrator withBeforeBatch(BatchCallback hook) {
    return with(copy -> copy.before = MigratorOptions.plus(copy.before, hook));
  }

  @Override
  public Migrator withAfterBatch(BatchCallback hook) {
    return with(copy -> copy.after = MigratorOptions.plus(copy.after, hook));
  }

  @Override
  public Migrator withSkipOnError(long maxErrors) {
    return with(copy -> copy.maxErrors = ArgumentChecks.atLeast("maxErrors", maxErrors, 0));
  }

  @Override
  public Migrator withOnConflict(OnConflict onConflict) {
    return with(copy -> copy.onConflict = requireNonNull(onConflict));
  }

  @Override
  public Migrator withName(String name) {
    if (name.isBlank() || name.length() > 200 || name.contains("/")) {
      throw new IllegalArgumentException(
          "name is " + Text.quote(name) + ", and must have from 1 to 200 characters, with no `/`");
    }
    return with(copy -> copy.name = name)
        .alone(run -> new StandaloneStepHost(run.client(), name, run.history(), run.lease()));
  }

  @Override
  public Migrator withHistoryCollection(String path) {
    String history =
        ArgumentChecks.valid("historyCollection " + Text.quote(path), () -> Names.collection(path));
    return alone(run -> new StandaloneStepHost(run.client(), run.name(), history, run.lease()));
  }

  @Override
  public Migrator withLease(Duration lease) {
    Duration checked = ArgumentChecks.time("lease", lease, Duration.ofSeconds(1));
    return alone(run -> new StandaloneStepHost(run.client(), run.name(), run.history(), checked));
  }

  @Override
  public MigratorResult update(Map<?, ?> fields) {
    return run(JavaOperation.constant("update", new SdkWrites().update(fields)));
  }

  @Override
  public MigratorResult updateWithDerivedData(
      Function<? super QueryDocumentSnapshot, ? extends @Nullable Map<?, ?>> fields) {
    SdkWrites writes = new SdkWrites();
    return run(
        JavaOperation.derived(
            "updateWithDerivedData",
            document -> Optional.<Map<?, ?>>ofNullable(fields.apply(document)).map(writes::update)),
        fields);
  }

  @Override
  public MigratorResult set(Object data, SetMode mode) {
    return run(JavaOperation.constant("set " + mode.name(), new SdkWrites().set(data, mode)));
  }

  @Override
  public MigratorResult setWithDerivedData(
      Function<? super QueryDocumentSnapshot, ? extends @Nullable Object> data, SetMode mode) {
    SdkWrites writes = new SdkWrites();
    return run(
        JavaOperation.derived(
            "setWithDerivedData " + mode.name(),
            document ->
                Optional.<Object>ofNullable(data.apply(document))
                    .map(one -> writes.set(one, mode))),
        data);
  }

  @Override
  public MigratorResult renameFields(Map<?, ?> oldToNew) {
    return run(JavaOperation.rename(oldToNew, options.onConflict));
  }

  @Override
  public MigratorResult deleteFields(Collection<?> fields) {
    return run(JavaOperation.remove(fields));
  }

  @Override
  public MigratorResult deleteDocuments() {
    return run(JavaOperation.delete());
  }

  @Override
  public MigratorResult copyTo(
      Function<? super QueryDocumentSnapshot, ? extends @Nullable DocumentReference> target) {
    return run(JavaOperation.send(false, target, options.onConflict), target);
  }

  @Override
  public MigratorResult moveTo(
      Function<? super QueryDocumentSnapshot, ? extends @Nullable DocumentReference> target) {
    return run(JavaOperation.send(true, target, options.onConflict), target);
  }

  private MigratorResult run(JavaOperation operation, Object... functions) {
    host.running(this);
    List<?> code = Stream.concat(options.predicates.stream(), Stream.of(functions)).toList();
    return new JavaStep(host, query, options, operation, code).run();
  }

  private QueryMigrator with(Consumer<MigratorOptions> change) {
    MigratorOptions copy = options.copy();
    change.accept(copy);
    QueryMigrator changed = new QueryMigrator(query, host, copy);
    host.copied(this, changed);
    return changed;
  }

  private Migrator alone(UnaryOperator<StandaloneStepHost> change) {
    return host instanceof StandaloneStepHost run
        ? new QueryMigrator(query, change.apply(run), options)
        : this;
  }
}
