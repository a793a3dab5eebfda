package io.github.emberway.internal.planreport;

import io.github.emberway.internal.settings.Setting;
import io.github.emberway.internal.settings.Settings;
import io.github.emberway.internal.text.Text;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Billed operations, and what they cost in dollars.
 *
 * @param readUnits what the Enterprise edition bills in place of reads; null on Standard
 * @param writeUnits the same for writes and deletes
 */
public record Bill(
    long reads,
    long writes,
    long deletes,
    double cost,
    @Nullable Long readUnits,
    @Nullable Long writeUnits) {
  public static final Bill NONE = new Bill(0, 0, 0, 0, null, null);

  /** Dollars for 100,000 of each, or on Enterprise for 100,000 units. */
  public record Prices(double read, double write, double delete) {
    private static final double READ_UNITS = 0.005;
    private static final double WRITE_UNITS = 0.026;

    public static Prices of(Settings settings, boolean enterprise) {
      return new Prices(
          enterprise && !settings.isSet(Setting.READ_PRICE)
              ? READ_UNITS
              : settings.get(Setting.READ_PRICE, Double.class),
          enterprise && !settings.isSet(Setting.WRITE_PRICE)
              ? WRITE_UNITS
              : settings.get(Setting.WRITE_PRICE, Double.class),
          settings.get(Setting.DELETE_PRICE, Double.class));
    }

    public Bill of(long reads, long writes, long deletes) {
      return new Bill(
          reads,
          writes,
          deletes,
          (reads * read + writes * write + deletes * delete) / 100_000,
          null,
          null);
    }

    public Bill inUnits(Bill operations, long readUnits, long writeUnits) {
      return new Bill(
          operations.reads,
          operations.writes,
          operations.deletes,
          (readUnits * read + writeUnits * write) / 100_000,
          readUnits,
          writeUnits);
    }
  }

  public Bill plus(Bill other) {
    return new Bill(
        reads + other.reads,
        writes + other.writes,
        deletes + other.deletes,
        cost + other.cost,
        sum(readUnits, other.readUnits),
        sum(writeUnits, other.writeUnits));
  }

  public String dollars() {
    return cost > 0 && cost < 0.005 ? "under $0.01" : String.format(Locale.ROOT, "$%,.2f", cost);
  }

  public String operations() {
    if (readUnits != null && writeUnits != null) {
      return Text.count(readUnits, "read unit") + ", " + Text.count(writeUnits, "write unit");
    }
    return Text.count(reads, "read")
        + ", "
        + Text.count(writes, "write")
        + (deletes == 0 ? "" : ", " + Text.count(deletes, "delete"));
  }

  public boolean isNothing() {
    return reads + writes + deletes == 0;
  }

  private static @Nullable Long sum(@Nullable Long a, @Nullable Long b) {
    if (a == null || b == null) {
      return a == null ? b : a;
    }
    return a + b;
  }
}
