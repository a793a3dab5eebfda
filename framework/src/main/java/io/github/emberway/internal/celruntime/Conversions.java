package io.github.emberway.internal.celruntime;

import com.google.common.collect.ImmutableMap;
import com.google.common.primitives.UnsignedLong;
import dev.cel.common.CelErrorCode;
import dev.cel.common.CelRuntimeException;
import dev.cel.common.types.CelType;
import dev.cel.common.types.ListType;
import dev.cel.common.types.MapType;
import dev.cel.common.types.OpaqueType;
import dev.cel.common.types.OptionalType;
import dev.cel.common.types.SimpleType;
import dev.cel.common.types.TypeType;
import dev.cel.common.values.CelByteString;
import dev.cel.common.values.NullValue;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;

/** The types of values, and numbers from text by CEL's rules and not by Java's wider ones. */
final class Conversions {
  private static final Pattern WHOLE = Pattern.compile("[-+]?[0-9]++");
  private static final Pattern DECIMAL =
      Pattern.compile("[-+]?([0-9]++\\.?[0-9]*+|\\.[0-9]++)([eE][-+]?[0-9]++)?");
  private static final Pattern NOT_FINITE = Pattern.compile("NaN|[-+]?Infinity");
  private static final ImmutableMap<Class<?>, CelType> TYPES =
      ImmutableMap.<Class<?>, CelType>builder()
          .put(String.class, SimpleType.STRING)
          .put(Long.class, SimpleType.INT)
          .put(Double.class, SimpleType.DOUBLE)
          .put(Boolean.class, SimpleType.BOOL)
          .put(NullValue.class, SimpleType.NULL_TYPE)
          .put(Map.class, MapType.create(SimpleType.DYN, SimpleType.DYN))
          .put(List.class, ListType.create(SimpleType.DYN))
          .put(Instant.class, SimpleType.TIMESTAMP)
          .put(Duration.class, SimpleType.DURATION)
          .put(CelByteString.class, SimpleType.BYTES)
          .put(UnsignedLong.class, SimpleType.UINT)
          .put(Optional.class, OptionalType.create(SimpleType.DYN))
          .put(TypeType.class, SimpleType.DYN)
          .put(CelValues.Reference.class, OpaqueType.create("reference"))
          .put(CelValues.Point.class, OpaqueType.create("geopoint"))
          .put(CelValues.Opaque.class, OpaqueType.create("vector"))
          .buildOrThrow();

  private Conversions() {}

  static CelType typeOf(Class<?> javaType) {
    return TYPES.entrySet().stream()
        .filter(entry -> entry.getKey().isAssignableFrom(javaType))
        .findFirst()
        .orElseThrow()
        .getValue();
  }

  static double toDouble(String text) {
    return parse(
        text,
        NOT_FINITE.matcher(text).matches()
            || (DECIMAL.matcher(text).matches() && Double.isFinite(Double.parseDouble(text))),
        Double::valueOf);
  }

  static long toInt(String text) {
    return parse(text, WHOLE.matcher(text).matches(), Long::valueOf);
  }

  static UnsignedLong toUint(String text) {
    return parse(text, WHOLE.matcher(text).matches(), UnsignedLong::valueOf);
  }

  private static <T> T parse(String text, boolean wellFormed, Function<String, T> parser) {
    try {
      if (wellFormed) {
        return parser.apply(text);
      }
    } catch (NumberFormatException e) {
      throw new CelRuntimeException(e, CelErrorCode.NUMERIC_OVERFLOW);
    }
    throw new CelRuntimeException(new NumberFormatException(), CelErrorCode.BAD_FORMAT);
  }
}
