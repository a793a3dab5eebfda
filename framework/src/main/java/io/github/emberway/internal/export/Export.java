package io.github.emberway.internal.export;

import static java.util.Objects.requireNonNull;

import com.google.common.hash.Hasher;
import com.google.common.hash.Hashing;
import com.google.firestore.v1.Document;
import com.google.protobuf.ByteString;
import io.github.emberway.EmberwayException;
import io.github.emberway.internal.value.Names;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.stream.Stream;

/** A managed export on disk. Its documents are read whole or not at all. */
public final class Export {
  private static final byte[] VERSION = {0x33};
  private static final int BATCH_BYTES = 128 << 10;
  private static final int BATCHES_AT_ONCE = 16;

  private final Path metadata;
  private final List<ExportPart> parts;

  private Export(Path metadata, List<ExportPart> parts) {
    this.metadata = metadata;
    this.parts = parts;
  }

  /** Reads no document yet. */
  public static Export at(Path given) {
    Path metadata = ExportFinder.find(given).toAbsolutePath().normalize();
    List<ExportPart> parts = new ArrayList<>();
    try (RecordLog log = new RecordLog(metadata)) {
      byte[] list = Arrays.equals(log.next(), VERSION) ? log.next() : null;
      if (list == null) {
        throw DamagedExport.at(
            metadata, "is cut off, or does not start as an export's list of parts does");
      }
      for (; list != null; list = log.next()) {
        for (ProtoFields entries = new ProtoFields(ByteString.copyFrom(list)); entries.next(); ) {
          if (entries.number() == 1) {
            parts.add(part(metadata, entries.message()));
          } else {
            entries.skip();
          }
        }
      }
    } catch (IOException | InvalidPathException e) {
      throw DamagedExport.at(metadata, "is damaged (" + e.getMessage() + ")");
    }
    return new Export(metadata, parts);
  }

  public Path folder() {
    return requireNonNull(metadata.getParent());
  }

  public long documents() {
    return parts.stream().mapToLong(ExportPart::documents).sum();
  }

  /** The ids of the collections that a filtered export was made of. Empty if it has all. */
  public List<String> groups() {
    return parts.stream().flatMap(part -> part.group().stream()).sorted().toList();
  }

  /** The "projects/P/databases/D/documents" that it was made of. Empty if it has no document. */
  public Optional<String> root() {
    for (Path file : parts.stream().flatMap(part -> part.files().stream()).toList()) {
      try (RecordLog log = new RecordLog(file)) {
        byte[] first = log.next();
        if (first != null) {
          return Optional.of(Names.root(decode(file, first).getName()));
        }
      }
    }
    return Optional.empty();
  }

  /** Tells it from another export, by the size and the first block of each file. */
  public String fingerprint() {
    Hasher hasher = Hashing.murmur3_128().newHasher();
    for (Path file :
        Stream.concat(
                Stream.of(metadata),
                parts.stream()
                    .flatMap(part -> Stream.concat(listings(part), part.files().stream())))
            .toList()) {
      try (InputStream in = Files.newInputStream(file)) {
        hasher.putLong(Files.size(file)).putBytes(in.readNBytes(32 << 10));
      } catch (IOException e) {
        throw DamagedExport.unreadable(file, e);
      }
    }
    return hasher.hash().toString();
  }

  /**
   * Hands over every document, in no order, and throws if one is missing or damaged.
   *
   * @param take is called from many threads
   * @param progress is told from this thread how many have been read
   */
  public void read(Consumer<List<Document.Builder>> take, LongConsumer progress) {
    long read = 0;
    String root = root().orElse("");
    for (ExportPart part : parts) {
      long before = read;
      for (Path file : part.files()) {
        try (RecordLog log = new RecordLog(file)) {
          for (List<List<byte[]>> batches = next(log); !batches.isEmpty(); batches = next(log)) {
            inParallel(batches, batch -> take.accept(decode(file, batch, root)));
            read += batches.stream().mapToInt(List::size).sum();
            progress.accept(read);
          }
        }
      }
      part.checkCount(read - before);
    }
  }

  public EmberwayException holdsTwice(String path) {
    return DamagedExport.at(folder(), "holds " + path + " twice");
  }

  /** The folder's own list has the time of the export. */
  private static Stream<Path> listings(ExportPart part) {
    return Stream.of(
            part.folder()
                .resolve("all_namespaces_" + part.folder().getFileName() + ".export_metadata"))
        .filter(Files::isRegularFile);
  }

  private static ExportPart part(Path metadata, ProtoFields entry) throws IOException {
    String path = "";
    long documents = 0;
    while (entry.next()) {
      switch (entry.number()) {
        case 2 -> path = entry.text();
        case 3 -> documents = entry.integer();
        default -> entry.skip();
      }
    }
    Path listing = metadata.resolveSibling(path).normalize();
    if (!listing.startsWith(metadata.getParent()) || listing.equals(metadata.getParent())) {
      throw new IOException("it names a part outside its folder");
    }
    return ExportPart.of(listing, documents);
  }

  private static List<List<byte[]>> next(RecordLog log) {
    List<List<byte[]>> batches = new ArrayList<>();
    for (long total = 0, inBatch = BATCH_BYTES; total < (long) BATCH_BYTES * BATCHES_AT_ONCE; ) {
      byte[] record = log.next();
      if (record == null) {
        break;
      }
      if (inBatch >= BATCH_BYTES) {
        batches.add(new ArrayList<>());
        inBatch = 0;
      }
      batches.get(batches.size() - 1).add(record);
      inBatch += record.length + 1;
      total += record.length + 1;
    }
    return batches;
  }

  /** Returns only once all have ended, so that the caller can clean up after a failure. */
  private static void inParallel(List<List<byte[]>> batches, Consumer<List<byte[]>> task) {
    List<RuntimeException> failures =
        batches.parallelStream()
            .<RuntimeException>mapMulti(
                (batch, failed) -> {
                  try {
                    task.accept(batch);
                  } catch (RuntimeException e) {
                    failed.accept(e);
                  }
                })
            .toList();
    if (!failures.isEmpty()) {
      throw failures.get(0);
    }
  }

  private static List<Document.Builder> decode(Path file, List<byte[]> records, String root) {
    List<Document.Builder> documents =
        records.stream().map(record -> decode(file, record)).toList();
    if (!documents.stream().allMatch(document -> Names.isUnder(document.getName(), root))) {
      throw DamagedExport.at(file, "has a document of another database than the first file has");
    }
    return documents;
  }

  private static Document.Builder decode(Path file, byte[] record) {
    try {
      return DocumentDecoder.decode(record);
    } catch (IOException e) {
      throw DamagedExport.at(file, "has a document that cannot be read: " + e.getMessage());
    }
  }
}
