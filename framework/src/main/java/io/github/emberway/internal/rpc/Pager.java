package io.github.emberway.internal.rpc;

import com.google.firestore.v1.Cursor;
import com.google.firestore.v1.Document;
import com.google.firestore.v1.RunQueryRequest;
import com.google.firestore.v1.StructuredQuery;
import com.google.protobuf.Timestamp;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Fields;
import io.github.emberway.internal.value.QueryRules;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads a query in its own order, a page at a time, honouring its limit, offset, cursors and
 * projection. Each page starts after the last document received, so an answer that breaks off
 * leaves no gap and no repeat. Not thread-safe.
 */
public final class Pager {
  private final RpcClient rpc;
  private final PageSizer sizer;
  private final QueryRules rules;
  private final @Nullable Set<FieldName> selected;
  private final @Nullable Set<FieldName> fetched;
  private RunQueryRequest rest;
  private long remaining;

  public Pager(RpcClient rpc, RunQueryRequest request) {
    this(rpc, request, new PageSizer());
  }

  /** {@code sizer} is shared with other queries for the same kind of document. */
  public Pager(RpcClient rpc, RunQueryRequest request, PageSizer sizer) {
    this.sizer = sizer;
    StructuredQuery query = request.getStructuredQuery();
    this.rpc = rpc;
    this.rules = new QueryRules(query);
    this.selected = Queries.selected(query);
    this.fetched = selected == null ? null : withCursorFields(selected, rules);
    this.rest =
        Queries.edit(
            Queries.select(request, fetched),
            next -> next.clearOrderBy().addAllOrderBy(rules.order()));
    this.remaining = query.hasLimit() ? query.getLimit().getValue() : Long.MAX_VALUE;
  }

  public boolean isDone() {
    return remaining <= 0;
  }

  /**
   * Up to {@code size} documents; fewer only at the end, or where they have about {@code maxBytes}.
   */
  public Page next(int size, long maxBytes) {
    List<Document> documents = new ArrayList<>();
    Timestamp readTime = Timestamp.getDefaultInstance();
    long bytes = 0;
    while (!isDone() && documents.size() < size && !PageSizer.isFull(bytes, maxBytes)) {
      int wanted = sizer.ask(Math.min(size - documents.size(), remaining), maxBytes - bytes);
      Page page = rpc.page(Queries.limit(rest, wanted), PageSizer.hangUpAt(bytes, maxBytes));
      bytes += sizer.learn(page.documents());
      readTime = page.readTime();
      remaining =
          page.complete() && page.documents().size() < wanted
              ? 0
              : remaining - page.documents().size();
      if (!page.documents().isEmpty()) {
        rest =
            Queries.edit(
                rest,
                next ->
                    next.clearOffset()
                        .setStartAt(Cursor.newBuilder().addAllValues(rules.position(page.last()))));
      }
      for (Document document : page.documents()) {
        documents.add(
            selected == null || selected.equals(fetched)
                ? document
                : Fields.project(document, selected));
      }
    }
    return new Page(documents, readTime, isDone());
  }

  /** All that is left, read a page at a time as it is consumed. */
  public Stream<Document> stream(long pageBytes) {
    return Stream.generate(() -> next(1_000, pageBytes).documents())
        .takeWhile(page -> !page.isEmpty())
        .flatMap(List::stream);
  }

  private static Set<FieldName> withCursorFields(Set<FieldName> selected, QueryRules rules) {
    Set<FieldName> fields = new TreeSet<>(selected);
    rules.orderFields().stream().filter(field -> !field.equals(FieldName.KEY)).forEach(fields::add);
    return fields;
  }
}
