package io.github.emberway.internal.celruntime;

import dev.cel.common.CelErrorCode;
import dev.cel.common.CelRuntimeException;
import dev.cel.common.values.NullValue;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The steps of an optional path, such as {@code doc.?a.b[?0]}. A null ends it with no value. */
final class Optionals {
  private Optionals() {}

  static Optional<Object> field(Object holder, Object name) {
    Object map = content(holder);
    if (map instanceof NullValue) {
      return Optional.empty();
    }
    if (map instanceof Map<?, ?> fields) {
      return Ordering.find(fields, name);
    }
    // A list or a text is not "empty": `!doc.?lines.?qty.hasValue()` must not match every order.
    throw new CelRuntimeException(
        new IllegalArgumentException("no map"), CelErrorCode.ATTRIBUTE_NOT_FOUND);
  }

  static Optional<Object> element(Object holder, Object key) {
    if (content(holder) instanceof List<?> list && key instanceof Number number) {
      long index = number.longValue();
      return Ordering.equal(index, key) && index >= 0 && index < list.size()
          ? Optional.of(list.get((int) index))
          : Optional.empty();
    }
    if (content(holder) instanceof Map || content(holder) instanceof NullValue) {
      return field(holder, key);
    }
    throw new IllegalArgumentException("no such index");
  }

  private static Object content(Object holder) {
    return holder instanceof Optional<?> optional
        ? optional.map(Object.class::cast).orElse(NullValue.NULL_VALUE)
        : holder;
  }
}
