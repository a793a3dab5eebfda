package io.github.emberway.internal.celruntime;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Maps;
import com.google.common.primitives.UnsignedLong;
import com.google.firestore.v1.Value;
import com.google.type.LatLng;
import dev.cel.common.values.CelByteString;
import dev.cel.common.values.NullValue;
import io.github.emberway.internal.value.InvalidDataException;
import io.github.emberway.internal.value.Limits;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.Transforms;
import io.github.emberway.internal.value.ValueOrder;
import io.github.emberway.internal.value.Values;
import java.time.Duration;
import java.time.Instant;
import java.util.AbstractMap;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Converts between Firestore's values and CEL's, with no loss either way. */
public final class CelValues {
  /** {@code root} is empty within the database that is being migrated. */
  public record Reference(String root, String path) {}

  record Point(LatLng at) {}

  /** A value that expressions can pass on and compare, but not look into. */
  record Opaque(Value value) {}

  private final String root;
  private int elements;

  private CelValues(String root) {
    this.root = root;
  }

  /** Converts a field only when it is read. */
  public static Map<String, Object> view(Map<String, Value> fields, String root) {
    return new View(fields, root);
  }

  /** The keys that are texts, in no order. It converts no value. */
  public static List<String> keys(Map<?, ?> map) {
    Set<?> keys = map instanceof View view ? view.fields.keySet() : map.keySet();
    return keys.stream().filter(String.class::isInstance).map(String.class::cast).toList();
  }

  public static Object toCel(Value value, String root) {
    return switch (value.getValueTypeCase()) {
      case NULL_VALUE -> NullValue.NULL_VALUE;
      case BOOLEAN_VALUE -> value.getBooleanValue();
      case INTEGER_VALUE -> value.getIntegerValue();
      case DOUBLE_VALUE -> value.getDoubleValue();
      case STRING_VALUE -> value.getStringValue();
      case TIMESTAMP_VALUE -> Values.instant(value.getTimestampValue());
      case BYTES_VALUE -> CelByteString.of(value.getBytesValue().toByteArray());
      case GEO_POINT_VALUE -> new Point(value.getGeoPointValue());
      case REFERENCE_VALUE -> {
        String home = Names.root(value.getReferenceValue());
        yield new Reference(
            home.equals(root) ? "" : home, Names.relative(value.getReferenceValue()));
      }
      case ARRAY_VALUE ->
          Values.elements(value).stream()
              .map(element -> toCel(element, root))
              .collect(Collectors.toCollection(ArrayList::new));
      default -> {
        if (Transforms.isTransform(value)) {
          throw new InvalidDataException(
              "a server timestamp is not known until it is written; use `now`");
        }
        yield Values.isMap(value) ? new View(Values.fields(value), root) : new Opaque(value);
      }
    };
  }

  public static Value toFirestore(Object result, String root) {
    Value value = new CelValues(root).convert(result, 0);
    Limits.checkValue(value, 0);
    return value;
  }

  public static String kind(Object value) {
    if (value instanceof Map || value instanceof Collection) {
      return value instanceof Map ? "a map" : "a list";
    }
    Value scalar = new CelValues("").scalar(value);
    return scalar != null
        ? Values.kind(scalar)
        : value instanceof Optional
            ? "an optional"
            : value instanceof Duration ? "a duration" : "a type or an unsigned integer";
  }

  private Value convert(Object value, int depth) {
    if (depth > Limits.MAX_DEPTH || ++elements > EvaluationLimits.MAX_ELEMENTS) {
      throw new InvalidDataException(
          depth > Limits.MAX_DEPTH ? Limits.TOO_DEEP : EvaluationLimits.TOO_COSTLY);
    }
    if (value instanceof View view) {
      if (depth > 0 && view.fields.containsValue(Transforms.SERVER_TIMESTAMP)) {
        throw new InvalidDataException(
            "a server timestamp is not known until it is written; use `now`");
      }
      return Values.map(view.fields);
    }
    if (value instanceof Collection<?> list) {
      return Values.array(list.stream().map(element -> convert(element, depth + 1)).toList());
    }
    if (value instanceof Map<?, ?> map) {
      Map<String, Value> fields = new LinkedHashMap<>();
      map.forEach(
          (key, inner) -> {
            if (!(key instanceof String name)) {
              throw new InvalidDataException(
                  "a map's key is " + kind(key) + ", and Firestore takes only strings");
            }
            Limits.checkFieldName(name);
            fields.put(name, convert(inner, depth + 1));
          });
      return Values.map(fields);
    }
    Value scalar = scalar(value);
    if (scalar == null) {
      throw new InvalidDataException(
          "the expression gives " + kind(value) + ", which Firestore cannot store");
    }
    return scalar;
  }

  private @Nullable Value scalar(Object value) {
    if (value instanceof String text) {
      return Values.of(text);
    } else if (value instanceof Long || value instanceof Integer) {
      return Values.of(((Number) value).longValue());
    } else if (value instanceof Double number) {
      return Values.of((double) number);
    } else if (value instanceof Boolean truth) {
      return Values.of((boolean) truth);
    } else if (isNull(value)) {
      return Values.NULL;
    } else if (value instanceof Instant time) {
      return Values.of(time);
    } else if (value instanceof CelByteString bytes) {
      return Values.bytes(bytes.toByteArray());
    } else if (value instanceof UnsignedLong number && number.longValue() >= 0) {
      return Values.of(number.longValue());
    } else if (value instanceof Reference reference) {
      return Values.reference(
          (reference.root().isEmpty() ? root : reference.root()) + "/" + reference.path());
    } else if (value instanceof Point point) {
      return Value.newBuilder().setGeoPointValue(point.at()).build();
    }
    return value instanceof Opaque opaque ? opaque.value() : null;
  }

  private static final class View extends AbstractMap<String, Object> {
    private final Map<String, Value> fields;
    private final String root;
    private final Map<Object, Object> converted = new HashMap<>();

    View(Map<String, Value> fields, String root) {
      this.fields = fields;
      this.root = root;
    }

    @Override
    public boolean containsKey(@Nullable Object key) {
      return key instanceof String && fields.containsKey(key);
    }

    @Override
    public @Nullable Object get(@Nullable Object key) {
      Value value = key instanceof String ? fields.get(key) : null;
      if (value == null) {
        return null;
      }
      // A loop that reads a long list again and again must not convert it each time.
      return value.hasArrayValue() || value.hasMapValue() || value.hasBytesValue()
          ? converted.computeIfAbsent(key, name -> toCel(value, root))
          : toCel(value, root);
    }

    @Override
    public int size() {
      return fields.size();
    }

    /** Sorted, so that a macro over a map gives the same result on every server. */
    @Override
    public Set<Map.Entry<String, Object>> entrySet() {
      return Maps.<String, Object>asMap(
              new TreeSet<>(fields.keySet()), key -> requireNonNull(get(key)))
          .entrySet();
    }
  }

  public static boolean isNull(Object value) {
    return value instanceof NullValue || value instanceof com.google.protobuf.NullValue;
  }

  /** Whether it is null, or an empty text, list or map. */
  public static boolean standsForNothing(Object value) {
    return isNull(value)
        || value.equals("")
        || (value instanceof List<?> list && list.isEmpty())
        || (value instanceof Map<?, ?> map && map.isEmpty());
  }

  /** What {@link Values#blank} says of a stored map's value. It converts no value. */
  public static @Nullable String blankAt(Map<?, ?> map, String key) {
    return map instanceof View view && view.fields.containsKey(key)
        ? Values.blank(requireNonNull(view.fields.get(key)))
        : null;
  }

  /** The texts that a person would take for the same value. */
  public static List<String> readings(Object value) {
    if (value instanceof Reference reference) {
      return List.of(reference.path(), "/" + reference.path(), Names.id(reference.path()));
    }
    if (value instanceof String text) {
      Double number = ValueOrder.number(text);
      return List.of(text, number == null ? text.toLowerCase(Locale.ROOT) : number.toString());
    }
    if (value instanceof Boolean yes) {
      return yes
          ? List.of("true", "yes", "y", "on", "1.0")
          : List.of("false", "no", "n", "off", "0.0");
    }
    return value instanceof Number number
        ? List.of(Double.toString(number.doubleValue()))
        : value instanceof Instant ? List.of(value.toString()) : List.of();
  }
}
