package io.github.emberway.internal.export;

import com.google.common.collect.Lists;
import com.google.firestore.v1.Document;
import com.google.firestore.v1.Value;
import com.google.protobuf.ByteString;
import com.google.protobuf.UnsafeByteOperations;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.value.InvalidDataException;
import io.github.emberway.internal.value.Values;
import java.io.IOException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Makes a document of one record of an export, which is an EntityProto of the old Datastore API.
 */
final class DocumentDecoder {
  private static final int KEY = 13;
  private static final int PROPERTY = 14;
  private static final int RAW_PROPERTY = 15;

  // A property's "meaning" says how its value is to be read.
  private static final int PLAIN = 0;
  private static final int TIMESTAMP = 7;
  private static final int GEOPOINT = 9;
  private static final int BLOB = 14;
  private static final int TEXT = 15;
  private static final int BYTES = 16;
  private static final int MAP = 19;
  private static final int EMPTY_LIST = 24;
  private static final int VECTOR = 31;

  /** Well over what Firestore allows. It only keeps the stack from overflowing. */
  private static final int MOST_DEPTH = 40;

  private record Property(String name, long meaning, boolean multiple, ByteString value) {}

  private DocumentDecoder() {}

  /**
   * The document, with no times. It keeps the name of its own database, which references hold too,
   * also within the history's journals.
   *
   * @throws IOException with a clause that says what is wrong
   */
  static Document.Builder decode(byte[] record) throws IOException {
    List<Property> properties = new ArrayList<>();
    ByteString key = readEntity(UnsafeByteOperations.unsafeWrap(record), properties);
    ExportedName name = ExportedName.ofKey(new ProtoFields(key));
    try {
      return Document.newBuilder().setName(name.full()).putAllFields(fields(properties, 0));
    } catch (IOException | InvalidDataException e) {
      throw new IOException("in " + Text.shorten(name.path(), 200) + ", " + e.getMessage(), e);
    }
  }

  /** Returns the key, which in a map says nothing. */
  private static ByteString readEntity(ByteString bytes, List<Property> into) throws IOException {
    ByteString key = ByteString.EMPTY;
    for (ProtoFields entity = new ProtoFields(bytes); entity.next(); ) {
      switch (entity.number()) {
        case KEY -> key = entity.bytes();
        case PROPERTY, RAW_PROPERTY -> into.add(property(entity.message()));
        default -> entity.skip();
      }
    }
    return key;
  }

  private static Property property(ProtoFields property) throws IOException {
    String name = null;
    long meaning = PLAIN;
    boolean multiple = false;
    ByteString value = ByteString.EMPTY;
    while (property.next()) {
      switch (property.number()) {
        case 1 -> meaning = property.integer();
        case 3 -> name = property.text();
        case 4 -> multiple = property.integer() != 0;
        case 5 -> value = property.bytes();
        case 2 -> {
          if (!property.text().isEmpty()) {
            throw new IOException("a value is packed in an unknown way");
          }
        }
        default -> property.skip();
      }
    }
    if (name == null) {
      throw new IOException("a field has no name");
    }
    return new Property(name, meaning, multiple, value);
  }

  private static Map<String, Value> fields(List<Property> properties, int depth)
      throws IOException {
    if (depth > MOST_DEPTH) {
      throw new IOException("maps are nested too deeply");
    }
    Map<String, Value> fields = new LinkedHashMap<>();
    Map<String, List<Property>> repeated = new LinkedHashMap<>();
    for (Property property : properties) {
      if (property.multiple() && property.meaning() != EMPTY_LIST) {
        repeated.computeIfAbsent(property.name(), name -> new ArrayList<>()).add(property);
      } else {
        put(fields, property.name(), value(property, depth));
      }
    }
    for (Map.Entry<String, List<Property>> list : repeated.entrySet()) {
      put(fields, list.getKey(), listOrVector(list.getValue(), depth));
    }
    return fields;
  }

  private static void put(Map<String, Value> fields, String name, Value value) throws IOException {
    if (fields.put(name, value) != null) {
      throw new IOException("the field " + Text.quote(name) + " stands twice");
    }
  }

  private static Value listOrVector(List<Property> elements, int depth) throws IOException {
    boolean isVector = elements.stream().allMatch(element -> element.meaning() == VECTOR);
    List<Value> values = new ArrayList<>();
    for (Property element : elements) {
      values.add(
          value(
              isVector ? new Property(element.name(), PLAIN, true, element.value()) : element,
              depth));
    }
    if (isVector && !values.stream().allMatch(Value::hasDoubleValue)) {
      throw unknown(elements.get(0));
    }
    return isVector
        ? Values.vector(Lists.transform(values, Value::getDoubleValue))
        : Values.array(values);
  }

  private static Value value(Property property, int depth) throws IOException {
    ProtoFields stored = new ProtoFields(property.value());
    long meaning = property.meaning();
    Value value = null;
    if (!stored.next()) {
      value =
          meaning == PLAIN ? Values.NULL : meaning == EMPTY_LIST ? Values.array(List.of()) : null;
    } else if (meaning == (int) meaning) {
      value = typed(stored, (int) meaning, depth);
    }
    if (value == null || stored.next()) {
      throw unknown(property);
    }
    return value;
  }

  /** Null if the field and the meaning do not make a kind of value that we know. */
  private static @Nullable Value typed(ProtoFields stored, int meaning, int depth)
      throws IOException {
    return switch (stored.number()) {
      case 1 ->
          meaning == PLAIN
              ? Values.of(stored.integer())
              : meaning == TIMESTAMP
                  ? Values.of(Instant.EPOCH.plus(stored.integer(), ChronoUnit.MICROS))
                  : null;
      case 2 -> meaning == PLAIN ? Values.of(stored.integer() != 0) : null;
      case 3 ->
          switch (meaning) {
            case PLAIN, TEXT -> Values.of(stored.text());
            case BLOB, BYTES -> Values.bytes(stored.bytes().toByteArray());
            case MAP -> map(stored.bytes(), depth);
            default -> null;
          };
      case 4 -> meaning == PLAIN ? Values.of(stored.fraction()) : null;
      case 5 -> meaning == GEOPOINT || meaning == PLAIN ? geoPoint(stored.group()) : null;
      case 12 ->
          meaning == PLAIN
              ? Values.reference(ExportedName.ofReference(stored.group()).full())
              : null;
      default -> null;
    };
  }

  private static Value map(ByteString entity, int depth) throws IOException {
    List<Property> properties = new ArrayList<>();
    readEntity(entity, properties);
    return Values.map(fields(properties, depth + 1));
  }

  private static @Nullable Value geoPoint(ProtoFields point) throws IOException {
    double latitude = 0;
    double longitude = 0;
    while (point.next()) {
      if (point.number() == 6) {
        latitude = point.fraction();
      } else if (point.number() == 7) {
        longitude = point.fraction();
      } else {
        return null;
      }
    }
    return Values.geoPoint(latitude, longitude);
  }

  private static IOException unknown(Property property) {
    return new IOException(
        "the field "
            + Text.quote(property.name())
            + " has a kind of value that this Emberway does not know (meaning "
            + property.meaning()
            + ")");
  }
}
