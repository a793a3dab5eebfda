package io.github.emberway.internal.progress;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.emberway.internal.step.Counts;
import io.github.emberway.internal.step.Fingerprint;
import io.github.emberway.internal.step.MigrationStep;
import io.github.emberway.internal.step.Step;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Progress that release 0.1.0 saved does not say what a step's `where` was. */
class ProgressAfterEditTest {
  private static final List<SavedStep> SAVED = List.of(saved(1, "a"), saved(2, "b"));

  @Test
  void anEditOfOneOfTwoLookalikesIsAccepted() {
    ProgressAfterEdit after = after("a", "edited b");

    assertThat(after.misfit()).isNull();
    assertThat(after.kept()).extracting(SavedStep::number).containsExactly(2);
  }

  @Test
  void anEditOfBothIsRefused() {
    assertThat(after("edited a", "edited b").misfit()).contains("edit the two one at a time");
  }

  private static ProgressAfterEdit after(String... meanings) {
    return ProgressAfterEdit.of(
        SAVED,
        2,
        Stream.of(meanings)
            .<MigrationStep>map(
                meaning ->
                    new Step(
                        "",
                        "",
                        null,
                        null,
                        null,
                        new Fingerprint(
                            "shape",
                            meaning,
                            "where",
                            Fingerprint.Choices.UNKNOWN,
                            Fingerprint.Caller.UNKNOWN),
                        null,
                        null))
            .toList(),
        number -> false);
  }

  private static SavedStep saved(int number, String meaning) {
    return new SavedStep(
        number,
        new Fingerprint("shape", meaning),
        "token",
        true,
        new Counts(1, 1, 1, 0, Map.of()),
        0,
        Instant.EPOCH,
        Instant.EPOCH,
        "",
        null);
  }
}
