package io.github.emberway.testing;

import com.google.common.primitives.Bytes;
import com.google.firestore.v1.Value;
import com.google.protobuf.CodedOutputStream;
import com.google.protobuf.WireFormat;
import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32C;

/**
 * Writes a managed export, for what Google's emulator will not: a very large, filtered or odd one.
 */
public final class ExportWriter {
  private static final int BLOCK = 32_768;
  private static final int HEADER = 7;

  private interface Body {
    void writeTo(CodedOutputStream out) throws IOException;
  }

  private final Path folder;
  private final List<byte[]> entries = new ArrayList<>();

  public ExportWriter(Path folder) {
    this.folder = folder;
  }

  /** Adds a folder such as all_kinds or kind_users, with a file for each iterator. */
  public ExportWriter part(String name, List<Iterator<byte[]>> files) throws IOException {
    String path = "all_namespaces/" + name;
    Files.createDirectories(folder.resolve(path));
    long count = 0;
    for (int i = 0; i < files.size(); i++) {
      count += log(folder.resolve(path).resolve("output-" + i), files.get(i));
    }
    long documents = count;
    entries.add(
        message(
            out -> {
              out.writeString(2, path + "/all_namespaces_" + name + ".export_metadata");
              out.writeInt64(3, documents);
            }));
    byte[] list =
        message(
            out -> {
              for (byte[] entry : entries) {
                out.writeByteArray(1, entry);
              }
            });
    log(folder.resolve("it.overall_export_metadata"), List.of(new byte[] {0x33}, list).iterator());
    return this;
  }

  public static byte[] document(String path, Map<String, Value> fields) {
    String[] ids = path.split("/");
    byte[] levels =
        message(
            out -> {
              for (int i = 0; i < ids.length; i += 2) {
                out.writeTag(1, WireFormat.WIRETYPE_START_GROUP);
                out.writeString(2, ids[i]);
                out.writeString(4, ids[i + 1]);
                out.writeTag(1, WireFormat.WIRETYPE_END_GROUP);
              }
            });
    return Bytes.concat(
        message(
            out ->
                out.writeByteArray(
                    13,
                    message(
                        key -> {
                          key.writeString(13, "s~demo-old");
                          key.writeByteArray(14, levels);
                        }))),
        properties(fields));
  }

  /** To be appended to a document. */
  public static byte[] property(String name, int meaning, boolean multiple, byte[] value) {
    return message(
        entity ->
            entity.writeByteArray(
                15,
                message(
                    out -> {
                      out.writeInt32(1, meaning);
                      out.writeString(3, name);
                      out.writeBool(4, multiple);
                      out.writeByteArray(5, value);
                    })));
  }

  private static byte[] properties(Map<String, Value> fields) {
    return message(
        out -> {
          for (Map.Entry<String, Value> field : fields.entrySet()) {
            boolean multiple = field.getValue().hasArrayValue();
            for (Value value :
                multiple
                    ? field.getValue().getArrayValue().getValuesList()
                    : List.of(field.getValue())) {
              out.writeRawBytes(
                  property(
                      field.getKey(),
                      value.hasMapValue() ? 19 : value.hasTimestampValue() ? 7 : 0,
                      multiple,
                      value(value)));
            }
          }
        });
  }

  private static byte[] value(Value value) {
    return message(
        out -> {
          switch (value.getValueTypeCase()) {
            case INTEGER_VALUE -> out.writeInt64(1, value.getIntegerValue());
            case TIMESTAMP_VALUE ->
                out.writeInt64(1, value.getTimestampValue().getSeconds() * 1_000_000);
            case BOOLEAN_VALUE -> out.writeBool(2, value.getBooleanValue());
            case STRING_VALUE -> out.writeString(3, value.getStringValue());
            case MAP_VALUE -> out.writeByteArray(3, properties(value.getMapValue().getFieldsMap()));
            case DOUBLE_VALUE -> out.writeDouble(4, value.getDoubleValue());
            default ->
                throw new IllegalArgumentException(
                    "Only the emulator writes a " + value.getValueTypeCase());
          }
        });
  }

  private static long log(Path file, Iterator<byte[]> records) throws IOException {
    long count = 0;
    int used = 0;
    try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file))) {
      for (; records.hasNext(); count++) {
        byte[] record = records.next();
        int at = 0;
        boolean first = true;
        do {
          if (BLOCK - used < HEADER) {
            out.write(new byte[BLOCK - used]);
            used = 0;
          }
          int length = Math.min(record.length - at, BLOCK - used - HEADER);
          boolean last = at + length == record.length;
          int type = first ? (last ? 1 : 2) : last ? 4 : 3;
          CRC32C checksum = new CRC32C();
          checksum.update(type);
          checksum.update(record, at, length);
          out.write(
              ByteBuffer.allocate(HEADER)
                  .order(ByteOrder.LITTLE_ENDIAN)
                  .putInt(Integer.rotateRight((int) checksum.getValue(), 15) + 0xa282ead8)
                  .putShort((short) length)
                  .put((byte) type)
                  .array());
          out.write(record, at, length);
          at += length;
          used += HEADER + length;
          first = false;
        } while (at < record.length);
      }
    }
    return count;
  }

  private static byte[] message(Body body) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    CodedOutputStream out = CodedOutputStream.newInstance(bytes, 128);
    try {
      body.writeTo(out);
      out.flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }
}
