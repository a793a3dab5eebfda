package io.github.emberway.internal.value;

import com.google.common.hash.Hasher;
import com.google.common.hash.Hashing;
import com.google.firestore.v1.Value;
import com.google.protobuf.ByteString;
import java.util.List;

/**
 * SHA-256 of a value, in an encoding of our own that ignores the order of keys.
 *
 * <p>Checksums and step fingerprints are stored, so this encoding must never change.
 */
public final class Digest {
  private final Hasher hasher = Hashing.sha256().newHasher();

  public static String of(Value value) {
    Digest digest = new Digest();
    digest.add(value);
    return digest.finish();
  }

  /** Of all the values that were added, in their order. */
  public String finish() {
    return hasher.hash().toString();
  }

  public void add(Value value) {
    switch (value.getValueTypeCase()) {
      case NULL_VALUE -> add('0');
      case BOOLEAN_VALUE -> add('b', value.getBooleanValue() ? 1 : 0);
      case INTEGER_VALUE -> add('i', value.getIntegerValue());
      case DOUBLE_VALUE -> add('d', Double.doubleToLongBits(value.getDoubleValue()));
      case TIMESTAMP_VALUE ->
          add('t', value.getTimestampValue().getSeconds(), value.getTimestampValue().getNanos());
      case GEO_POINT_VALUE ->
          add(
              'g',
              Double.doubleToLongBits(value.getGeoPointValue().getLatitude()),
              Double.doubleToLongBits(value.getGeoPointValue().getLongitude()));
      case STRING_VALUE -> addBytes('s', value.getStringValueBytes());
      case BYTES_VALUE -> addBytes('y', value.getBytesValue());
      case REFERENCE_VALUE -> addBytes('r', value.getReferenceValueBytes());
      case ARRAY_VALUE -> addAll('a', Values.elements(value));
      case MAP_VALUE -> addAll('m', ValueOrder.flatten(value));
      default -> throw new InvalidDataException("a value has no type that Firestore can store");
    }
  }

  private void add(char type, long... numbers) {
    hasher.putByte((byte) type);
    for (long number : numbers) {
      hasher.putLong(number);
    }
  }

  private void addBytes(char type, ByteString bytes) {
    add(type, bytes.size());
    hasher.putBytes(bytes.asReadOnlyByteBuffer());
  }

  private void addAll(char type, List<Value> values) {
    add(type, values.size());
    values.forEach(this::add);
  }
}
