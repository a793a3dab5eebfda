package io.github.emberway.internal.sandbox;

import com.google.common.collect.Iterators;
import com.google.common.collect.Streams;
import com.google.firestore.v1.Document;
import com.google.protobuf.Timestamp;
import io.github.emberway.internal.storage.DocumentCodec;
import io.github.emberway.internal.storage.Entries;
import io.github.emberway.internal.storage.PartlyParsedDocument;
import io.github.emberway.internal.storage.Store;
import io.github.emberway.internal.storage.StoreVersion;
import io.github.emberway.internal.value.NameOrder;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.Writes;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The store at one moment. Later writes do not show in it. */
final class Snapshot implements DatabaseView, AutoCloseable {
  /** Sorts after every character of a key. */
  private static final char LAST = '\u00ff';

  private final Entries documents;
  private final Entries copies;
  private final DocumentCodec codec;
  private final NameOrder order;
  private final Timestamp time;
  private final Runnable release;
  private final AtomicInteger users = new AtomicInteger(1);

  /**
   * {@code copies} are the documents of the real database that an overlay has read, as they were.
   */
  Snapshot(
      Entries documents,
      Entries copies,
      DocumentCodec codec,
      NameOrder order,
      Timestamp time,
      Runnable release) {
    this.order = order;
    this.documents = documents;
    this.copies = copies;
    this.codec = codec;
    this.time = time;
    this.release = release;
  }

  /** The store as it is now. Must be closed. */
  static Snapshot of(Store store) {
    return of(store.now());
  }

  static Snapshot of(StoreVersion version) {
    return new Snapshot(
        version.documents(),
        version.copies(),
        version.codec(),
        version.order(),
        version.time(),
        version.release());
  }

  NameOrder order() {
    return order;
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
    return new Snapshot(copies.within(documents), copies, codec, order, time, () -> {});
  }

  /**
   * In an overlay, all that is at hand: the local documents, and the copies that they do not hide.
   * A copy never changes, so those may come from a later snapshot.
   */
  Snapshot withCopiesOf(Snapshot later) {
    return new Snapshot(documents.over(later.copies), later.copies, codec, order, time, () -> {});
  }

  /** The stored entry, which in an overlay may be an absent document. */
  @Nullable Document find(String name) {
    byte[] bytes = documents.get(Store.key(order, name));
    return bytes == null ? null : codec.read(bytes, null).head();
  }

  boolean has(String name) {
    return documents.get(Store.key(order, name)) != null;
  }

  @Override
  public Stream<Document> get(List<String> names) {
    return names.stream()
        .map(name -> Objects.requireNonNullElseGet(find(name), () -> Writes.absent(name)));
  }

  @Override
  public Stream<PartlyParsedDocument> open(List<String> names, List<byte[]> fields, int mostBytes) {
    return names.stream()
        .map(
            name -> {
              byte[] bytes = documents.get(Store.key(order, name));
              return bytes == null
                  ? PartlyParsedDocument.whole(Writes.absent(name))
                  : codec.read(bytes, codec.isAtMost(bytes, mostBytes) ? fields : null);
            });
  }

  @Override
  public Stream<Document> matches(QueryRun query) {
    return query.sorted(query.admitted(this));
  }

  @Override
  public long count(QueryRun query, long upTo) {
    if (!query.isWhole()) {
      return DatabaseView.super.count(query, upTo);
    }
    String prefix = Store.key(order, query.collectionId(), query.path());
    return documents
        .between(prefix, prefix + LAST)
        .filter(
            one ->
                codec.exists(one.getValue())
                    && (query.isGroup() || NameOrder.isChildKey(one.getKey(), prefix)))
        .limit(upTo)
        .count();
  }

  @Override
  public Stream<String> children(String path) {
    return collectionIds(path).stream()
        .flatMap(id -> childrenThrough(id, path).stream())
        .distinct();
  }

  /** Those that lead to a collection with this id. It jumps over all else that lies under each. */
  private List<String> childrenThrough(String collectionId, String path) {
    String prefix = Store.key(order, collectionId, path);
    List<String> ids = new ArrayList<>();
    for (String from = prefix + '\1'; from != null; ) {
      Optional<String> id =
          documents
              .between(from, prefix + LAST)
              .filter(one -> codec.exists(one.getValue()))
              .findFirst()
              .map(one -> codec.read(one.getValue(), List.of()).head().getName())
              .map(name -> Names.segments(name.substring(path.length() + 1)).get(0));
      id.ifPresent(ids::add);
      from =
          id.map(child -> Store.key(order, collectionId, path + "/" + child) + LAST).orElse(null);
    }
    return ids;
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
    String prefix = Store.key(order, collectionId, path);
    return documents
        .between(
            start == null
                ? prefix
                : Collections.max(List.of(prefix, Store.key(order, collectionId, start))),
            end == null
                ? prefix + LAST
                : Collections.min(List.of(prefix + LAST, Store.key(order, collectionId, end))))
        .filter(one -> codec.exists(one.getValue()))
        .map(one -> codec.read(one.getValue(), fields).head())
        .filter(document -> Names.isUnder(document.getName(), path));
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
    for (String from = database; from != null; ) {
      Optional<String> id =
          documents
              .between(from, database + LAST)
              .findFirst()
              .map(
                  one ->
                      Names.id(
                          Names.parent(codec.read(one.getValue(), List.of()).head().getName())));
      id.ifPresent(ids::add);
      from = id.map(one -> database + order.sortKey(one) + LAST).orElse(null);
    }
    return ids;
  }

  @Override
  public void close() {
    if (users.decrementAndGet() == 0) {
      release.run();
    }
  }
}
