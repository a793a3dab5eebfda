package com.example;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.github.emberway.junit.EmberwayTest;
import io.github.emberway.junit.MigrationTester;
import org.junit.jupiter.api.Test;

@EmberwayTest
class MigrationsTest {
  @Test
  void bothRunOnTheEmbeddedDatabase(MigrationTester db) throws Exception {
    db.load("users/a: {name: Ann Lee, visits: 1}");

    db.migrateTo("1");
    db.assertDocuments("users/a: {name: Ann Lee, first: Ann, visits: 2}");
    db.migrate();

    assertEquals(
        1,
        db.firestore()
            .collection("users")
            .whereEqualTo("key", "ann")
            .count()
            .get()
            .get()
            .getCount());
  }
}
