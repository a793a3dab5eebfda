package io.github.emberway.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.google.cloud.firestore.BulkWriter;
import com.google.cloud.firestore.BulkWriterOptions;
import com.google.cloud.firestore.FieldPath;
import com.google.cloud.firestore.Firestore;
import com.google.cloud.firestore.FirestoreOptions;
import com.google.cloud.firestore.Query;
import com.google.cloud.firestore.QueryDocumentSnapshot;
import com.google.cloud.firestore.spi.v1.FirestoreRpc;
import com.google.common.util.concurrent.Uninterruptibles;
import com.google.firestore.v1.CommitRequest;
import com.google.firestore.v1.Document;
import com.google.firestore.v1.DocumentMask;
import com.google.firestore.v1.Precondition;
import com.google.firestore.v1.RunQueryRequest;
import com.google.firestore.v1.RunQueryResponse;
import com.google.firestore.v1.Value;
import com.google.firestore.v1.Write;
import io.github.emberway.Emberway;
import io.github.emberway.traverse.Traverser;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;

/** The Java programs that are measured, other than Emberway's own command line. */
public final class Contenders {
  /** The sizes that Emberway takes in the same heap. */
  private static final int BATCH = 500;

  private static final int RANGES = 16;

  private Contenders() {}

  /** Takes the program's name, and its arguments. */
  public static void main(String[] arguments) throws Exception {
    Firestore db =
        FirestoreOptions.newBuilder()
            .setProjectId(Database.PROJECT)
            .setEmulatorHost(requireNonNull(System.getenv("FIRESTORE_EMULATOR_HOST")))
            .setCredentials(new FirestoreOptions.EmulatorCredentials())
            .build()
            .getService();
    switch (arguments[0]) {
      case "bulk" -> bulkWriter(db);
      case "floor" -> floor(db);
      case "export" -> export(db);
      default -> startup(db);
    }
    System.exit(0);
  }

  @SuppressWarnings({
    "FutureReturnValueIgnored",
    "try"
  }) // As in the loops that teams write; the result is checked.
  private static void bulkWriter(Firestore db) throws Exception {
    try (BulkWriter writer =
        db.bulkWriter(BulkWriterOptions.builder().setThrottlingEnabled(false).build())) {
      Query query = db.collection("users").orderBy(FieldPath.documentId()).limit(1_000);
      for (List<QueryDocumentSnapshot> page = query.get().get().getDocuments();
          !page.isEmpty();
          page = query.startAfter(page.get(page.size() - 1)).get().get().getDocuments()) {
        page.forEach(
            user ->
                writer.update(
                    user.getReference(),
                    "fullName",
                    user.get("firstName") + " " + user.get("lastName")));
      }
    }
  }

  /**
   * Knows that the ids are random, so its ranges are even from the start, and keeps no checkpoints.
   */
  private static void floor(Firestore db) {
    ExecutorService pool = Executors.newFixedThreadPool(RANGES);
    IntFunction<String> boundary =
        i -> {
          int at = i * 62 * 62 / RANGES;
          return i == RANGES
              ? "~"
              : "" + Users.LETTERS.charAt(at / 62) + Users.LETTERS.charAt(at % 62);
        };
    IntStream.range(0, RANGES)
        .mapToObj(
            i ->
                CompletableFuture.runAsync(
                    () -> range(db, boundary.apply(i), boundary.apply(i + 1)), pool))
        .toList()
        .forEach(CompletableFuture::join);
  }

  private static void range(Firestore db, String after, String before) {
    FirestoreRpc rpc = (FirestoreRpc) db.getOptions().getRpc();
    RunQueryRequest.Builder query =
        db
            .collection("users")
            .select("firstName", "lastName")
            .orderBy(FieldPath.documentId())
            .startAfter(after)
            .endBefore(before)
            .limit(BATCH)
            .toProto()
            .toBuilder();
    DocumentMask mask = DocumentMask.newBuilder().addFieldPaths("fullName").build();
    for (int found = BATCH; found == BATCH; ) {
      CommitRequest.Builder commit =
          CommitRequest.newBuilder()
              .setDatabase("projects/" + Database.PROJECT + "/databases/(default)");
      for (RunQueryResponse response : rpc.runQueryCallable().all().call(query.build())) {
        if (response.hasDocument()) {
          Document user = response.getDocument();
          Value fullName =
              Value.newBuilder()
                  .setStringValue(
                      user.getFieldsOrThrow("firstName").getStringValue()
                          + " "
                          + user.getFieldsOrThrow("lastName").getStringValue())
                  .build();
          commit.addWrites(
              Write.newBuilder()
                  .setUpdate(
                      Document.newBuilder().setName(user.getName()).putFields("fullName", fullName))
                  .setUpdateMask(mask)
                  .setCurrentDocument(
                      Precondition.newBuilder().setUpdateTime(user.getUpdateTime())));
        }
      }
      found = commit.getWritesCount();
      if (found > 0) {
        query
            .getStructuredQueryBuilder()
            .getStartAtBuilder()
            .setValues(
                0,
                Value.newBuilder()
                    .setReferenceValue(commit.getWrites(found - 1).getUpdate().getName()));
        rpc.commitCallable().call(commit.build());
      }
    }
  }

  /** The consumer rests for 20 ms after every 1,000 rows, and for 5 s after the first. */
  private static void export(Firestore db) throws IOException {
    AtomicLong rows = new AtomicLong();
    try (Stream<QueryDocumentSnapshot> users =
            Traverser.of(db.collection("users")).withBatchSize(2_000).stream();
        CSVPrinter csv =
            new CSVPrinter(
                new OutputStreamWriter(
                    new GZIPOutputStream(
                        Files.newOutputStream(Path.of("benchmarks/target/users.csv.gz"))),
                    UTF_8),
                CSVFormat.DEFAULT)) {
      csv.printRecords(
          users.map(
              user -> {
                long row = rows.getAndIncrement();
                if (row % 1_000 == 0) {
                  Uninterruptibles.sleepUninterruptibly(Duration.ofMillis(row == 0 ? 5_000 : 20));
                }
                return Stream.of(
                        user.getId(), user.get("firstName"), user.get("lastName"), user.get("age"))
                    .map(cell -> "'" + cell)
                    .toList();
              }));
    }
    System.out.println("rows=" + rows);
  }

  /**
   * The application's own first query opens the SDK's connection, and the clock starts after it.
   */
  private static void startup(Firestore db) throws Exception {
    db.collection("users").limit(1).get().get();
    long start = System.nanoTime();
    Emberway.configure().firestore(db).load().migrate();
    System.out.println("millis=" + (System.nanoTime() - start) / 1_000_000);
  }
}
