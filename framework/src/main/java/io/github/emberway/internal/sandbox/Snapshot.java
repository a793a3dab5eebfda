package io.github.emberway.internal.sandbox;

import com.google.common.collect.Streams;
import com.google.firestore.v1.Document;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Timestamp;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.Writes;
import io.grpc.Status;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.h2.mvstore.MVMap;
import org.h2.mvstore.RootReference;
import org.jspecify.annotations.Nullable;

/** The store at one moment. Later writes do not show in it. */
final class Snapshot implements AutoCloseable {
  /** Sorts after every character of a key. */
  private static final char LAST = '\u00ff';

  private final MVMap<String, byte[]> map;
  private final RootReference<String, byte[]> root;
  private final Timestamp time;
  private final Runnable release;
  private final AtomicInteger users = new AtomicInteger(1);

  Snapshot(
      MVMap<String, byte[]> map,
      RootReference<String, byte[]> root,
      Timestamp time,
      Runnable release) {
    this.map = map;
    this.root = root;
    this.time = time;
    this.release = release;
  }

  static String key(String name) {
    return key(Names.id(Names.parent(name)), name);
  }

  Timestamp time() {
    return time;
  }

  /** This snapshot, to be closed once more. */
  Snapshot share() {
    users.incrementAndGet();
    return this;
  }

  Document get(String name) {
    byte[] bytes = map.get(root.root, key(name));
    return bytes == null ? Writes.absent(name) : parse(bytes);
  }

  /** The documents under {@code path} in collections with this id, by name, from {@code start}. */
  Stream<Document> scan(String collectionId, String path, @Nullable String start) {
    String prefix = key(collectionId, path);
    String from =
        start == null ? prefix : Collections.max(List.of(prefix, key(collectionId, start)));
    org.h2.mvstore.Cursor<String, byte[]> cursor = map.cursor(root, from, prefix + LAST, false);
    return Streams.stream(cursor)
        .map(key -> parse(cursor.getValue()))
        .filter(document -> Names.isUnder(document.getName(), path));
  }

  /** The documents under {@code path} in any collection, in no particular order. */
  Stream<Document> descendants(String path) {
    String database = Names.sortKey(Names.root(path));
    List<String> ids = new ArrayList<>();
    org.h2.mvstore.Cursor<String, byte[]> cursor =
        map.cursor(root, database, database + LAST, false);
    while (cursor.hasNext()) {
      cursor.next();
      String id = Names.id(Names.parent(parse(cursor.getValue()).getName()));
      ids.add(id);
      cursor = map.cursor(root, database + Names.sortKey(id) + LAST, database + LAST, false);
    }
    return ids.stream().flatMap(id -> scan(id, path, null));
  }

  @Override
  public void close() {
    if (users.decrementAndGet() == 0) {
      release.run();
    }
  }

  private static String key(String collectionId, String name) {
    String path = Names.relative(name);
    return Names.sortKey(
        Names.root(name) + "/" + collectionId + (path.isEmpty() ? "" : "/" + path));
  }

  private static Document parse(byte[] bytes) {
    try {
      return Document.parseFrom(bytes);
    } catch (InvalidProtocolBufferException e) {
      throw Status.DATA_LOSS
          .withDescription("a stored document is damaged")
          .withCause(e)
          .asRuntimeException();
    }
  }
}
