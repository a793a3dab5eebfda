package io.github.emberway.internal.traverse;

import com.google.cloud.firestore.Query;
import com.google.cloud.firestore.QueryDocumentSnapshot;
import com.google.common.collect.AbstractIterator;
import com.google.firestore.v1.Cursor;
import com.google.firestore.v1.Document;
import com.google.firestore.v1.RunQueryRequest;
import com.google.firestore.v1.StructuredQuery;
import com.google.firestore.v1.StructuredQuery.Order;
import io.github.emberway.internal.rpc.Pager;
import io.github.emberway.internal.rpc.Queries;
import io.github.emberway.internal.rpc.RpcException;
import io.github.emberway.internal.value.QueryRules;
import io.github.emberway.traverse.Pages;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads a query's batches in its own order, each on the thread that asks for it. */
final class OrderedPages implements Pages {
  private final TraversalState walk;
  private @Nullable Pager pager;
  private boolean iterated;

  OrderedPages(TraversalState walk) {
    this.walk = walk;
  }

  /** Null at the end. */
  TraversalState.@Nullable Numbered next() {
    if (walk.isOver() || (pager != null && pager.isDone())) {
      return null;
    }
    if (pager == null) {
      pager = new Pager(walk.rpc(), request());
    } else {
      walk.pause(walk.options().pace().betweenBatches());
    }
    return walk.admit(walk.read(pager), true);
  }

  @Override
  public Iterator<List<QueryDocumentSnapshot>> iterator() {
    if (iterated) {
      throw new IllegalStateException(
          "These pages have been iterated already. Call pages() again.");
    }
    iterated = true;
    return new AbstractIterator<>() {
      @Override
      protected @Nullable List<QueryDocumentSnapshot> computeNext() {
        try {
          TraversalState.Numbered batch = OrderedPages.this.next();
          walk.stop().throwIfRequested();
          return batch == null ? endOfData() : batch.docs();
        } catch (RpcException e) {
          throw walk.explain(e);
        } finally {
          walk.stop().restoreInterrupt();
        }
      }
    };
  }

  @Override
  public void close() {
    walk.end();
  }

  /**
   * The SDK sends {@code limitToLast} as the reversed query, and turns the answer round in memory.
   * Here the reversed query only finds the two ends, and the walk then goes forward between them.
   */
  private RunQueryRequest request() {
    Query query = walk.options().query();
    RunQueryRequest sent = query.toProto();
    StructuredQuery reversed = sent.getStructuredQuery();
    RunQueryRequest forward =
        reversed.getLimit().getValue() > 0
            ? query.limit(reversed.getLimit().getValue()).toProto()
            : sent;
    if (forward.equals(sent)) {
      return sent;
    }
    QueryRules rules = new QueryRules(reversed);
    Pager ends = new Pager(walk.rpc(), Queries.select(sent, rules.fields()));
    Cursor.Builder start = Cursor.newBuilder().setBefore(true);
    Cursor.Builder end = Cursor.newBuilder();
    while (!ends.isDone()) {
      for (Document document : ends.next(1_000, 1 << 20).documents()) {
        start.clearValues().addAllValues(rules.position(document));
        end.addAllValues(end.getValuesCount() == 0 ? start.getValuesList() : List.of());
      }
    }
    List<Order> order = new QueryRules(forward.getStructuredQuery()).order();
    return end.getValuesCount() == 0
        ? Queries.limit(forward, 0)
        : Queries.edit(
            forward,
            between ->
                between
                    .clearOffset()
                    .clearOrderBy()
                    .addAllOrderBy(order)
                    .setStartAt(start)
                    .setEndAt(end));
  }
}
