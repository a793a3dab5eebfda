package io.github.emberway.internal.step;

/** Google's 500/50/5 rule: start at 500 documents a second, and add half every 5 minutes. */
public final class RampRule {
  private static final double START = 500;
  private static final double GROWTH = 1.5;
  private static final long STEP_SECONDS = 300;

  private RampRule() {}

  public static double rate(long elapsedSeconds) {
    long steps = elapsedSeconds / STEP_SECONDS;
    return START * Math.pow(GROWTH, (double) steps);
  }

  /**
   * The least time that a step can take. {@code cap} is the most writes a second, or 0 for none.
   */
  public static long seconds(long read, long written, boolean ramped, int cap) {
    double left = (double) Math.max(read, written);
    double capped = cap == 0 || written == 0 ? Double.POSITIVE_INFINITY : cap * left / written;
    for (long elapsed = 0; ; elapsed += STEP_SECONDS) {
      double rate = Math.min(capped, ramped ? rate(elapsed) : Double.POSITIVE_INFINITY);
      if (rate == capped || left <= rate * STEP_SECONDS) {
        return elapsed + (long) Math.ceil(left / rate);
      }
      left -= rate * STEP_SECONDS;
    }
  }
}
