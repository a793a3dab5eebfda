package io.github.emberway.internal.export;

import io.github.emberway.EmberwayException;
import io.github.emberway.internal.text.Text;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/** Reads the records of a file in the log format of LevelDB, and checks each one's checksum. */
final class RecordLog implements AutoCloseable {
  private static final int BLOCK_BYTES = 32_768;
  private static final int HEADER_BYTES = 7;
  private static final int CHECKSUM_MASK = 0xa282ead8;
  private static final int WHOLE = 1;
  private static final int FIRST = 2;
  private static final int MIDDLE = 3;
  private static final int LAST = 4;

  /** A list repeats its name for each element, so a record can be far larger than its document. */
  private static final int MOST_RECORD_BYTES = 32 << 20;

  private final Path file;
  private final InputStream in;
  private final ByteBuffer block =
      ByteBuffer.allocate(BLOCK_BYTES).order(ByteOrder.LITTLE_ENDIAN).limit(0);
  private final CRC32C checksum = new CRC32C();
  private long blockStart = -BLOCK_BYTES;

  RecordLog(Path file) {
    this.file = file;
    try {
      this.in = Files.newInputStream(file);
    } catch (IOException e) {
      throw DamagedExport.unreadable(file, e);
    }
  }

  /** Null at the end of the file. */
  byte @Nullable [] next() {
    ByteArrayOutputStream pieces = null;
    while (findHeader()) {
      int at = block.position();
      int length = Short.toUnsignedInt(block.getShort(at + Integer.BYTES));
      int type = block.get(at + HEADER_BYTES - 1);
      check(at, length);
      block.position(at + HEADER_BYTES + length);
      if (pieces == null ? type != WHOLE && type != FIRST : type != MIDDLE && type != LAST) {
        throw damaged("has a piece of a record out of its order", at);
      }
      if (type == WHOLE) {
        return Arrays.copyOfRange(block.array(), at + HEADER_BYTES, block.position());
      }
      pieces = pieces == null ? new ByteArrayOutputStream() : pieces;
      pieces.write(block.array(), at + HEADER_BYTES, length);
      if (pieces.size() > MOST_RECORD_BYTES) {
        throw damaged("has a record of more than 32 MiB", at);
      }
      if (type == LAST) {
        return pieces.toByteArray();
      }
    }
    if (pieces != null) {
      throw DamagedExport.at(file, "is cut off within a record");
    }
    return null;
  }

  @Override
  public void close() {
    try {
      in.close();
    } catch (IOException e) {
      throw DamagedExport.unreadable(file, e);
    }
  }

  /** Returns false at the end of the file. */
  private boolean findHeader() {
    while (block.remaining() < HEADER_BYTES || isPadding()) {
      if (!isPadding()) {
        throw damaged("is cut off or damaged", block.position());
      }
      try {
        block.clear().limit(in.readNBytes(block.array(), 0, BLOCK_BYTES));
      } catch (IOException e) {
        throw DamagedExport.unreadable(file, e);
      }
      blockStart += BLOCK_BYTES;
      if (!block.hasRemaining()) {
        return false;
      }
    }
    return true;
  }

  /** Zeros in place of records do no harm here, since the documents are counted too. */
  private boolean isPadding() {
    for (int at = block.position(); at < block.limit(); at++) {
      if (block.get(at) != 0) {
        return false;
      }
    }
    return true;
  }

  private void check(int at, int length) {
    if (length > block.remaining() - HEADER_BYTES) {
      throw damaged("is cut off or damaged", at);
    }
    checksum.reset();
    checksum.update(block.array(), at + HEADER_BYTES - 1, length + 1);
    if (Integer.rotateRight((int) checksum.getValue(), 15) + CHECKSUM_MASK != block.getInt(at)) {
      throw damaged("has a wrong checksum", at);
    }
  }

  private EmberwayException damaged(String clause, int at) {
    return DamagedExport.at(file, clause + " at byte " + Text.number(blockStart + at));
  }
}
