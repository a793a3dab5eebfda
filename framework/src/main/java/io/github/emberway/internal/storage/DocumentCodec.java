package io.github.emberway.internal.storage;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Gives the document that an entry of a store's map stands for. */
public interface DocumentCodec {
  /** The entry is the document. Absent ones are not stored. */
  DocumentCodec INLINE = new DocumentCodec() {};

  /** With at least these top-level fields, or with all if they are null. */
  default PartlyParsedDocument read(byte[] entry, @Nullable List<byte[]> fields) {
    return PartlyParsedDocument.parse(entry, fields);
  }

  default boolean exists(byte[] entry) {
    return true;
  }

  /** If so, a write may go by a part of the document. */
  default boolean isAtMost(byte[] entry, int bytes) {
    return entry.length <= bytes;
  }
}
