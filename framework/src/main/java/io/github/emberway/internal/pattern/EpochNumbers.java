package io.github.emberway.internal.pattern;

import java.util.DoubleSummaryStatistics;
import java.util.stream.DoubleStream;

/** Numbers that read as a time from 2001 to 2065, counted in seconds or in milliseconds. */
public final class EpochNumbers {
  /** Follows what orders or subtracts such numbers, in a warning. */
  public static final String MIXED = "seems to hold a time in seconds against one in milliseconds.";

  private EpochNumbers() {}

  public static boolean isOne(double number) {
    return isInSeconds(number) || isInMillis(number);
  }

  public static boolean isInMillis(double number) {
    return isInSeconds(number / 1000);
  }

  public static boolean mixUnits(double a, double b) {
    return isInSeconds(Math.min(a, b)) && isInMillis(Math.max(a, b));
  }

  /** It passes over the numbers that are no such time. */
  public static boolean mixUnits(DoubleStream numbers) {
    DoubleSummaryStatistics times = numbers.filter(EpochNumbers::isOne).summaryStatistics();
    return times.getCount() > 1 && mixUnits(times.getMin(), times.getMax());
  }

  private static boolean isInSeconds(double number) {
    return number > 1e9 && number < 3e9;
  }
}
