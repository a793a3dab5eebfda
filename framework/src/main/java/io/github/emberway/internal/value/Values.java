package io.github.emberway.internal.value;

import com.google.firestore.v1.ArrayValue;
import com.google.firestore.v1.MapValue;
import com.google.firestore.v1.Value;
import com.google.protobuf.ByteString;
import com.google.protobuf.NullValue;
import com.google.protobuf.Timestamp;
import com.google.type.LatLng;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes and inspects Firestore values. */
public final class Values {
  public static final Value NULL = Value.newBuilder().setNullValue(NullValue.NULL_VALUE).build();

  private static final String TYPE_KEY = "__type__";
  private static final Value VECTOR_TYPE = of("__vector__");
  // The ends of the years 1 to 9999, as numbers, because loading the date parser slows a start.
  private static final Instant FIRST = Instant.ofEpochSecond(-62_135_596_800L);
  private static final Instant LAST = Instant.ofEpochSecond(253_402_300_799L, 999_999_999);

  private Values() {}

  public static Value of(boolean value) {
    return Value.newBuilder().setBooleanValue(value).build();
  }

  public static Value of(long value) {
    return Value.newBuilder().setIntegerValue(value).build();
  }

  public static Value of(double value) {
    return Value.newBuilder().setDoubleValue(value).build();
  }

  public static Value of(@Nullable String value) {
    return value == null ? NULL : Value.newBuilder().setStringValue(value).build();
  }

  /** Drops what is finer than a microsecond, as Firestore does when it stores a time. */
  public static Value of(Instant time) {
    if (time.isBefore(FIRST) || time.isAfter(LAST)) {
      throw new InvalidDataException("a timestamp must lie in the years 1 to 9999");
    }
    return Value.newBuilder()
        .setTimestampValue(timestamp(time.truncatedTo(ChronoUnit.MICROS)))
        .build();
  }

  public static Value bytes(byte[] value) {
    return Value.newBuilder().setBytesValue(ByteString.copyFrom(value)).build();
  }

  public static Value reference(String name) {
    return Value.newBuilder().setReferenceValue(name).build();
  }

  public static Value geoPoint(double latitude, double longitude) {
    if (!(Math.abs(latitude) <= 90 && Math.abs(longitude) <= 180)) {
      throw new InvalidDataException(
          "a geopoint needs a latitude from -90 to 90 and a longitude from -180 to 180");
    }
    return Value.newBuilder()
        .setGeoPointValue(LatLng.newBuilder().setLatitude(latitude).setLongitude(longitude))
        .build();
  }

  public static Value array(Iterable<Value> elements) {
    return Value.newBuilder().setArrayValue(ArrayValue.newBuilder().addAllValues(elements)).build();
  }

  public static Value strings(Collection<String> elements) {
    return array(elements.stream().map(Values::of).toList());
  }

  public static Value map(Map<String, Value> fields) {
    return Value.newBuilder().setMapValue(MapValue.newBuilder().putAllFields(fields)).build();
  }

  public static Value vector(List<Double> elements) {
    return map(
        Map.of(
            TYPE_KEY,
            VECTOR_TYPE,
            "value",
            array(elements.stream().map(e -> of((double) e)).toList())));
  }

  public static Timestamp timestamp(Instant time) {
    return Timestamp.newBuilder()
        .setSeconds(time.getEpochSecond())
        .setNanos(time.getNano())
        .build();
  }

  public static Instant instant(Timestamp time) {
    return Instant.ofEpochSecond(time.getSeconds(), time.getNanos());
  }

  public static Map<String, Value> fields(Value map) {
    return map.getMapValue().getFieldsMap();
  }

  public static List<Value> elements(Value array) {
    return array.getArrayValue().getValuesList();
  }

  /** Whether it is the wanted value, or a map that has it at any depth. */
  public static boolean holds(@Nullable Value value, Value wanted) {
    return value != null
        && (value.equals(wanted)
            || fields(value).values().stream().anyMatch(inner -> holds(inner, wanted)));
  }

  /** Whether it is a map, and none of these words so much as contains its first key. */
  public static boolean hasKeysBeyond(Value map, Stream<String> words) {
    return isMap(map)
        && fields(map).keySet().stream()
            .findFirst()
            .filter(key -> words.noneMatch(word -> word.contains(key)))
            .isPresent();
  }

  /** The texts, integers and paths in it, at any depth, with the keys of its maps. */
  public static Stream<String> words(Value value) {
    return switch (value.getValueTypeCase()) {
      case STRING_VALUE -> Stream.of(value.getStringValue());
      case INTEGER_VALUE -> Stream.of(Long.toString(value.getIntegerValue()));
      case REFERENCE_VALUE -> Stream.of(Names.relative(value.getReferenceValue()));
      default ->
          Stream.concat(
              fields(value).keySet().stream(),
              Stream.concat(elements(value).stream(), fields(value).values().stream())
                  .flatMap(Values::words));
    };
  }

  /** The path of the document with this full name, and the words in its fields. */
  public static Stream<String> words(String name, Map<String, Value> fields) {
    return Stream.concat(Stream.of(Names.relative(name)), words(map(fields)));
  }

  /** Whether a field path can lead into this value. Vectors and transforms only travel as maps. */
  public static boolean isMap(Value value) {
    return value.hasMapValue() && !isVector(value) && !Transforms.isTransform(value);
  }

  public static boolean isVector(Value value) {
    return value.hasMapValue() && VECTOR_TYPE.equals(fields(value).get(TYPE_KEY));
  }

  public static boolean isNumber(Value value) {
    return value.hasIntegerValue() || value.hasDoubleValue();
  }

  public static boolean isNaN(Value value) {
    return value.hasDoubleValue() && Double.isNaN(value.getDoubleValue());
  }

  public static double asDouble(Value number) {
    return number.hasIntegerValue() ? (double) number.getIntegerValue() : number.getDoubleValue();
  }

  /** Applies {@code change} to every value inside this one that is not itself a map or an array. */
  public static Value mapLeaves(Value value, UnaryOperator<Value> change) {
    if (value.hasArrayValue()) {
      return array(elements(value).stream().map(element -> mapLeaves(element, change)).toList());
    }
    if (!value.hasMapValue()) {
      return change.apply(value);
    }
    Map<String, Value> changed = new LinkedHashMap<>();
    fields(value).forEach((key, inner) -> changed.put(key, mapLeaves(inner, change)));
    return map(changed);
  }

  public static boolean anyLeaf(Value value, Predicate<Value> test) {
    return value.hasArrayValue()
        ? anyLeaf(elements(value), test)
        : value.hasMapValue() ? anyLeaf(fields(value).values(), test) : test.test(value);
  }

  public static boolean anyLeaf(Collection<Value> values, Predicate<Value> test) {
    for (Value value : values) {
      if (anyLeaf(value, test)) {
        return true;
      }
    }
    return false;
  }

  /** The kind of a value for a message, which never shows what a document holds. */
  public static String kind(Value value) {
    return switch (value.getValueTypeCase()) {
      case NULL_VALUE -> "null";
      case BOOLEAN_VALUE -> "a boolean";
      case INTEGER_VALUE -> "an integer";
      case DOUBLE_VALUE -> "a double";
      case TIMESTAMP_VALUE -> "a timestamp";
      case STRING_VALUE -> "a string";
      case BYTES_VALUE -> "bytes";
      case REFERENCE_VALUE -> "a reference";
      case GEO_POINT_VALUE -> "a geopoint";
      case ARRAY_VALUE -> "a list";
      case MAP_VALUE ->
          isVector(value) ? "a vector" : isMap(value) ? "a map" : "a server timestamp";
      default -> "a value of an unknown type";
    };
  }

  /** Whether it is absent, null, or an empty text, list or map. */
  public static boolean isNothing(@Nullable Value value) {
    return value == null
        || switch (value.getValueTypeCase()) {
          case NULL_VALUE -> true;
          case STRING_VALUE -> value.getStringValue().isEmpty();
          case ARRAY_VALUE -> value.getArrayValue().getValuesCount() == 0;
          case MAP_VALUE -> value.getMapValue().getFieldsCount() == 0;
          default -> false;
        };
  }

  /** Words for null, false or an empty text. Null for any other value. */
  public static @Nullable String blank(Value value) {
    return switch (value.getValueTypeCase()) {
      case NULL_VALUE -> "null";
      case BOOLEAN_VALUE -> value.getBooleanValue() ? null : "false";
      case STRING_VALUE -> value.getStringValue().isEmpty() ? "an empty text" : null;
      default -> null;
    };
  }
}
