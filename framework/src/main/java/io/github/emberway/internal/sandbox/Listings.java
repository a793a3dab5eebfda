package io.github.emberway.internal.sandbox;

import com.google.common.collect.Lists;
import com.google.firestore.v1.Document;
import com.google.firestore.v1.DocumentMask;
import com.google.firestore.v1.ListCollectionIdsRequest;
import com.google.firestore.v1.ListCollectionIdsResponse;
import com.google.firestore.v1.ListDocumentsRequest;
import com.google.firestore.v1.ListDocumentsResponse;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Fields;
import io.github.emberway.internal.value.NameOrder;
import io.github.emberway.internal.value.Writes;
import java.util.List;

/** Lists the collections under a document, and the documents of a collection. */
final class Listings {
  private Listings() {}

  static ListCollectionIdsResponse collections(
      ListCollectionIdsRequest request, DatabaseView view) {
    List<String> ids = children(view, request.getParent(), request.getPageToken());
    List<String> page = first(ids, request.getPageSize());
    return ListCollectionIdsResponse.newBuilder()
        .addAllCollectionIds(page)
        .setNextPageToken(token(ids, page))
        .build();
  }

  static ListDocumentsResponse documents(
      ListDocumentsRequest request, DatabaseView view, TrafficListener traffic) {
    if (!request.getOrderBy().isEmpty()
        || request.hasTransaction()
        || request.getCollectionId().isEmpty()) {
      throw new UnsupportedOperationException(
          "ListDocuments with an order, a transaction or no collection");
    }
    String collection = request.getParent() + "/" + request.getCollectionId();
    List<String> ids = children(view, collection, request.getPageToken());
    List<String> page = first(ids, request.getPageSize());
    traffic.read(page.size());
    ListDocumentsResponse.Builder response =
        ListDocumentsResponse.newBuilder().setNextPageToken(token(ids, page));
    view.get(Lists.transform(page, id -> collection + "/" + id))
        .filter(document -> request.getShowMissing() || Writes.exists(document))
        .forEach(
            document ->
                response.addDocuments(
                    request.hasMask() ? masked(document, request.getMask()) : document));
    return response.build();
  }

  static Document masked(Document document, DocumentMask mask) {
    return Fields.project(
        document, mask.getFieldPathsList().stream().map(FieldName::parse).toList());
  }

  private static List<String> children(DatabaseView view, String path, String after) {
    return view.children(path)
        .filter(id -> after.isEmpty() || NameOrder.STANDARD.compare(id, after) > 0)
        .sorted(NameOrder.STANDARD)
        .toList();
  }

  private static List<String> first(List<String> ids, int pageSize) {
    return pageSize > 0 && pageSize < ids.size() ? ids.subList(0, pageSize) : ids;
  }

  private static String token(List<String> ids, List<String> page) {
    return page.size() < ids.size() ? page.get(page.size() - 1) : "";
  }
}
