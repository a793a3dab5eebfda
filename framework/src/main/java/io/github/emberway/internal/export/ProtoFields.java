package io.github.emberway.internal.export;

import com.google.protobuf.ByteString;
import com.google.protobuf.CodedInputStream;
import com.google.protobuf.WireFormat;
import java.io.IOException;

/**
 * Goes through the fields of one protobuf message or group, for which we have no generated class.
 */
final class ProtoFields {
  private final CodedInputStream in;

  /** 0 for a message. */
  private final int endTag;

  private int tag;

  ProtoFields(ByteString message) {
    this(message.newCodedInput(), 0);
    in.enableAliasing(true);
  }

  private ProtoFields(CodedInputStream in, int endTag) {
    this.in = in;
    this.endTag = endTag;
  }

  /** Moves on to the next field, whose value must then be read or skipped. False at the end. */
  boolean next() throws IOException {
    tag = in.readTag();
    if (tag != endTag
        && (tag == 0 || WireFormat.getTagWireType(tag) == WireFormat.WIRETYPE_END_GROUP)) {
      throw new IOException("a group does not end where it should");
    }
    return tag != endTag;
  }

  int number() {
    return WireFormat.getTagFieldNumber(tag);
  }

  long integer() throws IOException {
    return expect(WireFormat.WIRETYPE_VARINT).readInt64();
  }

  double fraction() throws IOException {
    return expect(WireFormat.WIRETYPE_FIXED64).readDouble();
  }

  ByteString bytes() throws IOException {
    return expect(WireFormat.WIRETYPE_LENGTH_DELIMITED).readBytes();
  }

  String text() throws IOException {
    return expect(WireFormat.WIRETYPE_LENGTH_DELIMITED).readStringRequireUtf8();
  }

  ProtoFields message() throws IOException {
    return new ProtoFields(bytes());
  }

  ProtoFields group() throws IOException {
    return new ProtoFields(
        expect(WireFormat.WIRETYPE_START_GROUP), number() << 3 | WireFormat.WIRETYPE_END_GROUP);
  }

  void skip() throws IOException {
    in.skipField(tag);
  }

  private CodedInputStream expect(int wireType) throws IOException {
    if (WireFormat.getTagWireType(tag) != wireType) {
      throw new IOException("field " + number() + " has the wrong form");
    }
    return in;
  }
}
