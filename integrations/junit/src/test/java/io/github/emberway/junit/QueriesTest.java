package io.github.emberway.junit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.cloud.firestore.Query;
import org.junit.jupiter.api.Test;

@EmberwayTest(checkIndexes = true)
class QueriesTest {
  @Test
  void theOrderListHasItsIndex(MigrationTester db) throws Exception {
    db.migrate();

    db.firestore().collection("orders").whereEqualTo("status", "open").orderBy("total").get().get();
  }

  @Test
  void onlyTheMigrationsSoFarCountAndSkippedOnesDoToo(MigrationTester db) throws Exception {
    Query open = db.firestore().collection("orders").whereEqualTo("status", "open");
    assertThatThrownBy(() -> open.orderBy("total").get().get())
        .hasMessageContaining("Add this under `indexes`");

    db.startAt("1");

    assertThat(open.orderBy("total").get().get()).isEmpty();
    assertThatThrownBy(() -> open.orderBy("date").get().get()).hasMessageContaining("\"date\"");
  }
}
