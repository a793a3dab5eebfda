package io.github.emberway.internal.rpc;

import com.google.common.collect.AbstractIterator;
import com.google.firestore.v1.Document;
import com.google.firestore.v1.RunQueryRequest;
import com.google.firestore.v1.StructuredQuery;
import com.google.protobuf.ByteString;
import io.github.emberway.internal.value.Names;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** A database that can only be read. It is all that a plan's sandbox holds of the real one. */
public final class ReadOnlyDatabase {
  private final RpcClient rpc;
  private final Map<String, PageSizer> sizers = new ConcurrentHashMap<>();

  public ReadOnlyDatabase(RpcClient rpc) {
    this.rpc = rpc;
  }

  /**
   * A query's documents, read as they are consumed. No call reaches past a multiple of {@code
   * pageSize}, since that is where the caller is likely to stop.
   */
  public Iterator<Document> query(
      String parent, StructuredQuery query, int pageSize, long pageBytes) {
    Pager pager = pager(parent, query);
    return new AbstractIterator<>() {
      private final Deque<Document> page = new ArrayDeque<>();
      private int intoPage;

      @Override
      protected @Nullable Document computeNext() {
        if (page.isEmpty() && !pager.isDone()) {
          page.addAll(pager.next(pageSize - intoPage, pageBytes).documents());
          intoPage = (intoPage + page.size()) % pageSize;
        }
        return page.isEmpty() ? endOfData() : page.remove();
      }
    };
  }

  /** The first documents of a query. The page is complete if there are no more. */
  public Page page(String parent, StructuredQuery query, int size, long maxBytes) {
    return pager(parent, query).next(size, maxBytes);
  }

  private Pager pager(String parent, StructuredQuery query) {
    return new Pager(
        rpc,
        RunQueryRequest.newBuilder().setParent(parent).setStructuredQuery(query).build(),
        sizers.computeIfAbsent(query.getFrom(0).getCollectionId(), id -> new PageSizer()));
  }

  public List<Document> get(Collection<String> names) {
    return rpc.get(names, null, ByteString.EMPTY, Long.MAX_VALUE).documents();
  }

  public long count(String parent, StructuredQuery query, long upTo) {
    return rpc.countNow(
        RunQueryRequest.newBuilder().setParent(parent).setStructuredQuery(query).build(), upTo);
  }

  /** The ids under a path, which may be that of a collection, a document or the root. */
  public List<String> children(String name) {
    String path = Names.relative(name);
    return path.isEmpty() || Names.segments(path).size() % 2 == 0
        ? rpc.collectionIds(name)
        : rpc.documentIds(name);
  }
}
