package io.github.emberway.internal.index;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.common.collect.Maps;
import com.google.firestore.v1.RunQueryRequest;
import com.google.firestore.v1.StructuredQuery;
import com.google.firestore.v1.StructuredQuery.CompositeFilter;
import com.google.firestore.v1.StructuredQuery.Direction;
import com.google.firestore.v1.StructuredQuery.FieldFilter;
import com.google.firestore.v1.StructuredQuery.Filter;
import io.github.emberway.internal.progress.ProgressStore;
import io.github.emberway.internal.sandbox.GrpcMethods;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Filters;
import io.github.emberway.internal.value.QueryRules;
import io.github.emberway.internal.value.Values;
import io.github.emberway.testing.RandomData;
import io.github.emberway.testing.TestServer;
import io.grpc.CallOptions;
import io.grpc.ManagedChannel;
import io.grpc.ManagedChannelBuilder;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.stub.ClientCalls;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * Holds the rule for which index a query needs to the emulator's report, on generated queries. The
 * emulator reports only the queries that come with no owner's credentials. {@code -DindexQueries=N}
 * tries more.
 */
class QueryNeedsTest {
  private static final List<FieldName> FIELDS =
      Stream.of("a", "b", "c", "d.e").map(FieldName::parse).toList();

  private final RandomData random = new RandomData(1, "");

  @Test
  void agreesWithTheEmulator() throws Exception {
    assumeTrue(TestServer.isGoogleEmulator(), "Google's emulator is not installed");
    String project = "projects/demo-" + ProgressStore.token();
    String database = project + "/databases/(default)";
    List<StructuredQuery> queries = new ArrayList<>();
    ManagedChannel channel =
        ManagedChannelBuilder.forTarget(TestServer.host()).usePlaintext().build();
    try {
      for (int i = 0; i < Integer.getInteger("indexQueries", 200); i++) {
        StructuredQuery query = query("c" + i);
        try {
          ClientCalls.blockingServerStreamingCall(
                  channel,
                  GrpcMethods.QUERY,
                  CallOptions.DEFAULT,
                  RunQueryRequest.newBuilder()
                      .setParent(database + "/documents")
                      .setStructuredQuery(query)
                      .build())
              .forEachRemaining(answer -> {});
          queries.add(query);
        } catch (StatusRuntimeException e) {
          assertThat(e.getStatus().getCode())
              .isIn(Status.Code.INVALID_ARGUMENT, Status.Code.FAILED_PRECONDITION);
        }
      }
    } finally {
      channel.shutdownNow();
    }
    IndexState reported = reportOf(project, database);

    Map<String, List<String>> byVerdict = new TreeMap<>();
    for (StructuredQuery query : queries) {
      List<Index> theirs = reported.ready(query.getFrom(0).getCollectionId());
      byVerdict
          .computeIfAbsent(verdict(query, theirs), key -> new ArrayList<>())
          .add(
              query.toString().replaceAll("\\s+", " ")
                  + " -> "
                  + theirs
                  + " / "
                  + QueryNeeds.missing(IndexState.EMPTY, query, List.of()));
    }
    System.err.println(
        "Index rule against the emulator: " + Maps.transformValues(byVerdict, List::size));
    assertThat(byVerdict.getOrDefault("differs", List.of())).isEmpty();
    assertThat(byVerdict.get("both need the same")).hasSizeGreaterThan(queries.size() / 3);
    assertThat(byVerdict.get("neither needs one")).hasSizeGreaterThan(queries.size() / 20);
  }

  private static IndexState reportOf(String project, String database) throws Exception {
    String report =
        HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .build()
            .send(
                HttpRequest.newBuilder(
                        URI.create(
                            "http://"
                                + TestServer.host()
                                + "/emulator/v1/"
                                + project
                                + ":indexUsage?database="
                                + database))
                    .header("Authorization", "Bearer owner")
                    .build(),
                HttpResponse.BodyHandlers.ofString())
            .body();
    return IndexJson.state(
        false,
        JsonTree.objects(JsonTree.parse(report), "reports").stream()
            .map(one -> JsonTree.child(one, "index"))
            .toList(),
        List.of());
  }

  private static String verdict(StructuredQuery query, List<Index> theirs) {
    boolean needsOne = QueryNeeds.missing(IndexState.EMPTY, query, List.of()).isPresent();
    if (theirs.isEmpty()) {
      return needsOne ? difference(query) : "neither needs one";
    }
    IndexState with =
        IndexGoal.of(
                theirs.stream().<IndexChange>map(IndexChange.Create::new).toList(),
                IndexState.EMPTY)
            .reachedFrom(IndexState.EMPTY, true);
    if (needsOne) {
      return QueryNeeds.missing(with, query, List.of()).isEmpty()
          ? "both need the same"
          : difference(query);
    }
    return new QueryRules(query).orderFields().size() == 1
        ? "only the emulator lists one, where merging serves"
        : difference(query);
  }

  /** There the emulator lists the field twice. */
  private static String difference(StructuredQuery query) {
    List<FieldName> sorted = new QueryRules(query).orderFields();
    return Filters.leaves(query.getWhere())
            .filter(
                leaf ->
                    Set.of(FieldFilter.Operator.EQUAL, FieldFilter.Operator.IN)
                        .contains(leaf.getFieldFilter().getOp()))
            .map(Filters::field)
            .anyMatch(sorted::contains)
        ? "a field is both equal to a value and sorted by"
        : "differs";
  }

  private StructuredQuery query(String collection) {
    StructuredQuery.Builder query = StructuredQuery.newBuilder();
    query.addFromBuilder().setCollectionId(collection).setAllDescendants(random.below(4) == 0);
    random.some(0, 2, () -> random.pick(FIELDS)).stream()
        .distinct()
        .filter(field -> random.below(3) > 0)
        .forEach(field -> query.addOrderBy(order(field)));
    if (random.below(8) == 0) {
      query.addOrderBy(order(FieldName.KEY));
    }
    List<Filter> filters = new ArrayList<>(random.some(0, 3, this::leaf));
    if (random.below(6) == 0) {
      filters.add(
          Filter.newBuilder()
              .setCompositeFilter(
                  CompositeFilter.newBuilder()
                      .setOp(CompositeFilter.Operator.OR)
                      .addFilters(leaf())
                      .addFilters(leaf()))
              .build());
    }
    return Filters.replace(query.build(), filters);
  }

  private StructuredQuery.Order order(FieldName field) {
    return QueryRules.orderBy(
        field, random.pick(List.of(Direction.ASCENDING, Direction.DESCENDING)));
  }

  /** No two of them contradict each other. For such a query the emulator lists no index. */
  private Filter leaf() {
    FieldFilter.Operator operator =
        random.below(3) == 0
            ? FieldFilter.Operator.EQUAL
            : FieldFilter.Operator.forNumber(1 + random.below(10));
    return Filters.of(
        random.pick(FIELDS),
        operator,
        switch (operator) {
          case LESS_THAN, LESS_THAN_OR_EQUAL, NOT_EQUAL -> Values.of(9L);
          case GREATER_THAN, GREATER_THAN_OR_EQUAL -> Values.of(0L);
          case NOT_IN -> Values.array(List.of(Values.of(5L), Values.of(6L)));
          case IN, ARRAY_CONTAINS_ANY -> Values.array(List.of(Values.of(1L), Values.of(2L)));
          default -> Values.of(1L);
        });
  }
}
