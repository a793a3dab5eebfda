package io.github.emberway.internal.traverse;

import com.google.cloud.firestore.QueryDocumentSnapshot;
import com.google.common.collect.ImmutableList;
import io.github.emberway.internal.step.Tuning;
import io.github.emberway.traverse.BatchCallback;
import io.github.emberway.traverse.OnConflict;
import java.time.Duration;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A migrator's settings. Changed only while it is being copied, before any other thread sees it.
 */
final class MigratorOptions {
  List<Predicate<? super QueryDocumentSnapshot>> predicates = List.of();
  List<BiPredicate<List<QueryDocumentSnapshot>, Integer>> exits = List.of();
  List<BatchCallback> before = List.of();
  List<BatchCallback> after = List.of();
  int batchSize;
  int concurrency;
  int maxWritesPerSecond;
  int maxDocCount = -1;
  long maxErrors = -1;
  @Nullable Boolean rampUp;
  @Nullable Boolean allowScans;
  @Nullable String name;
  Duration pause = Duration.ZERO;
  CallbackRetries retries = CallbackRetries.NONE;
  OnConflict onConflict = OnConflict.FAIL;

  static <T> List<T> plus(List<T> list, T more) {
    return ImmutableList.<T>builder().addAll(list).add(more).build();
  }

  MigratorOptions copy() {
    MigratorOptions copy = new MigratorOptions();
    copy.predicates = predicates;
    copy.exits = exits;
    copy.before = before;
    copy.after = after;
    copy.batchSize = batchSize;
    copy.concurrency = concurrency;
    copy.maxWritesPerSecond = maxWritesPerSecond;
    copy.maxDocCount = maxDocCount;
    copy.maxErrors = maxErrors;
    copy.rampUp = rampUp;
    copy.allowScans = allowScans;
    copy.name = name;
    copy.pause = pause;
    copy.retries = retries;
    copy.onConflict = onConflict;
    return copy;
  }

  Tuning tuning(Tuning defaults) {
    Tuning tuned =
        defaults.forStep(
            batchSize,
            concurrency == 0 && !(pause.isZero() && exits.isEmpty()) ? 1 : concurrency,
            maxWritesPerSecond);
    return new Tuning(
        tuned.batchSize(),
        tuned.concurrency(),
        rampUp == null ? tuned.rampUp() : rampUp,
        tuned.maxWritesPerSecond(),
        tuned.stepCap(),
        pause,
        false,
        allowScans == null ? tuned.allowScans() : allowScans);
  }

  boolean showsDocuments() {
    return !(predicates.isEmpty() && exits.isEmpty() && before.isEmpty() && after.isEmpty());
  }
}
