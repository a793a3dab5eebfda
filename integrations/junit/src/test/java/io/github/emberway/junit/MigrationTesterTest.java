package io.github.emberway.junit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.emberway.junit.emulator.GoogleEmulator;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIf;

@EmberwayTest(locations = "classpath:kit")
class MigrationTesterTest {
  @BeforeEach
  void load(MigrationTester db) {
    db.assertDocuments("{}");
    db.loadResource("users.yaml");
  }

  @RepeatedTest(2)
  void eachTestHasAFreshDatabase(MigrationTester db) {
    db.migrateTo("1");
    db.assertDocuments("users/ann: {n: 2, boss: !ref users/bo, at: !serverTimestamp}");

    db.undo();
    db.assertResource("users.yaml");
  }

  @Test
  void migrateAlsoRunsTheRepeatables(MigrationTester db) {
    db.settings(Map.of("params.tenant", "acme")).startAt("1").migrate();

    db.assertDocuments("{users/ann: {n: 1, boss: !ref users/bo}, config/acme: {}}");
  }

  @Test
  void aDifferenceIsReadable(MigrationTester db) {
    db.load("{users/bo: {m: {a: x, b: 1}}, users/cy: {tags: [a]}}");

    assertThatThrownBy(
            () ->
                db.assertDocuments(
                    "{users/ann: {n: 1.0, at: !serverTimestamp}, users/bo: {m: {a: z, b: 1}},"
                        + " users/di: {}}"))
        .isInstanceOf(AssertionError.class)
        .hasMessage(
            """
            The documents differ:
            users/ann
              at: expected !serverTimestamp, found nothing
              boss: expected nothing, found !ref users/bo
              n: expected 1.0, found 1
            users/bo
              m.a: expected "z", found "x"
            users/cy is not expected: {tags: ["a"]}
            users/di is missing\
            """);
  }

  @Test
  void aBadFixtureSaysWhere(MigrationTester db) {
    assertThatThrownBy(() -> db.load("users/a: {}\nusers: {country: NO}"))
        .hasMessageContaining("the fixture:2:1");
    assertThatThrownBy(() -> db.loadResource("none.yaml"))
        .hasMessageContaining("src/test/resources");
  }

  @Nested
  @EmberwayTest(locations = "classpath:kit", emulator = true)
  @EnabledIf("io.github.emberway.junit.MigrationTesterTest#hasEmulator")
  class OnGooglesEmulator {
    @Test
    void works(MigrationTester db) {
      assertThat(db.firestore().getOptions().getEmulatorHost()).isNotNull();
      eachTestHasAFreshDatabase(db);
    }
  }

  static boolean hasEmulator() {
    return !"off".equals(System.getProperty("emulator")) && GoogleEmulator.find().isPresent();
  }
}
