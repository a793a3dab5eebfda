package io.github.emberway.internal.rate;

import com.google.firestore.v1.Value;
import io.github.emberway.internal.value.StoredFields;
import io.github.emberway.internal.value.Values;
import java.util.Map;

/**
 * The rate that one collection has reached under Google's 500/50/5 rule: start at 500 operations a
 * second, and add half every 5 minutes. It grows from the traffic that the collection has had, so
 * an hour under a low cap earns nothing. Times are in seconds. Not thread-safe.
 */
final class Ramp {
  static final double START = 500;

  /** Google names no time after which a collection has cooled down, so this one is our choice. */
  static final double LONG_REST = 30 * 60;

  private static final double GROWTH = 1.5;
  private static final double STAGE = 5 * 60;

  /** A stage with this share of its allowance counts as full, so small delays do not add up. */
  private static final double NEARLY_FULL = 0.95;

  /** A longer gap is a rest, which neither counts toward a stage nor spoils it. */
  private static final double LONGEST_GAP = 5;

  private double rate = START;
  private double stageSeconds;
  private double stageOperations;
  private double slowSeconds;
  private double freeAt;

  Ramp(double now) {
    this.freeAt = now;
  }

  static Ramp from(StoredFields stored, double savedAt) {
    Ramp ramp = new Ramp(savedAt - stored.number("restedSeconds"));
    ramp.rate = Math.max(START, (double) stored.number("rate"));
    ramp.stageSeconds = Math.min(STAGE, (double) stored.number("stageSeconds"));
    ramp.stageOperations = (double) stored.number("stageOperations");
    ramp.slowSeconds = (double) stored.number("slowSeconds");
    return ramp;
  }

  Map<String, Value> fields(double now) {
    return Map.of(
        "rate", Values.of((long) rate),
        "stageSeconds", Values.of((long) stageSeconds),
        "stageOperations", Values.of((long) stageOperations),
        "slowSeconds", Values.of((long) slowSeconds),
        "restedSeconds", Values.of((long) Math.max(0, now - freeAt)));
  }

  double rate() {
    return rate;
  }

  /** When the operations so far have used their time up. */
  double freeAt() {
    return freeAt;
  }

  boolean hasCooled(double now) {
    return now - freeAt >= LONG_REST;
  }

  double leftOfStage() {
    return STAGE - stageSeconds;
  }

  /**
   * So that minutes of little traffic do not count toward the five that a faster step must keep up.
   */
  void dropSlowStage() {
    if (GROWTH * stageOperations < rate * stageSeconds) {
      endStage();
    }
  }

  /** Gives these operations the time that they need from {@code start} on. */
  void reserve(double operations, double start) {
    double needed = operations / rate;
    record(operations, needed + Math.min(LONGEST_GAP, start - freeAt), start + needed);
  }

  /** Notes operations that were spread over the seconds up to {@code end}. */
  void record(double operations, double seconds, double end) {
    freeAt = end;
    stageOperations += operations;
    stageSeconds += seconds;
    if (leftOfStage() < 1e-6) {
      endStage();
    }
  }

  private void endStage() {
    double reached = stageOperations / stageSeconds;
    double earned = GROWTH * (reached >= NEARLY_FULL * rate ? rate : reached);
    slowSeconds = earned < rate ? slowSeconds + stageSeconds : 0;
    rate = Math.max(earned, slowSeconds >= LONG_REST ? START : rate);
    stageSeconds = 0;
    stageOperations = 0;
  }
}
