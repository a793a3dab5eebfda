package io.github.emberway;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.api.core.ApiFutures;
import com.google.cloud.firestore.BulkWriter;
import com.google.cloud.firestore.CollectionReference;
import com.google.cloud.firestore.DocumentReference;
import com.google.cloud.firestore.Firestore;
import com.google.cloud.firestore.VectorQuery;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** What the differential test cannot compare: timing, and the calls that are lacking. */
class EmbeddedDatabaseTest {
  private final EmbeddedDatabase database = EmbeddedDatabase.inMemory();
  private final Firestore db = database.firestore();

  @AfterEach
  void close() {
    database.close();
  }

  @Test
  void rivalTransactionsLoseNoUpdate() throws Exception {
    DocumentReference counter = db.document("c/a");
    counter.set(Map.of("n", 0)).get();

    ApiFutures.allAsList(
            Stream.generate(
                    () ->
                        db.runTransaction(
                            tx -> tx.update(counter, "n", tx.get(counter).get().getLong("n") + 1)))
                .limit(6)
                .toList())
        .get();

    assertThat(counter.get().get().getLong("n")).isEqualTo(6);
  }

  @Test
  void aTransactionNoticesADocumentThatJoinedItsQuery() throws Exception {
    AtomicInteger attempts = new AtomicInteger();

    db.runTransaction(
            tx -> {
              int size = tx.get(db.collection("c")).get().size();
              if (attempts.getAndIncrement() == 0) {
                db.document("c/new").set(Map.of()).get();
              }
              return tx.set(db.document("sums/c"), Map.of("size", size));
            })
        .get();

    assertThat(db.document("sums/c").get().get().getLong("size")).isEqualTo(1);
  }

  @Test
  void bulkWritesAndRecursiveDeletesWork() throws Exception {
    try (BulkWriter writer = db.bulkWriter()) {
      Stream.of("a/1", "a/1/b/2", "a/3/b/4", "ab/5")
          .forEach(path -> writer.create(db.document(path), Map.of()));
    }

    db.recursiveDelete(db.collection("a")).get();

    assertThat(db.listCollections()).extracting(CollectionReference::getId).containsExactly("ab");
  }

  @Test
  void aCountKeepsToItsCollectionOrGroup() throws Exception {
    for (String path :
        List.of("a/1", "a/é", "a/__id7__", "a/gone", "a/1/a/2", "a/3/b/4/a/5", "ab/1", "b/1/a/6")) {
      db.document(path).set(Map.of()).get();
    }
    db.document("a/gone").delete().get();

    assertThat(db.collection("a").count().get().get().getCount()).isEqualTo(3);
    assertThat(db.collection("a/1/a").count().get().get().getCount()).isEqualTo(1);
    assertThat(db.collectionGroup("a").count().get().get().getCount()).isEqualTo(6);
    assertThat(db.collection("a").limit(2).count().get().get().getCount()).isEqualTo(2);
  }

  @Test
  void whatItLacksIsUnimplementedByName() {
    assertThatThrownBy(db.collectionGroup("a").getPartitions(2)::get)
        .hasMessageContaining("UNIMPLEMENTED")
        .hasMessageContaining("PartitionQuery");
    assertThatThrownBy(
            db.collection("a")
                    .findNearest("v", new double[] {1}, 1, VectorQuery.DistanceMeasure.COSINE)
                    .get()
                ::get)
        .hasMessageContaining("UNIMPLEMENTED")
        .hasMessageContaining("findNearest");
  }
}
