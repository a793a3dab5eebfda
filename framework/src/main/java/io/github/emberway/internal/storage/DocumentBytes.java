package io.github.emberway.internal.storage;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.firestore.v1.Document;
import com.google.firestore.v1.Value;
import com.google.protobuf.CodedOutputStream;
import com.google.protobuf.WireFormat;
import io.github.emberway.internal.value.StorageSize;
import java.io.IOException;
import java.util.Arrays;
import java.util.Map;

/**
 * Writes a document as protobuf does, without the object that protobuf builds twice for each field.
 */
final class DocumentBytes {
  private DocumentBytes() {}

  static byte[] of(Document document) {
    // Too little room, as for long names that are not ASCII, only makes it slower.
    byte[] bytes = new byte[Math.toIntExact(StorageSize.roughly(document) * 9 / 8 + 32)];
    CodedOutputStream out = CodedOutputStream.newInstance(bytes);
    try {
      out.writeByteArray(Document.NAME_FIELD_NUMBER, document.getName().getBytes(UTF_8));
      for (Map.Entry<String, Value> field : document.getFieldsMap().entrySet()) {
        write(field.getKey().getBytes(UTF_8), field.getValue(), out);
      }
      if (document.hasCreateTime()) {
        out.writeMessage(Document.CREATE_TIME_FIELD_NUMBER, document.getCreateTime());
      }
      if (document.hasUpdateTime()) {
        out.writeMessage(Document.UPDATE_TIME_FIELD_NUMBER, document.getUpdateTime());
      }
    } catch (IOException outOfRoom) {
      return document.toByteArray();
    }
    return Arrays.copyOf(bytes, out.getTotalBytesWritten());
  }

  /** The JDK encodes a text several times faster than protobuf. */
  private static void write(byte[] key, Value value, CodedOutputStream out) throws IOException {
    byte[] text = value.hasStringValue() ? value.getStringValue().getBytes(UTF_8) : null;
    int size =
        text == null
            ? value.getSerializedSize()
            : CodedOutputStream.computeByteArraySize(Value.STRING_VALUE_FIELD_NUMBER, text);
    out.writeTag(Document.FIELDS_FIELD_NUMBER, WireFormat.WIRETYPE_LENGTH_DELIMITED);
    out.writeUInt32NoTag(
        CodedOutputStream.computeByteArraySize(1, key)
            + 1
            + CodedOutputStream.computeUInt32SizeNoTag(size)
            + size);
    out.writeByteArray(1, key);
    out.writeTag(2, WireFormat.WIRETYPE_LENGTH_DELIMITED);
    out.writeUInt32NoTag(size);
    if (text == null) {
      value.writeTo(out);
    } else {
      out.writeByteArray(Value.STRING_VALUE_FIELD_NUMBER, text);
    }
  }
}
