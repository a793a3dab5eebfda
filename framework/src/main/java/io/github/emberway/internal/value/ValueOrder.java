package io.github.emberway.internal.value;

import com.google.common.primitives.Doubles;
import com.google.firestore.v1.Value;
import com.google.protobuf.ByteString;
import com.google.type.LatLng;
import java.math.BigDecimal;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Firestore's order of values. It also defines equality in queries, where 1 equals 1.0. */
public final class ValueOrder {
  private static final Comparator<ByteString> BYTES =
      ByteString.unsignedLexicographicalComparator();

  private ValueOrder() {}

  /** For where the order of two references that differ is of no account. */
  public static int compare(Value a, Value b) {
    return compare(a, b, NameOrder.STANDARD);
  }

  /** {@code names} is the order of references. */
  public static int compare(Value a, Value b, Comparator<String> names) {
    int byType = Integer.compare(rank(a), rank(b));
    if (byType != 0) {
      return byType;
    }
    return switch (a.getValueTypeCase()) {
      case BOOLEAN_VALUE -> Boolean.compare(a.getBooleanValue(), b.getBooleanValue());
      case INTEGER_VALUE, DOUBLE_VALUE -> compareNumbers(a, b);
      case TIMESTAMP_VALUE ->
          Values.instant(a.getTimestampValue()).compareTo(Values.instant(b.getTimestampValue()));
      case STRING_VALUE -> compareText(a.getStringValue(), b.getStringValue());
      case BYTES_VALUE -> BYTES.compare(a.getBytesValue(), b.getBytesValue());
      case REFERENCE_VALUE -> names.compare(a.getReferenceValue(), b.getReferenceValue());
      case GEO_POINT_VALUE -> comparePoints(a.getGeoPointValue(), b.getGeoPointValue());
      case ARRAY_VALUE ->
          compareLists(Values.elements(a), Values.elements(b), (x, y) -> compare(x, y, names));
      case MAP_VALUE ->
          Values.isVector(a)
              ? compareVectors(a, b)
              : compareLists(flatten(a), flatten(b), (x, y) -> compare(x, y, names));
      default -> 0;
    };
  }

  static boolean contains(List<Value> values, Value wanted) {
    return values.stream().anyMatch(value -> compare(value, wanted) == 0);
  }

  /** The same for values that can be equal. */
  public static int rank(Value value) {
    return switch (value.getValueTypeCase()) {
      case NULL_VALUE -> 0;
      case BOOLEAN_VALUE -> 1;
      case INTEGER_VALUE, DOUBLE_VALUE -> 2;
      case TIMESTAMP_VALUE -> 3;
      case STRING_VALUE -> 4;
      case BYTES_VALUE -> 5;
      case REFERENCE_VALUE -> 6;
      case GEO_POINT_VALUE -> 7;
      case ARRAY_VALUE -> 8;
      case MAP_VALUE -> Values.isVector(value) ? 9 : 10;
      default -> throw new InvalidDataException("a value has no type that Firestore can store");
    };
  }

  /** By code point, which is the order of UTF-8 bytes and not that of {@link String#compareTo}. */
  public static int compareText(String a, String b) {
    int shared = Math.min(a.length(), b.length());
    for (int i = 0; i < shared; i++) {
      if (a.charAt(i) != b.charAt(i)) {
        return Integer.compare(a.codePointAt(i), b.codePointAt(i));
      }
    }
    return Integer.compare(a.length(), b.length());
  }

  static <T> int compareLists(List<T> a, List<T> b, Comparator<T> order) {
    for (int i = 0; i < Math.min(a.size(), b.size()); i++) {
      int result = order.compare(a.get(i), b.get(i));
      if (result != 0) {
        return result;
      }
    }
    return Integer.compare(a.size(), b.size());
  }

  private static int compareNumbers(Value a, Value b) {
    if (a.hasIntegerValue() && b.hasIntegerValue()) {
      return Long.compare(a.getIntegerValue(), b.getIntegerValue());
    }
    int roughly = compareDoubles(Values.asDouble(a), Values.asDouble(b));
    // Past 2^53, an integer and a double can look equal and differ.
    return roughly != 0 || a.hasDoubleValue() == b.hasDoubleValue()
        ? roughly
        : exact(a).compareTo(exact(b));
  }

  private static BigDecimal exact(Value number) {
    return number.hasIntegerValue()
        ? BigDecimal.valueOf(number.getIntegerValue())
        : new BigDecimal(number.getDoubleValue());
  }

  private static int compareDoubles(double a, double b) {
    if (Double.isNaN(a) || Double.isNaN(b)) {
      return Boolean.compare(!Double.isNaN(a), !Double.isNaN(b));
    }
    return a == b ? 0 : Double.compare(a, b);
  }

  private static int comparePoints(LatLng a, LatLng b) {
    int byLatitude = compareDoubles(a.getLatitude(), b.getLatitude());
    return byLatitude != 0 ? byLatitude : compareDoubles(a.getLongitude(), b.getLongitude());
  }

  private static int compareVectors(Value a, Value b) {
    List<Value> left = Values.elements(Values.fields(a).getOrDefault("value", Values.NULL));
    List<Value> right = Values.elements(Values.fields(b).getOrDefault("value", Values.NULL));
    return left.size() != right.size()
        ? Integer.compare(left.size(), right.size())
        : compareLists(left, right, ValueOrder::compare);
  }

  /** Keys and values in turn, in the order of the keys. */
  static List<Value> flatten(Value map) {
    return Values.fields(map).entrySet().stream()
        .sorted(Map.Entry.comparingByKey(ValueOrder::compareText))
        .flatMap(field -> Stream.of(Values.of(field.getKey()), field.getValue()))
        .toList();
  }

  /** Null unless the text reads as a number. */
  public static @Nullable Double number(String text) {
    return text.length() > 30 ? null : Doubles.tryParse(text.strip());
  }
}
