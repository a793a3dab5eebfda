package io.github.emberway.internal.rate;

import com.google.firestore.v1.Document;
import com.google.firestore.v1.Value;
import io.github.emberway.internal.value.StoredFields;
import io.github.emberway.internal.value.Values;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.LongSupplier;

/** The {@link Ramp}s of one run, which outlast its steps. Times are in seconds. Thread-safe. */
public final class Ramps {
  private final LongSupplier nanoClock;
  private final Map<String, Ramp> byKey = new TreeMap<>();
  private double simulated;

  public Ramps(LongSupplier nanoClock) {
    this.nanoClock = nanoClock;
  }

  /** A copy whose clock moves only by {@link #simulate}. */
  public synchronized Ramps forForecast() {
    Ramps copy = new Ramps(() -> 0);
    copy.restore(saved(), Duration.ZERO);
    return copy;
  }

  /** One map for each ramp that has not cooled. */
  public synchronized List<Value> saved() {
    double now = now();
    byKey.values().removeIf(ramp -> ramp.hasCooled(now));
    List<Value> saved = new ArrayList<>();
    byKey.forEach(
        (key, ramp) -> {
          Map<String, Value> fields = StoredFields.newFields();
          fields.putAll(ramp.fields(now));
          fields.put("of", Values.of(key));
          saved.add(Values.map(fields));
        });
    return saved;
  }

  /** Goes on from what was {@link #saved} so long ago. */
  public synchronized void restore(List<Value> saved, Duration age) {
    byKey.clear();
    for (Value one : saved) {
      StoredFields stored =
          StoredFields.open(Document.newBuilder().putAllFields(Values.fields(one)).build());
      byKey.put(stored.text("of"), Ramp.from(stored, now() - age.toMillis() / 1e3));
    }
  }

  /** The lowest rate among those that this traffic counts for. With none, that of a cold start. */
  public synchronized double slowestRate(Traffic traffic) {
    return traffic.byRamp().keySet().stream()
        .mapToDouble(key -> ramp(key).rate())
        .min()
        .orElse(Ramp.START);
  }

  /** How long this traffic takes at the rates of this moment. */
  public synchronized double secondsFor(Traffic traffic) {
    return traffic.byRamp().entrySet().stream()
        .mapToDouble(count -> count.getValue() / ramp(count.getKey()).rate())
        .max()
        .orElse(0);
  }

  /** Returns how long it is until the steps before have used their time up. */
  synchronized double beginStep() {
    byKey.values().forEach(Ramp::dropSlowStage);
    double now = now();
    return byKey.values().stream().mapToDouble(ramp -> ramp.freeAt() - now).reduce(0, Math::max);
  }

  /**
   * Gives this traffic the next free time of each of its ramps, and returns how far off that is.
   */
  synchronized double reserve(Traffic traffic) {
    double now = now();
    double start =
        traffic.byRamp().keySet().stream()
            .mapToDouble(key -> ramp(key).freeAt())
            .reduce(now, Math::max);
    traffic.byRamp().forEach((key, count) -> ramp(key).reserve((double) count, start));
    return start - now;
  }

  /** Notes what other machines have done in the last seconds. */
  public synchronized void record(Traffic traffic, double seconds) {
    traffic.byRamp().forEach((key, count) -> ramp(key).record((double) count, seconds, now()));
  }

  /**
   * Moves the clock on by the time that this traffic takes if it is evenly spread, and returns
   * that.
   *
   * @param leastSeconds what it would take with no ramp
   */
  public synchronized double simulate(Traffic traffic, double leastSeconds) {
    beginStep();
    double before = simulated;
    for (double left = 1; left > 1e-9; ) {
      double whole = Math.max(leastSeconds, secondsFor(traffic));
      if (whole == 0) {
        break;
      }
      double seconds =
          traffic.byRamp().keySet().stream()
              .mapToDouble(key -> ramp(key).leftOfStage())
              .reduce(left * whole, Math::min);
      traffic
          .byRamp()
          .forEach(
              (key, count) -> ramp(key).record(count * seconds / whole, seconds, now() + seconds));
      simulated += seconds;
      left -= seconds / whole;
    }
    return simulated - before;
  }

  private Ramp ramp(String key) {
    double now = now();
    return byKey.compute(
        byKey.size() < Traffic.MOST_RAMPS || byKey.containsKey(key) ? key : Traffic.OTHERS,
        (same, ramp) -> ramp == null || ramp.hasCooled(now) ? new Ramp(now) : ramp);
  }

  private double now() {
    return nanoClock.getAsLong() / 1e9 + simulated;
  }
}
