package io.github.emberway.internal.rate;

import io.github.emberway.internal.text.Terminal;
import io.github.emberway.internal.text.Text;
import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Shows a long step's progress: as a live bar on a terminal, and else as a log line now and then.
 */
public final class ProgressDisplay implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(ProgressDisplay.class);
  private static final Duration BAR_AFTER = Duration.ofSeconds(1);
  private static final Duration LOG_EVERY = Duration.ofSeconds(5);
  private static final int BAR_WIDTH = 20;
  private static final String CLEAR_LINE = "\r\033[K";

  private final String label;
  private final long doneBefore;
  private final LongSupplier nanoClock;
  private final long start;
  private final boolean live;
  private final Consumer<String> out;
  private Duration due;
  private boolean drawn;

  ProgressDisplay(
      String label, long doneBefore, LongSupplier nanoClock, boolean live, Consumer<String> out) {
    this.label = label;
    this.doneBefore = doneBefore;
    this.nanoClock = nanoClock;
    this.start = nanoClock.getAsLong();
    this.live = live;
    this.out = out;
    this.due = live ? BAR_AFTER : LOG_EVERY;
  }

  public static ProgressDisplay open(String label, long doneBefore) {
    boolean live = Terminal.isInteractive() && LOG.isInfoEnabled();
    return new ProgressDisplay(
        label, doneBefore, System::nanoTime, live, live ? ProgressDisplay::draw : LOG::info);
  }

  /** A total of 0 is unknown. */
  public void show(long done, long total) {
    Duration elapsed = Duration.ofNanos(nanoClock.getAsLong() - start);
    if (elapsed.compareTo(due) < 0) {
      return;
    }
    double rate = (done - doneBefore) * 1000.0 / elapsed.toMillis();
    long whole = total == 0 ? 0 : Math.max(total, done);
    String text =
        Text.number(done)
            + (whole == 0 ? "" : " of " + Text.number(whole))
            + ", "
            + Text.number(Math.round(rate))
            + "/s";
    if (whole > done && rate > 0) {
      text +=
          ", "
              + Text.duration(Duration.ofSeconds((long) Math.ceil((whole - done) / rate)))
              + " left";
    }
    if (live) {
      int full = whole == 0 ? 0 : (int) (BAR_WIDTH * done / whole);
      out.accept(CLEAR_LINE + "[" + "#".repeat(full) + "-".repeat(BAR_WIDTH - full) + "] " + text);
      drawn = true;
    } else {
      out.accept(label + ": " + text);
      due = elapsed.plus(LOG_EVERY);
    }
  }

  @Override
  public void close() {
    if (drawn) {
      out.accept(CLEAR_LINE);
    }
  }

  private static void draw(String text) {
    System.err.print(text);
    System.err.flush();
  }
}
