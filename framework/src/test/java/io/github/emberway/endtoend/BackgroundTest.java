package io.github.emberway.endtoend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.github.emberway.BackgroundMigration;
import io.github.emberway.Emberway;
import io.github.emberway.ErrorCode;
import io.github.emberway.testing.Project;
import java.time.Duration;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class BackgroundTest {
  @RegisterExtension
  final Project project = new Project().write("V2__add_one.yaml", Project.ADD_ONE);

  @Test
  void canBeWatchedStoppedAndResumed() {
    project.db().loadCounters(300);
    project.configure().load().baseline();
    Emberway emberway = project.emberway();

    BackgroundMigration slow =
        project.configure().maxWritesPerSecond(5).load().migrateInBackground();
    await().until(() -> slow.documentsWritten() > 0);
    assertThat(slow.current().orElseThrow().script()).isEqualTo("V2__add_one.yaml");
    assertThat(Stream.of("0.5", "1", "2", "3").map(emberway::isApplied))
        .containsExactly(true, true, false, false);
    slow.stop();

    assertThatThrownBy(() -> slow.result().getNow(null))
        .cause()
        .extracting("code")
        .isEqualTo(ErrorCode.INTERRUPTED);
    assertThat(
            project
                .configure()
                .lockWait(Duration.ZERO)
                .load()
                .migrateInBackground()
                .result()
                .join()
                .applied())
        .hasSize(1);
    assertThat(emberway.isApplied("2.0")).isTrue();
    project.db().assertEachGrewByOne(300);
  }
}
