package io.github.emberway.internal.traverse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.cloud.firestore.DocumentSnapshot;
import com.google.cloud.firestore.FieldValue;
import com.google.cloud.firestore.annotation.ServerTimestamp;
import com.google.common.collect.ImmutableMap;
import io.github.emberway.testing.TestDatabase;
import io.github.emberway.traverse.Migrator;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Date;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SdkWritesTest {
  /** A POJO. */
  public static final class Audit {
    public String by = "me";
    @ServerTimestamp public Date at;
  }

  @RegisterExtension final TestDatabase db = new TestDatabase();

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4})
  void aSentinelInAPojoCountsWhereverItStands(int rotation) {
    List<Map.Entry<String, Object>> entries =
        new ArrayList<>(
            List.of(
                Map.entry("m.plan", "free"),
                Map.entry("m.audit", new Audit()),
                Map.entry("m.gone", FieldValue.delete()),
                Map.entry("inner", Map.of("audit", new Audit())),
                Map.entry("n", FieldValue.increment(1))));
    Collections.rotate(entries, rotation);
    db.put("users/a", Map.of("n", 1, "m", Map.of("gone", 1, "stays", 1)));

    Migrator.of(db.client().collection("users")).update(ImmutableMap.copyOf(entries));

    DocumentSnapshot user = TestDatabase.get(db.client().document("users/a").get());
    Map<String, Object> audit = Map.of("by", "me", "at", user.getTimestamp("m.audit.at"));
    assertThat(user.getData())
        .isEqualTo(
            Map.of(
                "n",
                2L,
                "m",
                Map.of("plan", "free", "stays", 1L, "audit", audit),
                "inner",
                Map.of("audit", audit)));
  }

  @Test
  void aFieldInsideAnotherIsStillRefused() {
    assertThatThrownBy(() -> new SdkWrites().update(Map.of("audit", new Audit(), "audit.by", "x")))
        .isInstanceOf(IllegalArgumentException.class);
  }
}
