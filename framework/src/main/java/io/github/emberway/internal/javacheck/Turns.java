package io.github.emberway.internal.javacheck;

import com.google.common.collect.ImmutableList;
import io.github.emberway.internal.step.Draft;
import java.security.MessageDigestSpi;
import java.security.SignatureSpi;
import java.text.Format;
import java.util.Calendar;
import java.util.Formatter;
import java.util.Iterator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.StringJoiner;
import java.util.concurrent.Callable;
import java.util.regex.Matcher;
import java.util.zip.Checksum;
import javax.crypto.Cipher;
import javax.crypto.Mac;
import org.jspecify.annotations.Nullable;

/**
 * Calls a step's code for one document at a time, if that code shares an object which is not
 * thread-safe. A shared {@code SimpleDateFormat} would give one document the date of another, with
 * no error. Thread-safe.
 */
public final class Turns {
  private static final ImmutableList<Class<?>> NOT_THREAD_SAFE =
      ImmutableList.of(
          Format.class,
          Calendar.class,
          MessageDigestSpi.class,
          SignatureSpi.class,
          Cipher.class,
          Mac.class,
          Checksum.class,
          Matcher.class,
          StringBuilder.class,
          StringBuffer.class,
          StringJoiner.class,
          Formatter.class,
          SplittableRandom.class,
          Iterator.class);

  private static final int MATCHES_ON_TRIAL = 20;
  private static final int CALLS_ON_TRIAL = 1_000;

  /** Most collections are tables that are only read, so those take turns only on trial. */
  private final List<Gauge> unguarded;

  private volatile boolean isFree;
  private boolean isForGood;
  private int calls;
  private int matches;

  Turns(List<OuterVariable> variables, List<Gauge> gauges) {
    unguarded = gauges.stream().filter(gauge -> !gauge.isThreadSafe()).toList();
    isForGood =
        variables.stream()
            .map(OuterVariable::value)
            .anyMatch(value -> NOT_THREAD_SAFE.stream().anyMatch(type -> type.isInstance(value)));
    isFree = !isForGood && unguarded.isEmpty();
  }

  public <T extends @Nullable Object> T call(Callable<T> code) throws Exception {
    if (!isFree) {
      synchronized (this) {
        if (!isFree) {
          T result = code.call();
          judge(result instanceof Draft);
          return result;
        }
      }
    }
    return code.call();
  }

  private void judge(boolean hasMatched) {
    if (isForGood) {
      return;
    }
    calls++;
    matches += hasMatched ? 1 : 0;
    isForGood = unguarded.stream().anyMatch(Gauge::hasChanged);
    isFree = !isForGood && (matches >= MATCHES_ON_TRIAL || calls >= CALLS_ON_TRIAL);
  }
}
