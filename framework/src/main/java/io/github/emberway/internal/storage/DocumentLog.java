package io.github.emberway.internal.storage;

import static java.util.Objects.requireNonNull;

import com.google.firestore.v1.Document;
import io.github.emberway.internal.value.Writes;
import io.grpc.Status;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import javax.crypto.Cipher;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.SecretKeySpec;
import org.jspecify.annotations.Nullable;

/**
 * The documents of a temporary store, in a file that only grows. The store's maps hold where each
 * one lies, so they stay small, and a document is written once however often they are saved. It
 * holds users' data, so it is encrypted with a key that is never written down. Thread-safe.
 */
final class DocumentLog implements DocumentCodec, AutoCloseable {
  private static final int BLOCK = 16;

  /** An offset, a size, and whether the document exists. For a patch, its base's entry follows. */
  static final int ENTRY_BYTES = 13;

  private static final int MOST_PATCHES = 3;

  /** The JVM uses the processor's AES only in a method that has been called often. */
  private static final int CRYPT_BYTES = 2048;

  /** Neighbours are mostly read together. */
  private static final int READ_AHEAD_BYTES = 8 << 10;

  /** Far larger arrays make the garbage collector start a cycle for each. */
  private static final int WRITE_BYTES = 64 << 10;

  private static final long RECENT_BYTES = 8 << 20;

  private final Path path = StoreFile.newTemporary();
  private final RandomAccessFile file;
  private final SecretKeySpec key = new SecretKeySpec(StoreFile.randomKey(), "AES");
  private final Cipher cipher;
  private long end;

  /**
   * Stretches of the file in plain, by their offsets, which {@link #ages} has from the oldest on.
   */
  private final NavigableMap<Long, byte[]> recent = new TreeMap<>();

  private final Deque<Long> ages = new ArrayDeque<>();
  private long recentBytes;

  DocumentLog() {
    try {
      cipher = Cipher.getInstance("AES/CTR/NoPadding");
      file = new RandomAccessFile(path.toFile(), "rw");
    } catch (IOException | GeneralSecurityException e) {
      throw failure(e);
    }
    StoreFile.unlink(path);
  }

  /** Returns an entry for each. {@code soonRead} keeps them in memory for a while. */
  List<byte[]> append(List<Document> documents, boolean soonRead) {
    List<byte[]> entries =
        appendBytes(documents.stream().map(DocumentBytes::of).toList(), soonRead);
    for (int i = 0; i < entries.size(); i++) {
      entries.get(i)[ENTRY_BYTES - 1] = (byte) (Writes.exists(documents.get(i)) ? 1 : 0);
    }
    return entries;
  }

  List<byte[]> appendBytes(List<byte[]> records, boolean soonRead) {
    List<byte[]> entries = new ArrayList<>(records.size());
    int bytes = 0;
    for (int i = 0; i < records.size(); i++) {
      bytes += records.get(i).length;
      if (bytes >= WRITE_BYTES || i == records.size() - 1) {
        entries.addAll(write(records.subList(entries.size(), i + 1), soonRead));
        bytes = 0;
      }
    }
    return entries;
  }

  private synchronized List<byte[]> write(List<byte[]> records, boolean soonRead) {
    ByteBuffer all =
        ByteBuffer.allocate(records.stream().mapToInt(record -> padded(record.length)).sum());
    List<byte[]> entries = new ArrayList<>(records.size());
    for (byte[] record : records) {
      int at = all.position();
      entries.add(ByteBuffer.allocate(ENTRY_BYTES).putLong(end + at).putInt(record.length).array());
      all.put(record).position(at + padded(record.length));
    }
    try {
      file.seek(end);
      file.write(crypt(all.array(), end));
    } catch (IOException | GeneralSecurityException e) {
      throw failure(e);
    }
    if (soonRead) {
      remember(end, all.array());
    }
    end += all.capacity();
    return entries;
  }

  @Override
  public PartlyParsedDocument read(byte[] entry, @Nullable List<byte[]> fields) {
    Document stored = PartlyParsedDocument.parse(bytes(entry), fields).head();
    return PartlyParsedDocument.whole(
        entry.length == ENTRY_BYTES
            ? stored
            : DocumentPatch.apply(
                read(Arrays.copyOfRange(entry, ENTRY_BYTES, entry.length), fields).head(), stored));
  }

  /** Whether the next version may be stored as a {@link DocumentPatch} on this one. */
  boolean takesPatch(byte[] entry) {
    return exists(entry) && entry.length <= MOST_PATCHES * ENTRY_BYTES;
  }

  @Override
  public boolean exists(byte[] entry) {
    return entry[ENTRY_BYTES - 1] == 1;
  }

  /** A part of the document is enough only for a patch. */
  @Override
  public boolean isAtMost(byte[] entry, int bytes) {
    return takesPatch(entry) && sizeWithBase(entry) <= bytes;
  }

  @Override
  public synchronized void close() {
    try {
      file.close();
      Files.deleteIfExists(path);
    } catch (IOException e) {
      // Nobody can read what is left of it, since the key goes with this object.
    }
  }

  synchronized byte[] bytes(byte[] entry) {
    long offset = offset(entry);
    int size = size(entry);
    Map.Entry<Long, byte[]> known = recent.floorEntry(offset);
    if (known == null || offset + size > known.getKey() + known.getValue().length) {
      try {
        byte[] stretch = new byte[(int) Math.min(end - offset, Math.max(size, READ_AHEAD_BYTES))];
        file.seek(offset);
        file.readFully(stretch);
        known = Map.entry(offset, crypt(stretch, offset));
      } catch (IOException | GeneralSecurityException e) {
        throw failure(e);
      }
      remember(offset, known.getValue());
    }
    int from = (int) (offset - known.getKey());
    return Arrays.copyOfRange(known.getValue(), from, from + size);
  }

  private void remember(long offset, byte[] stretch) {
    byte[] shorter = recent.put(offset, stretch);
    recentBytes += stretch.length - (shorter == null ? 0 : shorter.length);
    if (shorter == null) {
      ages.add(offset);
    }
    while (recentBytes > RECENT_BYTES) {
      recentBytes -= requireNonNull(recent.remove(ages.remove())).length;
    }
  }

  /** The counter is the place in the file, which is never written twice. */
  private byte[] crypt(byte[] bytes, long offset) throws GeneralSecurityException {
    cipher.init(
        Cipher.ENCRYPT_MODE,
        key,
        new IvParameterSpec(ByteBuffer.allocate(BLOCK).putLong(8, offset / BLOCK).array()));
    byte[] result = new byte[bytes.length];
    for (int at = 0; at < bytes.length; at += CRYPT_BYTES) {
      cipher.update(bytes, at, Math.min(CRYPT_BYTES, bytes.length - at), result, at);
    }
    return result;
  }

  private static long offset(byte[] entry) {
    return ByteBuffer.wrap(entry).getLong(0);
  }

  private static int size(byte[] entry) {
    return ByteBuffer.wrap(entry).getInt(8);
  }

  private static long sizeWithBase(byte[] entry) {
    long size = 0;
    for (int at = 0; at < entry.length; at += ENTRY_BYTES) {
      size += ByteBuffer.wrap(entry).getInt(at + Long.BYTES);
    }
    return size;
  }

  private static int padded(int size) {
    return (size + BLOCK - 1) / BLOCK * BLOCK;
  }

  private static RuntimeException failure(Exception cause) {
    return Status.DATA_LOSS
        .withDescription(
            "the temporary file failed ("
                + cause
                + "); point java.io.tmpdir at a folder with room for the documents")
        .withCause(cause)
        .asRuntimeException();
  }
}
