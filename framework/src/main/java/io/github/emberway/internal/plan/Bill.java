package io.github.emberway.internal.plan;

import io.github.emberway.internal.text.Text;
import java.util.Locale;

/** Billed operations, and what they cost in dollars. */
public record Bill(long reads, long writes, long deletes, double cost) {
  public static final Bill NONE = new Bill(0, 0, 0, 0);

  /** Dollars for 100,000 of each. */
  public record Prices(double read, double write, double delete) {
    public Bill of(long reads, long writes, long deletes) {
      return new Bill(
          reads, writes, deletes, (reads * read + writes * write + deletes * delete) / 100_000);
    }
  }

  public Bill plus(Bill other) {
    return new Bill(
        reads + other.reads, writes + other.writes, deletes + other.deletes, cost + other.cost);
  }

  public String dollars() {
    return cost > 0 && cost < 0.005 ? "under $0.01" : String.format(Locale.ROOT, "$%,.2f", cost);
  }

  public String operations() {
    return Text.count(reads, "read")
        + ", "
        + Text.count(writes, "write")
        + (deletes == 0 ? "" : ", " + Text.count(deletes, "delete"));
  }
}
