package io.github.emberway.endtoend;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import com.google.firestore.v1.CommitResponse;
import com.google.firestore.v1.Value;
import io.github.emberway.EmberwayBuilder;
import io.github.emberway.EmberwayException;
import io.github.emberway.ErrorCode;
import io.github.emberway.internal.value.Values;
import io.github.emberway.testing.FaultProxy;
import io.github.emberway.testing.Fixtures;
import io.github.emberway.testing.Project;
import io.github.emberway.testing.TestDatabase;
import io.github.emberway.testing.TestServer;
import io.grpc.Status;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Over random steps that read what they write: every batch size, concurrency and crash point leaves
 * the same documents, or the run stops and says why.
 */
class TuningPropertyTest {
  private static final int SEEDS = Integer.getInteger("tuningSeeds", 40);
  private static final int DOCUMENTS = 24;
  private static final List<String> SOURCES =
      List.of("collection: p", "collectionGroup: p", "collection: p, query: [{field: n, gte: 2}]");
  private static final List<String> LOOKUPS =
      List.of("doc.link", "\"'p/' + doc.peer\"", "\"'q/' + doc.group\"", "\"'q/' + doc.peer\"");
  private static final List<String> FILTERS =
      List.of(
          "true",
          "true",
          "doc.n % 2 == 0",
          "o == null",
          "o != null",
          "o.n > 3",
          "!has(o.m.other)",
          "!has(doc.seen)");
  private static final List<String> EDITS =
      List.of(
          "{derive: {n: \"doc.n * 100 + (o == null ? 0 : o.n)\"}}",
          "{derive: {other: o}}",
          "{derive: {m.k: 'o.?m.?k.orValue(0) + 1'}}",
          "{derive: {seen: 'o.?seen.hasValue()'}}",
          "{rename: {n: was}}, {derive: {n: 'o.?was.orValue(-1)'}}",
          "{update: {seen: true}}");
  private static final List<String> ENDINGS =
      List.of(
          "",
          "",
          ", {delete: true}",
          ", {%s: \"'q/' + id\"}",
          ", {%s: \"'q/' + id\", onConflict: overwrite}",
          ", {%s: \"'q/' + doc.group\"}",
          ", {%s: \"'p/' + doc.peer\"}",
          ", {%s: \"'p/' + doc.peer\", onConflict: keep}",
          ", {%s: \"'p/' + doc.peer\", onConflict: overwrite}",
          ", {%s: \"doc.n % 3 == 0 ? 'p/' + doc.peer : optional.none()\", onConflict: overwrite}",
          ", {%s: \"'p/' + id + 'x'\"}");

  private static final List<String> QUERIES =
      List.of(
          "{from: \"'p'\", match: {group: doc.group}, get: count}",
          "{from: \"'p'\", match: {n: doc.n}, get: sum, field: n}",
          "{from: \"'p'\", orderBy: n desc, get: first}",
          "{from: \"'p'\", matchAny: {n: '[doc.n, doc.n + 1]'}, get: all}",
          "{from: \"'q'\", get: count}",
          "{from: \"path + '/c'\", get: all}",
          "\"[doc.link, 'p/' + doc.peer, path + '/c/0']\"");
  private static final List<String> WIDER_EDITS =
      List.of(
          "{derive: {seen: o}}",
          "{derive: {seen: o, n: doc.n + 1, group: \"'g1'\"}}",
          "{if: doc.n > 3, derive: {seen: o}}, {if: doc.n == 2, delete: true}",
          "{each: {field: list, derive: {n: item.n + doc.n, seen: 'o == 1'}}}");
  private static final List<String> WIDER_ENDINGS =
      List.of(
          "",
          ", {delete: true, recursive: true}",
          ", {if: doc.n % 2 == 0, delete: true, recursive: true}",
          ", {%s: \"'q/' + id\", recursive: true}",
          ", {%s: \"'q/' + id\", recursive: true, onConflict: overwrite}",
          ", {%s: \"'q/' + doc.group\", recursive: true}",
          ", {%s: \"'p/' + id + 'x'\", recursive: true}",
          ", {%s: \"'p/' + doc.peer\", recursive: true, onConflict: keep}",
          ", {write: {forEach: doc.list, path: \"'p/' + id + '-' + string(key)\", data: {n: item.n,"
              + " group: doc.group}}}",
          ", {write: {forEach: doc.list, path: \"path + '/c/' + string(item.n)\", data: {seen: o}},"
              + " onConflict: overwrite}",
          ", {write: {path: \"'q/' + doc.group\", data: {n: doc.n}}}, {delete: true}");

  @Tag("slow")
  @TestFactory
  Stream<DynamicTest> everyTuningLeavesTheSameDocuments() {
    AtomicInteger compared = new AtomicInteger();
    return Stream.concat(
        IntStream.range(-SEEDS, SEEDS)
            .mapToObj(
                seed -> dynamicTest("seed " + seed, () -> compared.addAndGet(check(seed) ? 1 : 0))),
        Stream.of(
            dynamicTest("most steps end", () -> assertThat(compared).hasValueGreaterThan(SEEDS))));
  }

  @ParameterizedTest
  @CsvSource({"1, 1, false", "7, 4, false", "500, 8, false", "3, 2, true"})
  void aLookupSeesTheValueFromBeforeTheStep(int batchSize, int concurrency, boolean crashing)
      throws Exception {
    IntFunction<String> family =
        price ->
            IntStream.range(0, 40)
                .mapToObj(
                    i ->
                        "p/%s%d: {parent: p/m%s}"
                            .formatted(
                                i % 2 == 0 ? "a" : "z", i, price == 5 ? "" : ", price: " + price))
                .collect(joining(", ", "{p/m: {price: " + price + "}, ", "}"));
    String step =
        "collection: p, lookup: {o: doc.?parent}, derive: {price: '(has(doc.price) ? doc.price :"
            + " o.price) * 100'}";

    assertThat(run(family.apply(5), step, batchSize, concurrency, crashing ? new Random(1) : null))
        .contains(Fixtures.documents(Fixtures.read(family.apply(500), "")));
  }

  @ParameterizedTest
  @CsvSource({"1, overwrite, fail", "200, overwrite, fail", "1, overwrite, skip", "1, fail, skip"})
  void aRunningTotalAlwaysStops(int batchSize, String onConflict, String onError) throws Exception {
    try (Project project = new Project()) {
      project.given("{votes/a: {}, votes/b: {}, votes/c: {}}");
      project.write(
          "V1__a.yaml",
          "steps: [{collection: votes, lookup: {t: \"'tally/all'\"}, onError: "
              + onError
              + ", do: [{derive: {n: 't.?n.orValue(0) + 1'}}, {moveTo: \"'tally/all'\", onConflict:"
              + " "
              + onConflict
              + "}]}]");

      Project.fails(
          ErrorCode.DOCUMENT_FAILED,
          project.configure().batchSize(batchSize).load()::migrate,
          "lookup",
          "running total");

      assertThat(project.db().contents()).containsKeys("votes/b", "votes/c");
      assertThat(project.db().contents().containsKey("votes/a")).isEqualTo(batchSize > 1);
    }
  }

  @Test
  void aLookupDoesNotSeeTheMapThatAWriteHasMadeForAnotherField() throws Exception {
    String given = "{p/a: {boss: p/z}, p/b: {boss: p/a}, p/z: {boss: p/z, m: {}}}";
    String step =
        "collection: p, lookup: {o: doc.boss}, where: '!has(o.m.banned)', update: {m.ok: true}";

    assertThat(run(given, step, 1, 1, null).orElseThrow().get("p/b")).doesNotContainKey("m");
  }

  @Test
  void theOldValueOfTheLargestDocumentIsKeptToo() throws Exception {
    try (Project project = new Project()) {
      byte[] noise = new byte[1_048_400];
      new Random(1).nextBytes(noise);
      project
          .db()
          .load(
              Map.of(
                  "p/a", Map.of("n", Values.of(1), "file", Values.bytes(noise)), "p/b", Map.of()));
      project.write(
          "V1__a.yaml", "steps: [{collection: p, lookup: {o: \"'p/a'\"}, derive: {n: o.n + 1}}]");

      project.configure().batchSize(1).load().migrate();

      assertThat(project.db().data("p/b")).isEqualTo(Map.of("n", 2L));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "lookup: {o: \"'users/' + doc.by\"}, derive: {name: o.name}",
        "lookup: {o: \"'users/' + doc.by\"}, where: o != null, moveTo: \"'old/' + id\"",
        "lookup: {o: doc.ref}, derive: {author: o.name}"
      })
  void aLookupThatCannotMeetTheStepsWritesCostsNoWrite(String step) throws Exception {
    try (Project project = new Project()) {
      project.given("{users/u: {name: Ann}, posts/a: {by: u, ref: !ref users/u}}");
      FaultProxy proxy = project.db().proxy();
      project.write("V1__a.yaml", "steps: [{collection: posts, " + step + "}]");

      assertThat(project.configure(proxy).load().migrate().applied().get(0).documentsWritten())
          .isOne();

      assertThat(proxy.requests().toString()).doesNotContain(".old.");
    }
  }

  /**
   * Returns whether there were results to compare. Seeds below 0 draw queries, trees and writes.
   */
  private static boolean check(int seed) throws Exception {
    boolean wider = seed < 0;
    Random random = new Random(wider ? seed * 0x9E3779B97F4A7C15L : seed);
    String step =
        "%s, lookup: {o: %s}, where: '%s', onError: %s, do: [%s%s]"
            .formatted(
                pick(random, SOURCES),
                pick(random, wider ? QUERIES : LOOKUPS),
                pick(random, wider ? List.of("true", "true", "doc.n < 6", "o != 1") : FILTERS),
                pick(random, List.of("fail", "skip")),
                pick(random, wider ? WIDER_EDITS : EDITS),
                pick(random, wider ? WIDER_ENDINGS : ENDINGS)
                    .replace("%s", pick(random, List.of("copyTo", "moveTo"))))
            .replace("where: 'true', ", "");
    String given = wider ? withTrees(documents(random), random) : documents(random);

    List<Map<String, Map<String, Value>>> results = new ArrayList<>();
    run(given, step, 500, 1, null).ifPresent(results::add);
    run(given, step, 1 + random.nextInt(2), 2 + random.nextInt(6), null).ifPresent(results::add);
    run(given, step, 2 + random.nextInt(5), 1 + random.nextInt(3), random).ifPresent(results::add);

    results.forEach(result -> assertThat(result).as(step).isEqualTo(results.get(0)));
    return results.size() > 1;
  }

  /** No two have the same peer, since keep and overwrite may then let either win. */
  private static String documents(Random random) {
    List<Integer> peers = new ArrayList<>(IntStream.range(0, DOCUMENTS + 8).boxed().toList());
    Collections.shuffle(peers, random);
    return IntStream.range(0, DOCUMENTS)
        .mapToObj(
            i ->
                "p/d%d: {n: %d, peer: d%d, group: g%d, link: %s/d%d}"
                    .formatted(
                        i,
                        random.nextInt(8),
                        peers.get(i),
                        random.nextInt(12),
                        pick(random, List.of("p", "p", "q")),
                        random.nextInt(DOCUMENTS)))
        .collect(joining(", ", "{q/g1: {n: 4}, q/d1: {n: 5}, ", "}"));
  }

  private static String withTrees(String documents, Random random) {
    String below =
        IntStream.range(0, DOCUMENTS)
            .mapToObj(
                i ->
                    "p/d%d/c/%d%s: {n: %d}, "
                        .formatted(random.nextInt(6) * 5, i, i % 4 == 3 ? "/e/f" : "", i))
            .collect(joining());
    return "{q/d1/c/0: {n: -1}, "
        + below
        + documents.substring(1).replace("peer:", "list: [{n: 0}, {n: 1}], peer:");
  }

  /** Empty if the run stops. With {@code crashes}, it is killed and resumed at random commits. */
  private static Optional<Map<String, Map<String, Value>>> run(
      String given, String step, int batchSize, int concurrency, Random crashes) throws Exception {
    try (Project project = new Project(new TestDatabase(TestServer.sandboxHost()))) {
      project.write("V1__a.yaml", "steps: [{" + step + "}]").given(given);
      AtomicInteger allowed = new AtomicInteger();
      EmberwayBuilder settings =
          crashes == null ? project.configure() : project.configure(dyingAfter(allowed, project));
      while (true) {
        allowed.set(crashes == null ? 0 : 3 + crashes.nextInt(8));
        EmberwayException failure =
            catchThrowableOfType(
                EmberwayException.class,
                settings.batchSize(batchSize).concurrency(concurrency).load()::migrate);
        if (failure == null) {
          assertThat(project.db().everything().keySet())
              .noneMatch(path -> path.contains(".old.") || path.contains(".met."));
          return Optional.of(project.db().contents());
        }
        if (failure.code() != ErrorCode.PERMISSION_DENIED) {
          assertThat(failure.code()).as(failure.getMessage()).isEqualTo(ErrorCode.DOCUMENT_FAILED);
          assertThat(failure.getMessage())
              .containsAnyOf("its target", "running total", "is missing", "does not work");
          return Optional.empty();
        }
        project.expireLock();
      }
    }
  }

  /** The last commit that it allows lands, and its reply is lost. */
  private static FaultProxy dyingAfter(AtomicInteger allowed, Project project) {
    FaultProxy proxy = project.db().proxy();
    proxy.onCommit(
        (request, forward) -> {
          int left = allowed.decrementAndGet();
          CommitResponse response = left >= 0 ? forward.get() : null;
          if (left <= 0) {
            throw FaultProxy.error(Status.PERMISSION_DENIED, "crashed");
          }
          return response;
        });
    return proxy;
  }

  private static String pick(Random random, List<String> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
