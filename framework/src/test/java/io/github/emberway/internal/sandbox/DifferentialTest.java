package io.github.emberway.internal.sandbox;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.cloud.firestore.AggregateField;
import com.google.cloud.firestore.AggregateQuerySnapshot;
import com.google.cloud.firestore.Firestore;
import com.google.firestore.v1.ArrayValue;
import com.google.firestore.v1.Cursor;
import com.google.firestore.v1.Document;
import com.google.firestore.v1.DocumentMask;
import com.google.firestore.v1.DocumentTransform.FieldTransform;
import com.google.firestore.v1.Precondition;
import com.google.firestore.v1.RunQueryRequest;
import com.google.firestore.v1.StructuredQuery.CompositeFilter;
import com.google.firestore.v1.StructuredQuery.Direction;
import com.google.firestore.v1.StructuredQuery.FieldFilter;
import com.google.firestore.v1.StructuredQuery.Filter;
import com.google.firestore.v1.Write;
import com.google.protobuf.ByteString;
import com.google.protobuf.Int32Value;
import io.github.emberway.internal.admin.DatabaseAdmin;
import io.github.emberway.internal.model.ServiceModel;
import io.github.emberway.internal.model.ServiceRule;
import io.github.emberway.internal.rpc.Queries;
import io.github.emberway.internal.rpc.RpcClient;
import io.github.emberway.internal.rpc.RpcException;
import io.github.emberway.internal.scan.NameBounds;
import io.github.emberway.internal.value.Filters;
import io.github.emberway.internal.value.QueryRules;
import io.github.emberway.internal.value.Values;
import io.github.emberway.internal.value.Writes;
import io.github.emberway.testing.RandomData;
import io.github.emberway.testing.TestDatabase;
import io.github.emberway.testing.TestServer;
import io.grpc.Status;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Sends the same random writes and queries to the sandbox and to Google's emulator. Even seeds run
 * under the model of the Standard edition, less the one rule that they meet and the emulator lacks.
 * {@code -DdifferentialSeeds=N} runs more seeds.
 */
@Tag("slow")
class DifferentialTest {
  private static final AtomicLong COMPARED = new AtomicLong();

  private TestDatabase google;
  private Sandbox sandbox;
  private Firestore client;
  private RpcClient ours;
  private RandomData data;

  static LongStream seeds() {
    return LongStream.rangeClosed(1, Long.getLong("differentialSeeds", 3));
  }

  @AfterAll
  static void report() {
    System.err.println(COMPARED + " operations were compared with Google's emulator.");
  }

  private void start(long seed) {
    assumeTrue(TestServer.isGoogleEmulator(), "Google's emulator is not installed");
    Set<ServiceRule> rules = new HashSet<>(ServiceModel.of(DatabaseAdmin.NONE).rules());
    rules.remove(ServiceRule.REQUIRED_INDEXES);
    google = new TestDatabase();
    sandbox =
        seed % 2 == 0
            ? Sandbox.inMemory(
                new ServiceModel(rules, DatabaseAdmin.NONE, ServiceModel.Capacity.SERVICE))
            : Sandbox.inMemory();
    client = sandbox.client(google.projectId(), "(default)");
    ours = new RpcClient(client);
    data = new RandomData(seed, ours.root());
  }

  @AfterEach
  void stop() throws Exception {
    if (google != null) {
      google.close();
      client.close();
      sandbox.close();
    }
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void writesHaveTheSameEffect(long seed) {
    start(seed);
    Set<Object> outcomes = new HashSet<>();
    for (int i = 0; i < 250; i++) {
      List<Write> writes = data.some(1, 3, this::write);
      List<String> names = writes.stream().map(Writes::name).distinct().toList();
      if (names.size() < writes.size()) {
        continue;
      }
      outcomes.add(
          same(
              writes,
              rpc -> {
                Map<String, Document> before = read(rpc, names);
                List<Write> guarded =
                    writes.stream()
                        .map(
                            write ->
                                write.getCurrentDocument().getUpdateTime().getSeconds() == 1
                                    ? Writes.guarded(write, before.get(Writes.name(write)))
                                    : write)
                        .toList();

                rpc.commit(guarded, ByteString.EMPTY);
                return read(rpc, names).values().stream()
                    .map(
                        after ->
                            List.of(
                                Writes.exists(after),
                                after.getFieldsMap(),
                                after
                                    .getUpdateTime()
                                    .equals(before.get(after.getName()).getUpdateTime())))
                    .toList();
              }));
    }
    assertThat(outcomes)
        .contains(
            Status.Code.FAILED_PRECONDITION,
            Status.Code.NOT_FOUND,
            Status.Code.ALREADY_EXISTS,
            Status.Code.INVALID_ARGUMENT)
        .hasSizeGreaterThan(100);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void queriesHaveTheSameAnswers(long seed) {
    fill(seed);
    int withResults = 0;
    for (int i = 0; i < 300; i++) {
      RunQueryRequest query = query();
      Object answer =
          same(
              query,
              rpc ->
                  rpc.all(query).documents().stream()
                      .map(one -> Map.entry(one.getName(), one.getFieldsMap()))
                      .toList());
      if (answer instanceof List<?> found && !found.isEmpty()) {
        withResults++;
        same(query, rpc -> rpc.count(query, 25).join());
      }
    }
    assertThat(withResults).isGreaterThan(100);
  }

  @Test
  void listingsAndSumsAreTheSame() {
    fill(4);
    for (int i = 0; i < 9; i++) {
      List<Write> write =
          List.of(
              Writes.put(
                  ours.name("sums/" + i),
                  Map.of("n", i == 4 ? Values.of("text") : Values.of(i), "d", Values.of(i / 2.0))));
      same(write, rpc -> rpc.commit(write, ByteString.EMPTY).getWriteResultsCount());
    }
    Function<Firestore, Object> survey =
        db -> {
          List<Object> seen = new ArrayList<>();
          db.listCollections()
              .forEach(
                  collection ->
                      collection
                          .listDocuments()
                          .forEach(
                              document -> {
                                seen.add(document.getPath());
                                document
                                    .listCollections()
                                    .forEach(inner -> seen.add(inner.getPath()));
                              }));
          AggregateField[] fields = {
            AggregateField.sum("d"), AggregateField.average("n"), AggregateField.count()
          };
          AggregateQuerySnapshot sums =
              TestDatabase.get(
                  db.collection("sums").aggregate(AggregateField.sum("n"), fields).get());
          Stream.concat(Stream.of(AggregateField.sum("n")), Stream.of(fields))
              .forEach(field -> seen.add(sums.get(field)));
          return seen;
        };
    assertThat(survey.apply(client)).isEqualTo(survey.apply(google.client()));
  }

  private void fill(long seed) {
    start(seed);
    for (int i = 0; i < 200; i++) {
      List<Write> write = List.of(Writes.put(ours.name(data.path()), data.fields()));
      assertThat(same(write, rpc -> rpc.commit(write, ByteString.EMPTY).getWriteResultsCount()))
          .isEqualTo(1);
    }
  }

  private Object same(Object request, Function<RpcClient, Object> call) {
    Object expected = outcome(call, google.rpc());
    assertThat(outcome(call, ours)).as("%s", request).isEqualTo(expected);
    COMPARED.incrementAndGet();
    return expected;
  }

  private static Object outcome(Function<RpcClient, Object> call, RpcClient rpc) {
    try {
      return call.apply(rpc);
    } catch (RpcException e) {
      return e.code();
    }
  }

  private static Map<String, Document> read(RpcClient rpc, List<String> names) {
    Map<String, Document> found = new TreeMap<>();
    rpc.get(names, null, ByteString.EMPTY, Long.MAX_VALUE)
        .documents()
        .forEach(one -> found.put(one.getName(), one));
    return found;
  }

  /** An update time of one second stands for "the current one", which differs between the two. */
  private Write write() {
    String name =
        ours.name(data.pick(List.of("things/a", "things/b", "things/a/things/c", data.path())));
    Write.Builder write = Writes.put(name, data.fields()).toBuilder();
    switch (data.below(12)) {
      case 0 -> write.setDelete(name);
      case 1 -> {
        return Writes.put(
            name,
            data.pick(
                List.of(
                    Map.of("__x__", Values.NULL),
                    Map.of("a", Values.array(List.of(Values.array(List.of())))))));
      }
      case 2, 3, 4, 5 -> write.getUpdateMaskBuilder().addFieldPaths(data.field().toString());
      case 6, 7, 8, 9 ->
          write
              .setUpdate(Writes.absent(name))
              .setUpdateMask(DocumentMask.getDefaultInstance())
              .addUpdateTransforms(transform());
      default -> {}
    }
    switch (data.below(12)) {
      case 0, 1 -> write.setCurrentDocument(Precondition.newBuilder().setExists(data.below(3) > 0));
      case 2, 3, 4 ->
          write
              .getCurrentDocumentBuilder()
              .getUpdateTimeBuilder()
              .setSeconds(data.below(5) == 0 ? 2 : 1);
      default -> {}
    }
    return write.build();
  }

  private FieldTransform transform() {
    FieldTransform.Builder transform =
        FieldTransform.newBuilder().setFieldPath(data.field().toString());
    ArrayValue elements = Values.array(data.some(1, 3, data::element)).getArrayValue();
    return switch (data.below(5)) {
      case 3 -> transform.setMaximum(data.number()).build();
      case 4 -> transform.setMinimum(data.number()).build();
      case 0 -> transform.setIncrement(data.number()).build();
      case 1 -> transform.setAppendMissingElements(elements).build();
      default -> transform.setRemoveAllFromArray(elements).build();
    };
  }

  private RunQueryRequest query() {
    RunQueryRequest source =
        data.pick(
            List.of(
                Queries.collection(ours.name("things")),
                Queries.group(ours.root(), "things"),
                Queries.group(ours.root(), "things"),
                Queries.collection(
                    ours.name(data.pick(List.of("other", "other", "other/a/things"))))));
    if (data.below(10) == 0) {
      String top = data.pick(List.of("things", "other"));
      return Queries.between(
          Queries.group(ours.root(), "things"),
          ours.name(data.pick(List.of(data.path(), NameBounds.before(top)))),
          ours.name(NameBounds.after(top)));
    }
    return Queries.edit(
        source,
        query -> {
          Filter filter = data.filter();
          Filter equality = Filters.of(data.field(), FieldFilter.Operator.EQUAL, data.element());
          if (data.below(5) == 0
              && filter.getFieldFilter().getOp() != FieldFilter.Operator.NOT_IN) {
            query
                .getWhereBuilder()
                .getCompositeFilterBuilder()
                .setOp(
                    data.pick(List.of(CompositeFilter.Operator.AND, CompositeFilter.Operator.OR)))
                .addFilters(filter)
                .addFilters(equality);
          } else if (data.below(4) > 0) {
            query.setWhere(filter);
          } else {
            query.addOrderBy(
                QueryRules.orderBy(
                    data.field(), data.pick(List.of(Direction.ASCENDING, Direction.DESCENDING))));
            Cursor cursor =
                Cursor.newBuilder().addValues(data.element()).setBefore(data.below(2) == 0).build();
            data.<Runnable>pick(
                    List.of(() -> query.setStartAt(cursor), () -> query.setEndAt(cursor), () -> {}))
                .run();
          }
          if (data.below(3) == 0) {
            query.setLimit(Int32Value.of(1 + data.below(9))).setOffset(data.below(3));
          }
          if (data.below(3) == 0) {
            query.getSelectBuilder().addFields(data.field().reference());
          }
        });
  }
}
