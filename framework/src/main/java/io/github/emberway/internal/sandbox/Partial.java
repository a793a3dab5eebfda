package io.github.emberway.internal.sandbox;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.firestore.v1.Document;
import com.google.protobuf.ByteString;
import com.google.protobuf.CodedInputStream;
import com.google.protobuf.WireFormat;
import io.github.emberway.internal.value.FieldName;
import io.grpc.Status;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A stored document with only some top-level fields parsed, since parsing is most of what a call
 * costs here. The head's bytes followed by the rest are the whole document again.
 */
record Partial(Document head, ByteString rest) {
  /** Up to this size, neither a stored document nor a write can bring the two near 1 MiB. */
  static final int SMALL_BYTES = 100_000;

  private static final int FIELDS_TAG =
      Document.FIELDS_FIELD_NUMBER << 3 | WireFormat.WIRETYPE_LENGTH_DELIMITED;

  static Partial whole(Document document) {
    return new Partial(document, ByteString.EMPTY);
  }

  /** Parses these fields, or all if they are null. */
  static Partial parse(byte[] bytes, @Nullable List<byte[]> fields) {
    try {
      return fields == null ? whole(Document.parseFrom(bytes)) : split(bytes, fields);
    } catch (IOException e) {
      throw Status.DATA_LOSS
          .withDescription("a stored document is damaged")
          .withCause(e)
          .asRuntimeException();
    }
  }

  /** The top-level fields that these paths start in, as {@link #parse} takes them. */
  static List<byte[]> tops(Stream<FieldName> paths) {
    return paths
        .map(path -> path.segments().get(0))
        .distinct()
        .map(top -> top.getBytes(UTF_8))
        .toList();
  }

  byte[] toBytes() {
    byte[] bytes = Arrays.copyOf(head.toByteArray(), head.getSerializedSize() + rest.size());
    rest.copyTo(ByteBuffer.wrap(bytes, head.getSerializedSize(), rest.size()));
    return bytes;
  }

  private static Partial split(byte[] bytes, List<byte[]> fields) throws IOException {
    // The wanted parts fill the buffer from its start, and the others from its end.
    byte[] sorted = new byte[bytes.length];
    int head = 0;
    int rest = bytes.length;
    CodedInputStream in = CodedInputStream.newInstance(bytes);
    while (!in.isAtEnd()) {
      int start = in.getTotalBytesRead();
      int tag = in.readTag();
      int end = in.readRawVarint32() + in.getTotalBytesRead();
      if (tag != FIELDS_TAG || isWanted(in, bytes, fields)) {
        System.arraycopy(bytes, start, sorted, head, end - start);
        head += end - start;
      } else {
        rest -= end - start;
        System.arraycopy(bytes, start, sorted, rest, end - start);
      }
      in.skipRawBytes(end - in.getTotalBytesRead());
    }
    return new Partial(
        Document.parser().parseFrom(sorted, 0, head),
        com.google.protobuf.UnsafeByteOperations.unsafeWrap(sorted, rest, bytes.length - rest));
  }

  /** Protobuf writes the key of a map's entry first. */
  private static boolean isWanted(CodedInputStream in, byte[] bytes, List<byte[]> fields)
      throws IOException {
    in.readTag();
    int length = in.readRawVarint32();
    int at = in.getTotalBytesRead();
    for (byte[] field : fields) {
      if (Arrays.equals(field, 0, field.length, bytes, at, at + length)) {
        return true;
      }
    }
    return false;
  }
}
