package com.example.shop;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.cloud.Timestamp;
import com.google.cloud.firestore.QueryDocumentSnapshot;
import io.github.emberway.Emberway;
import io.github.emberway.ErrorCode;
import io.github.emberway.MigrateResult;
import io.github.emberway.MigrationInfo;
import io.github.emberway.SkippedDocument;
import io.github.emberway.testing.Project;
import io.github.emberway.testing.TestDatabase;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class MigrationsTest {
  @RegisterExtension final TestDatabase db = new TestDatabase();

  @Test
  void theSampleShopEndsInTheNewShape() throws Exception {
    SampleData.load(db.client());
    Map<String, Object> before = db.data("shops/shop0/products/p1");

    MigrateResult result = Emberway.configure().firestore(db.client()).load().migrate();

    assertThat(result.applied())
        .hasSize(11)
        .flatExtracting(MigrationInfo::skipped)
        .extracting(SkippedDocument::path)
        .containsExactly("users/u0404");
    assertThat(all("users"))
        .hasSize(SampleData.USERS)
        .allSatisfy(
            user -> {
              assertThat(user).containsKeys("plan", "email").doesNotContainKey("mail");
              assertThat(
                      user.get("joined") instanceof Timestamp
                          || user.get("joined").equals("last spring"))
                  .isTrue();
              if (user.get("name") instanceof String name) {
                assertThat((user.get("firstName") + " " + user.get("lastName")).strip())
                    .isEqualToNormalizingWhitespace(name);
                assertThat((String) user.get("searchKey")).doesNotContain("é", "É", "ü");
              }
            });
    assertThat(db.data("users/u0001")).containsEntry("plan", "pro");
    assertThat(db.data("shops/shop0/products/p1"))
        .doesNotContainKey("price")
        .containsEntry(
            "priceCents",
            new BigDecimal(before.get("price").toString()).movePointRight(2).longValueExact())
        .containsEntry("shopName", db.data("shops/shop0").get("name"));
    assertThat(db.data("shops/shop11/products/p9"))
        .containsKey("priceCents")
        .doesNotContainKey("shopName");
    assertThat(all("orders")).hasSize(SampleData.ORDERS);
    assertThat(TestDatabase.get(db.client().collection("orders").get()))
        .hasSize(SampleData.ORDERS / 20)
        .noneMatch(order -> order.contains("userId"));
    assertThat(all("sessions"))
        .isNotEmpty()
        .hasSizeLessThan(SampleData.SESSIONS)
        .allMatch(
            session ->
                ((Timestamp) session.get("expires"))
                        .compareTo(Timestamp.parseTimestamp("2024-01-01T00:00:00Z"))
                    >= 0);
    assertThat(db.data("plans/pro")).containsEntry("seats", 10L);
  }

  @Test
  void mailIsNotDroppedWhileAnOldInstanceStillWritesOnlyThat() {
    Emberway.configure().firestore(db.client()).target("5.1").load().migrate();
    db.put("users/late", Map.of("mail", "late@example.com"));

    Project.fails(
        ErrorCode.DOCUMENT_FAILED,
        Emberway.configure().firestore(db.client()).load()::migrate,
        "V5_2__drop_mail.yaml",
        "users/late");

    assertThat(db.data("users/late")).containsKey("mail");
  }

  private List<Map<String, Object>> all(String group) {
    return TestDatabase.get(db.client().collectionGroup(group).get()).getDocuments().stream()
        .map(QueryDocumentSnapshot::getData)
        .toList();
  }
}
