package com.example.shop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.emberway.MigrationInfo;
import io.github.emberway.SkippedDocument;
import io.github.emberway.junit.EmberwayTest;
import io.github.emberway.junit.MigrationTester;
import org.junit.jupiter.api.Test;

@EmberwayTest
class MigrationsTest {
  @Test
  void namesAreSplitAtTheFirstSpace(MigrationTester db) {
    db.startAt("1")
        .load(
            """
            users/a: {name: Ana de la Cruz}
            users/b: {name: Bo}
            """);
    db.migrateTo("2");
    db.assertDocuments(
        """
        users/a: {name: Ana de la Cruz, firstName: Ana, lastName: de la Cruz}
        users/b: {name: Bo, firstName: Bo, lastName: ""}
        """);
  }

  @Test
  void datesBecomeTimestampsAndNonsenseIsSkipped(MigrationTester db) {
    db.startAt("2")
        .load(
            "{users/a: {joined: '2024-01-05'}, users/b: {joined: '2024-01-05T10:00:00+02:00'},"
                + " users/c: {joined: last spring}}");
    db.migrateTo("3");
    db.assertDocuments(
        "{users/a: {joined: !timestamp 2024-01-05}, users/b: {joined: !timestamp"
            + " '2024-01-05T08:00:00Z'}, users/c: {joined: last spring}}");
  }

  @Test
  void pricesOfAnyTypeBecomeCentsAndCanBeUndone(MigrationTester db) {
    String before =
        "{shops/s/products/a: {price: 19.99}, shops/s/products/b: {price: 10}, shops/s/products/c:"
            + " {price: '4.50'}}";
    db.startAt("3").load(before);
    db.migrateTo("4");
    db.assertDocuments(
        "{shops/s/products/a: {priceCents: 1999}, shops/s/products/b: {priceCents: 1000},"
            + " shops/s/products/c: {priceCents: 450}}");
    db.undo();
    db.assertDocuments(before);
  }

  @Test
  void mailIsNotDroppedWhileAnOldInstanceStillWritesOnlyThat(MigrationTester db) {
    db.startAt("4").load("users/a: {mail: a@example.com}");
    db.migrateTo("5.1");
    db.load("users/late: {mail: late@example.com}");

    assertThatThrownBy(() -> db.migrateTo("5.2")).hasMessageContaining("users/late");

    db.load("users/late: {mail: late@example.com, email: late@example.com}");
    db.migrateTo("5.2");
    db.assertDocuments("{users/a: {email: a@example.com}, users/late: {email: late@example.com}}");
  }

  @Test
  void productsOrdersSessionsAndSearchKeys(MigrationTester db) {
    db.startAt("5.2").loadResource("before.yaml");
    db.migrateTo("9");
    db.assertResource("after.yaml");
  }

  @Test
  void theWholeSampleShopMigrates(MigrationTester db) throws Exception {
    SampleData.load(db.firestore());

    assertThat(db.migrate().applied())
        .hasSize(11)
        .flatExtracting(MigrationInfo::skipped)
        .extracting(SkippedDocument::path)
        .containsExactly("users/u0404");

    assertThat(db.firestore().collectionGroup("orders").get().get()).hasSize(SampleData.ORDERS);
    assertThat(db.firestore().collection("users").get().get())
        .hasSize(SampleData.USERS)
        .allMatch(user -> user.contains("plan") && user.contains("email"));
  }
}
