package io.github.emberway.internal.rpc;

import com.google.common.math.LongMath;
import com.google.firestore.v1.Document;
import io.github.emberway.internal.value.Limits;
import io.github.emberway.internal.value.StorageSize;
import java.util.List;

/**
 * Learns how large documents are, so that a call asks for no more of them than will be read. A
 * stream on which the client hangs up may be billed in full. Thread-safe.
 */
public final class PageSizer {
  /** An average is trusted for so many times the documents that it was taken from. */
  private static final int TRUST = 32;

  private long seen;
  private double recentDocuments;
  private double recentBytes;

  /** Whether a page is near enough to {@code maxBytes} that another call does not pay. */
  static boolean isFull(long bytes, long maxBytes) {
    return bytes >= maxBytes - maxBytes / 8;
  }

  /** Where a call gives up on documents that are far larger than those before. */
  static long hangUpAt(long bytes, long maxBytes) {
    return LongMath.saturatedAdd(maxBytes - bytes, maxBytes / 2);
  }

  /** How many of the wanted documents to ask for, with room for so many bytes. At least one. */
  synchronized int ask(long wanted, long room) {
    double likely =
        seen == 0 ? 0 : Math.min((double) TRUST * seen, room * recentDocuments / recentBytes);
    return (int) Math.min(wanted, 1 + Math.max((long) likely, room / Limits.MAX_DOCUMENT_BYTES));
  }

  /** Returns their bytes. */
  long learn(List<Document> documents) {
    long bytes = 0;
    for (Document document : documents) {
      bytes += StorageSize.roughly(document);
    }
    if (!documents.isEmpty()) {
      synchronized (this) {
        seen += documents.size();
        recentDocuments = recentDocuments / 2 + documents.size();
        recentBytes = recentBytes / 2 + bytes;
      }
    }
    return bytes;
  }
}
