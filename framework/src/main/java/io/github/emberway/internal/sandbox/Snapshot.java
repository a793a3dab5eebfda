package io.github.emberway.internal.sandbox;

import com.google.common.collect.Iterators;
import com.google.common.collect.Streams;
import com.google.firestore.v1.Document;
import com.google.protobuf.Timestamp;
import io.github.emberway.internal.value.NameOrder;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.Writes;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.h2.mvstore.MVMap;
import org.h2.mvstore.RootReference;
import org.jspecify.annotations.Nullable;

/** The store at one moment. Later writes do not show in it. */
final class Snapshot implements DatabaseView, AutoCloseable {
  /** Sorts after every character of a key. */
  private static final char LAST = '\u00ff';

  /** One of the store's maps, as it was. */
  record Frozen(MVMap<String, byte[]> map, RootReference<String, byte[]> root) {
    Frozen(MVMap<String, byte[]> map) {
      this(map, map.flushAndGetRoot());
    }
  }

  private final Frozen documents;
  private final Frozen originals;
  private final NameOrder order;
  private final Timestamp time;
  private final Runnable release;
  private final AtomicInteger users = new AtomicInteger(1);

  Snapshot(Frozen documents, Frozen originals, NameOrder order, Timestamp time, Runnable release) {
    this.order = order;
    this.documents = documents;
    this.originals = originals;
    this.time = time;
    this.release = release;
  }

  static String key(NameOrder order, String name) {
    return key(order, Names.id(Names.parent(name)), name);
  }

  static Document parse(byte[] bytes) {
    return PartlyParsedDocument.parse(bytes, null).head();
  }

  Timestamp time() {
    return time;
  }

  /** This snapshot, to be closed once more. */
  Snapshot share() {
    users.incrementAndGet();
    return this;
  }

  /** In an overlay, the real documents that local ones hide. It lasts as long as this snapshot. */
  Snapshot originals() {
    return new Snapshot(originals, originals, order, time, () -> {});
  }

  /** The stored entry, which in an overlay may be an absent document. */
  @Nullable Document find(String name) {
    byte[] bytes = documents.map().get(documents.root().root, key(order, name));
    return bytes == null ? null : parse(bytes);
  }

  boolean has(String name) {
    return documents.map().get(documents.root().root, key(order, name)) != null;
  }

  @Override
  public Stream<Document> get(List<String> names) {
    return names.stream()
        .map(name -> Objects.requireNonNullElseGet(find(name), () -> Writes.absent(name)));
  }

  @Override
  public Stream<PartlyParsedDocument> open(List<String> names, List<byte[]> fields) {
    return names.stream()
        .map(
            name -> {
              byte[] bytes = documents.map().get(documents.root().root, key(order, name));
              return bytes == null
                  ? PartlyParsedDocument.whole(Writes.absent(name))
                  : PartlyParsedDocument.parse(
                      bytes, bytes.length > PartlyParsedDocument.SMALL_BYTES ? null : fields);
            });
  }

  @Override
  public Stream<Document> matches(QueryRun query) {
    return query.sorted(query.admitted(this));
  }

  /** Only an overlay stores absent documents, and it counts for itself, so keys are enough here. */
  @Override
  public long count(QueryRun query, long upTo) {
    if (!query.isWhole()) {
      return DatabaseView.super.count(query, upTo);
    }
    String prefix = key(order, query.collectionId(), query.path());
    return Streams.stream(cursor(prefix, prefix))
        .filter(key -> query.isGroup() || NameOrder.isChildKey(key, prefix))
        .limit(upTo)
        .count();
  }

  @Override
  public Stream<String> children(String path) {
    return descendants(path)
        .map(document -> Names.segments(document.getName().substring(path.length() + 1)).get(0))
        .distinct();
  }

  /**
   * The documents under {@code path} in collections with this id, by name, from {@code start} to
   * {@code end}, with these top-level fields or all.
   */
  Stream<Document> scan(
      String collectionId,
      String path,
      @Nullable String start,
      @Nullable String end,
      @Nullable List<byte[]> fields) {
    String prefix = key(order, collectionId, path);
    org.h2.mvstore.Cursor<String, byte[]> cursor =
        documents
            .map()
            .cursor(
                documents.root(),
                start == null
                    ? prefix
                    : Collections.max(List.of(prefix, key(order, collectionId, start))),
                end == null
                    ? prefix + LAST
                    : Collections.min(List.of(prefix + LAST, key(order, collectionId, end))),
                false);
    return Streams.stream(cursor)
        .map(key -> PartlyParsedDocument.parse(cursor.getValue(), fields).head())
        .filter(document -> Writes.exists(document) && Names.isUnder(document.getName(), path));
  }

  /** The documents under {@code path} in any collection, in no particular order. */
  Stream<Document> descendants(String path) {
    return collectionIds(path).stream().flatMap(id -> scan(id, path, null, null, null));
  }

  /** Like {@link #scan}, in every collection. */
  Stream<Document> scanAll(
      String path, @Nullable String start, @Nullable String end, @Nullable List<byte[]> fields) {
    return Streams.stream(
        Iterators.mergeSorted(
            collectionIds(path).stream()
                .map(id -> scan(id, path, start, end, fields).iterator())
                .toList(),
            Comparator.comparing(Document::getName, order)));
  }

  /** Those of the whole database that {@code path} lies in. */
  private List<String> collectionIds(String path) {
    String database = order.sortKey(Names.root(path));
    List<String> ids = new ArrayList<>();
    org.h2.mvstore.Cursor<String, byte[]> cursor = cursor(database, database);
    while (cursor.hasNext()) {
      cursor.next();
      String id = Names.id(Names.parent(parse(cursor.getValue()).getName()));
      ids.add(id);
      cursor = cursor(database + order.sortKey(id) + LAST, database);
    }
    return ids;
  }

  @Override
  public void close() {
    if (users.decrementAndGet() == 0) {
      release.run();
    }
  }

  private org.h2.mvstore.Cursor<String, byte[]> cursor(String from, String prefix) {
    return documents.map().cursor(documents.root(), from, prefix + LAST, false);
  }

  private static String key(NameOrder order, String collectionId, String name) {
    String root = Names.root(name);
    return order.sortKey(root + "/" + collectionId + name.substring(root.length()));
  }
}
