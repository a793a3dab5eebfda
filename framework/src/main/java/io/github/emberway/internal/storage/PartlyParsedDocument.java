package io.github.emberway.internal.storage;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.firestore.v1.Document;
import com.google.protobuf.CodedInputStream;
import com.google.protobuf.WireFormat;
import io.github.emberway.internal.value.FieldName;
import io.grpc.Status;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A stored document with only some top-level fields parsed, since parsing is most of what a call
 * costs here. The head's bytes followed by the rest are the whole document again.
 */
public record PartlyParsedDocument(Document head, List<ByteBuffer> rest) {
  /** Up to this size, neither a stored document nor a write can bring the two near 1 MiB. */
  public static final int SMALL_BYTES = 100_000;

  private static final int FIELDS_TAG =
      Document.FIELDS_FIELD_NUMBER << 3 | WireFormat.WIRETYPE_LENGTH_DELIMITED;

  public static PartlyParsedDocument whole(Document document) {
    return new PartlyParsedDocument(document, List.of());
  }

  /** Parses these fields, or all if they are null. The rest is a view of {@code bytes}. */
  static PartlyParsedDocument parse(byte[] bytes, @Nullable List<byte[]> fields) {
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
  public static List<byte[]> tops(Stream<FieldName> paths) {
    return paths
        .map(path -> path.segments().get(0))
        .distinct()
        .map(top -> top.getBytes(UTF_8))
        .toList();
  }

  byte[] toBytes() {
    byte[] start = DocumentBytes.of(head);
    int size = start.length;
    for (ByteBuffer stretch : rest) {
      size += stretch.remaining();
    }
    ByteBuffer bytes = ByteBuffer.allocate(size).put(start);
    for (ByteBuffer stretch : rest) {
      bytes.put(stretch.duplicate());
    }
    return bytes.array();
  }

  /** Protobuf merges messages that follow one another, so a stretch of entries can stand alone. */
  private static PartlyParsedDocument split(byte[] bytes, List<byte[]> fields) throws IOException {
    Document.Builder head = Document.newBuilder();
    List<ByteBuffer> rest = new ArrayList<>();
    CodedInputStream in = CodedInputStream.newInstance(bytes);
    int from = 0;
    boolean inHead = true;
    while (from < bytes.length) {
      int start = in.getTotalBytesRead();
      boolean wanted = start == bytes.length ? !inHead : skipEntry(in, bytes, fields);
      if (wanted != inHead) {
        if (inHead) {
          head.mergeFrom(bytes, from, start - from);
        } else {
          rest.add(ByteBuffer.wrap(bytes, from, start - from));
        }
        from = start;
        inHead = wanted;
      }
    }
    return new PartlyParsedDocument(head.build(), rest);
  }

  /** Returns whether the entry belongs in the head. */
  private static boolean skipEntry(CodedInputStream in, byte[] bytes, List<byte[]> fields)
      throws IOException {
    int tag = in.readTag();
    int end = in.readRawVarint32() + in.getTotalBytesRead();
    boolean wanted = tag != FIELDS_TAG || isWanted(in, bytes, fields);
    in.skipRawBytes(end - in.getTotalBytesRead());
    return wanted;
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
