package io.github.emberway.internal.celruntime;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.CharMatcher;
import com.google.common.hash.Hashing;
import dev.cel.common.values.NullValue;
import io.github.emberway.internal.value.InvalidDataException;
import java.math.BigInteger;
import java.text.Normalizer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The functions for cleaning data up: maps, sums, empty values, accents and ids. */
final class DataFunctions {
  private static final String ID_CHARACTERS =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789";
  private static final int ID_LENGTH = 20;

  /**
   * Only the marks of Latin, Greek and Cyrillic. In other scripts, a mark is part of the letter.
   */
  private static final CharMatcher ACCENTS = CharMatcher.inRange('\u0300', '\u036f');

  private static final String STROKED = "øØłŁđĐħĦŧŦ";
  private static final String UNSTROKED = "oOlLdDhHtT";

  private DataFunctions() {}

  static Map<Object, Object> merge(Map<?, ?> left, Map<?, ?> right) {
    Map<Object, Object> merged = new LinkedHashMap<>(left);
    merged.putAll(right);
    return merged;
  }

  static Map<Object, Object> without(Map<?, ?> map, List<?> keys) {
    Map<Object, Object> rest = new LinkedHashMap<>(map);
    for (Object key : keys) {
      if (!(key instanceof String)) {
        throw new InvalidDataException(
            "without takes strings, and was given " + CelValues.kind(key));
      }
      rest.remove(key);
    }
    return rest;
  }

  /** An integer if all are, and else a double. */
  static Object sum(List<?> list) {
    BigInteger whole = BigInteger.ZERO;
    double fraction = 0;
    for (Object element : list) {
      if (element instanceof Long number) {
        whole = whole.add(BigInteger.valueOf(number));
      } else if (element instanceof Double number) {
        fraction += number;
      } else {
        throw new InvalidDataException(
            "sum takes only numbers, and its list holds " + CelValues.kind(element));
      }
    }
    if (!list.stream().allMatch(Long.class::isInstance)) {
      return whole.doubleValue() + fraction;
    }
    if (whole.bitLength() >= Long.SIZE) {
      throw new InvalidDataException("the sum does not fit a 64-bit integer");
    }
    return whole.longValue();
  }

  /** If all are empty, the last one as it is. */
  static Object coalesce(Object[] choices) {
    for (Object choice : choices) {
      Object value = choice;
      while (value instanceof Optional<?> optional && optional.isPresent()) {
        value = optional.get();
      }
      if (!(value instanceof Optional || value instanceof NullValue)) {
        return value;
      }
    }
    Object last = choices[choices.length - 1];
    return last instanceof Optional<?> optional && optional.isPresent() ? optional.get() : last;
  }

  static String unaccent(String text) {
    StringBuilder plain =
        new StringBuilder(ACCENTS.removeFrom(Normalizer.normalize(text, Normalizer.Form.NFD)));
    for (int i = 0; i < plain.length(); i++) {
      int stroked = STROKED.indexOf(plain.charAt(i));
      if (stroked >= 0) {
        plain.setCharAt(i, UNSTROKED.charAt(stroked));
      }
    }
    return Normalizer.normalize(plain, Normalizer.Form.NFC);
  }

  /** Users' documents are named by this, so it must never change. */
  static String newId(String seed) {
    BigInteger rest = new BigInteger(1, Hashing.sha256().hashString(seed, UTF_8).asBytes());
    StringBuilder id = new StringBuilder();
    while (id.length() < ID_LENGTH) {
      BigInteger[] parts = rest.divideAndRemainder(BigInteger.valueOf(ID_CHARACTERS.length()));
      id.append(ID_CHARACTERS.charAt(parts[1].intValue()));
      rest = parts[0];
    }
    return id.toString();
  }
}
