package io.github.emberway.internal.scan;

import static java.util.stream.Collectors.joining;

import com.google.firestore.v1.RunQueryRequest;
import com.google.firestore.v1.StructuredQuery;
import io.github.emberway.internal.admin.DatabaseAdmin;
import io.github.emberway.internal.index.Index;
import io.github.emberway.internal.rpc.Queries;
import io.github.emberway.internal.rpc.RpcClient;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Filters;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.QueryRules;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Stream;

/** Finds out whether each page of a large walk would read its whole collection. */
public final class FullScans {
  /** Below this, the scans of a walk cost a few cents at most. */
  public static final int LARGE = 10_000;

  private FullScans() {}

  /**
   * If so, says that, with the index to create. Only the Enterprise edition answers a query that no
   * index serves.
   */
  public static Optional<String> describe(
      RpcClient rpc, DatabaseAdmin admin, RunQueryRequest walk) {
    StructuredQuery query = walk.getStructuredQuery();
    if ((query.hasLimit() && query.getLimit().getValue() < LARGE)
        || !wouldScan(admin, query)
        || !isLarge(rpc, walk)) {
      return Optional.empty();
    }
    return Optional.of(
        advice(rpc, query, "this walk. So each page", new QueryRules(query).order()));
  }

  /** The same for a walk of all that lies below a document, which no index can serve. */
  public static Optional<String> describeTrees(RpcClient rpc, DatabaseAdmin admin) {
    return admin.isEnterprise() && isLarge(rpc, Queries.group(rpc.root(), ""))
        ? Optional.of(
            "This database is of the Enterprise edition, where no index serves `recursive`. So each"
                + " page may read the whole database. Give each subcollection a step of its own,"
                + " with `*` in its path.")
        : Optional.empty();
  }

  /** The same for a query that is sent for each document. */
  public static Optional<String> describeLookup(RpcClient rpc, RunQueryRequest lookup) {
    StructuredQuery query = lookup.getStructuredQuery();
    List<FieldName> equal = Filters.leaves(query.getWhere()).map(Filters::field).toList();
    boolean needsNone = equal.isEmpty() && query.getOrderByCount() == 0;
    if (needsNone || !rpc.admin().isEnterprise()) {
      return Optional.empty();
    }
    boolean served =
        equal.isEmpty()
            ? !wouldScan(rpc.admin(), query)
            : rpc.admin().knownIndexes().ready(query.getFrom(0).getCollectionId()).stream()
                .anyMatch(
                    index ->
                        !index.ofGroup() && equal.contains(FieldName.parse(index.paths().get(0))));
    return served || !isLarge(rpc, lookup)
        ? Optional.empty()
        : Optional.of(
            advice(
                rpc,
                query,
                "the query of a lookup. So each lookup",
                Stream.concat(
                        equal.stream()
                            .map(
                                field ->
                                    QueryRules.orderBy(field, StructuredQuery.Direction.ASCENDING)),
                        query.getOrderByList().stream())
                    .toList()));
  }

  public static boolean wouldScan(DatabaseAdmin admin, StructuredQuery query) {
    return admin.isEnterprise() && !admin.knownIndexes().orders(query);
  }

  /** How many documents a scan for this query goes over, whatever its filters and cursors. */
  public static OptionalLong size(RpcClient rpc, RunQueryRequest walk, long upTo) {
    return rpc.estimate(everything(walk), upTo);
  }

  /**
   * If the count fails, asks for the document at that place, which with no order is no full scan.
   */
  private static boolean isLarge(RpcClient rpc, RunQueryRequest walk) {
    OptionalLong size = size(rpc, walk, LARGE);
    if (size.isPresent()) {
      return size.getAsLong() >= LARGE;
    }
    RunQueryRequest oneName = Queries.limit(Queries.select(everything(walk), Set.of()), 1);
    return !rpc.all(Queries.edit(oneName, query -> query.setOffset(LARGE - 1)))
        .documents()
        .isEmpty();
  }

  private static String advice(
      RpcClient rpc, StructuredQuery query, String subject, List<StructuredQuery.Order> fields) {
    Index index = Index.neededBy(query);
    List<String> database = Names.segments(rpc.root());
    return Text.safe(
        "This database is of the Enterprise edition, and has no index that serves "
            + subject
            + " reads all of "
            + index.collectionId()
            + ", and the bill grows with the square of its size. Create the index, and wait"
            + " until it is ready: gcloud firestore indexes composite create --project="
            + quoted(database.get(1))
            + " --database="
            + quoted(database.get(3))
            + " --collection-group="
            + quoted(index.collectionId())
            + (index.ofGroup() ? " --query-scope=collection-group" : "")
            + fields.stream().map(FullScans::fieldConfig).collect(joining()));
  }

  private static RunQueryRequest everything(RunQueryRequest walk) {
    return walk.toBuilder()
        .setStructuredQuery(
            StructuredQuery.newBuilder().addFrom(walk.getStructuredQuery().getFrom(0)))
        .build();
  }

  private static String fieldConfig(StructuredQuery.Order order) {
    return " --field-config="
        + quoted(
            "field-path="
                + order.getField().getFieldPath()
                + ",order="
                + (order.getDirection() == StructuredQuery.Direction.DESCENDING
                    ? "descending"
                    : "ascending"));
  }

  private static String quoted(String word) {
    return "'" + word.replace("'", "'\\''") + "'";
  }
}
