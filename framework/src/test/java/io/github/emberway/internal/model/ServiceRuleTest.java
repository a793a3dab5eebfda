package io.github.emberway.internal.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.google.cloud.firestore.Firestore;
import com.google.firestore.v1.RunQueryRequest;
import com.google.firestore.v1.StructuredQuery.FieldFilter;
import com.google.firestore.v1.Value;
import com.google.firestore.v1.Write;
import com.google.protobuf.ByteString;
import com.google.protobuf.Timestamp;
import io.github.emberway.internal.admin.DatabaseAdmin;
import io.github.emberway.internal.rpc.Queries;
import io.github.emberway.internal.rpc.RpcClient;
import io.github.emberway.internal.rpc.RpcException;
import io.github.emberway.internal.sandbox.Sandbox;
import io.github.emberway.internal.sandbox.TrafficListener;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Filters;
import io.github.emberway.internal.value.Values;
import io.github.emberway.internal.value.Writes;
import io.grpc.Status;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Each rule, taken alone, changes what the sandbox does. */
class ServiceRuleTest {
  private static final ServiceModel.Capacity SMALL =
      new ServiceModel.Capacity(50_000, 20, 2, Duration.ofMillis(50));

  private final AtomicLong billed = new AtomicLong();
  private final AtomicLong scanned = new AtomicLong();
  private RpcClient rpc;

  @ParameterizedTest
  @EnumSource(ServiceRule.class)
  void showsOnlyUnderItsModel(ServiceRule rule) throws Exception {
    assertThat(shows(rule, Set.of(rule))).as("with the rule").isTrue();
    assertThat(shows(rule, Set.of())).as("without it").isFalse();
    assertThat(rule.source()).isNotBlank();
  }

  private boolean shows(ServiceRule rule, Set<ServiceRule> rules) throws Exception {
    ServiceModel.Capacity capacity =
        rule == ServiceRule.OPTIMISTIC ? ServiceModel.Capacity.SERVICE : SMALL;
    TrafficListener traffic =
        new TrafficListener() {
          @Override
          public void read(long reads) {
            billed.addAndGet(reads);
          }

          @Override
          public void scanned(long documents) {
            scanned.addAndGet(documents);
          }
        };
    try (Sandbox sandbox = Sandbox.inMemory(new ServiceModel(rules, DatabaseAdmin.NONE, capacity));
        Firestore client = sandbox.client("demo-rules", "(default)", traffic)) {
      rpc = new RpcClient(client);
      Stream.of("A", "__id7__", "b")
          .forEach(id -> put("items/" + id, Values.of("x".repeat(20_000))));
      billed.set(0);
      scanned.set(0);
      return shows(rule);
    }
  }

  private boolean shows(ServiceRule rule) throws Exception {
    RunQueryRequest items = Queries.collection(rpc.name("items"));
    return switch (rule) {
      case COMMIT_SIZE ->
          fails(
              Status.Code.INVALID_ARGUMENT,
              () ->
                  commit(
                      Stream.of("A", "__id7__", "b")
                          .map(id -> Writes.delete(rpc.name("items/" + id)))));
      case INDEX_ENTRIES ->
          fails(
              Status.Code.INVALID_ARGUMENT,
              () ->
                  put(
                      "items/c",
                      Values.array(LongStream.range(0, 40_000).mapToObj(Values::of).toList())));
      case TRANSFORMS ->
          fails(Status.Code.INVALID_ARGUMENT, () -> commit(Stream.of(increments(501))));
      case NAME_LENGTH ->
          fails(Status.Code.INVALID_ARGUMENT, () -> put("a/b/".repeat(101) + "a/b", Values.NULL));
      case REQUIRED_INDEXES ->
          fails(
              Status.Code.FAILED_PRECONDITION,
              () ->
                  rpc.all(
                      Queries.edit(
                          Queries.group(rpc.root(), "items"),
                          query ->
                              query.setWhere(
                                  Filters.of(
                                      FieldName.of("a"),
                                      FieldFilter.Operator.EQUAL,
                                      Values.of(1L))))));
      case OVERLOAD_ABORTS ->
          fails(
              Status.Code.ABORTED,
              () -> {
                commit(
                    IntStream.range(0, 1_000)
                        .mapToObj(i -> Writes.put(rpc.name("more/" + i), Map.of())));
                put("items/c", Values.NULL);
              });
      case COUNT_DEADLINE -> rpc.estimate(items, 100).isEmpty();
      case TRANSACTION_LIFETIME -> {
        ByteString transaction = rpc.begin(false);
        Thread.sleep(100);
        yield fails(
            Status.Code.INVALID_ARGUMENT, () -> rpc.commit(List.of(increments(1)), transaction));
      }
      case PAST_READS -> canBeReadAsItWas(items);
      case CANCELLED_STREAMS -> {
        commit(IntStream.range(0, 500).mapToObj(i -> Writes.put(rpc.name("more/" + i), Map.of())));
        billed.set(0);
        rpc.page(Queries.collection(rpc.name("more")), 1);
        yield billed.get() == 500;
      }
      case OPTIMISTIC -> aRivalOvertakesATransaction();
      case TEXT_ORDER -> rpc.all(items).documents().get(0).getName().endsWith("/A");
      case FULL_SCANS -> {
        rpc.all(Queries.limit(items, 1));
        yield scanned.get() == 3;
      }
    };
  }

  private boolean aRivalOvertakesATransaction() {
    ByteString transaction = rpc.begin(false);
    rpc.get(List.of(rpc.name("items/b")), null, transaction, Long.MAX_VALUE);
    CompletableFuture<Void> rival = CompletableFuture.runAsync(() -> put("items/b", Values.NULL));
    boolean unhindered = catchThrowable(() -> rival.get(1, TimeUnit.SECONDS)) == null;
    boolean aborted =
        fails(Status.Code.ABORTED, () -> rpc.commit(List.of(increments(1)), transaction));
    rival.join();
    return unhindered && aborted;
  }

  private boolean canBeReadAsItWas(RunQueryRequest items) {
    Timestamp then = rpc.all(items).readTime();
    put("items/c", Values.NULL);
    return !fails(
        Status.Code.UNIMPLEMENTED,
        () ->
            assertThat(rpc.all(items.toBuilder().setReadTime(then).build()).documents())
                .hasSize(3));
  }

  private Write increments(int count) {
    Write.Builder write = Writes.put(rpc.name("items/b"), Map.of()).toBuilder();
    IntStream.range(0, count)
        .forEach(
            i ->
                write
                    .addUpdateTransformsBuilder()
                    .setFieldPath("n" + i)
                    .setIncrement(Values.of(1L)));
    return write.build();
  }

  private void put(String path, Value value) {
    commit(Stream.of(Writes.put(rpc.name(path), Map.of("a", value))));
  }

  private void commit(Stream<Write> writes) {
    rpc.commit(writes.toList(), ByteString.EMPTY);
  }

  /** Any other failure is the test's. */
  private static boolean fails(Status.Code code, Runnable call) {
    try {
      call.run();
      return false;
    } catch (RpcException e) {
      assertThat(e.code()).as(e.detail()).isEqualTo(code);
      return true;
    }
  }
}
