package io.github.emberway.internal.datafile;

import com.google.common.hash.Hashing;
import io.github.emberway.internal.text.NearbyFiles;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;

/**
 * Opens a file again and again, and never hands out a byte that differs from the first reading. So
 * the rows that a step writes are the ones that were checked and went into the checksum.
 */
final class UnchangedBytes {
  private static final long MOST_BYTES = 1L << 30;
  private static final int BLOCK = 1 << 16;

  private final NearbyFiles files;
  private final String path;
  private final List<Integer> checksums = new ArrayList<>();

  UnchangedBytes(NearbyFiles files, String path) {
    this.files = files;
    this.path = path;
  }

  InputStream open() throws IOException {
    InputStream in = files.open(path);
    return new InputStream() {
      private ByteArrayInputStream block = new ByteArrayInputStream(new byte[0]);
      private int blocks;
      private boolean ended;

      @Override
      public int read() throws IOException {
        return filled().read();
      }

      @Override
      public int read(byte[] into, int offset, int length) throws IOException {
        return filled().read(into, offset, length);
      }

      @Override
      public void close() throws IOException {
        in.close();
      }

      private InputStream filled() throws IOException {
        if (block.available() == 0 && !ended) {
          byte[] bytes = in.readNBytes(BLOCK);
          check(blocks++, bytes);
          ended = bytes.length < BLOCK;
          block = new ByteArrayInputStream(bytes);
        }
        return block;
      }
    };
  }

  private synchronized void check(int number, byte[] block) throws IOException {
    if ((long) number * BLOCK + block.length > MOST_BYTES) {
      throw new IOException("it is larger than the limit of 1 GiB. Split it into several files");
    }
    int checksum = Hashing.crc32().hashBytes(block).asInt();
    if (number == checksums.size()) {
      checksums.add(checksum);
    } else if (checksums.get(number) != checksum) {
      throw new IOException("it has changed while it was being read");
    }
  }
}
