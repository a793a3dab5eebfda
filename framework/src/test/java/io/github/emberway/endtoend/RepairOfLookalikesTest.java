package io.github.emberway.endtoend;

import com.google.common.base.Splitter;
import io.github.emberway.ErrorCode;
import io.github.emberway.testing.Project;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Repair never lets a step take over the progress of another that writes the same fields. */
class RepairOfLookalikesTest {
  @RegisterExtension final Project project = new Project();

  @BeforeEach
  void theSecondStepFails() {
    project.given("{a/1: {n: 1, k: usd}, a/2: {n: '2', k: eur}, a/3: {n: 3, k: gbp}}");
    write("usd doc.n; eur doc.n; gbp doc.n");
    Project.fails(ErrorCode.DOCUMENT_FAILED, project.emberway()::migrate);
  }

  @ParameterizedTest
  @CsvSource({
    "eur int(doc.n); usd int(doc.n); gbp doc.n, changed places with step 2",
    "gbp int(doc.n); eur doc.n; usd int(doc.n), changed places with step 3",
    "eur doc.n; gbp doc.n; chf doc.n, is now what step 2 was",
    "gbp doc.n; eur int(doc.n); chf doc.n, changed places"
  })
  void aMoveInDisguiseIsRefused(String steps, String words) {
    write(steps);

    project.refuses(ErrorCode.PROGRESS_MISMATCH, project.emberway()::repair, words);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "usd doc.n; eur int(doc.n); gbp doc.n",
        "usd int(doc.n); eur int(doc.n); gbp int(doc.n)"
      })
  void anEditInPlaceIsAccepted(String steps) {
    write(steps);

    project.emberway().repair();
    project.emberway().migrate();

    project.assertContents("{a/1: {n: 100, k: usd}, a/2: {n: 200, k: eur}, a/3: {n: 300, k: gbp}}");
  }

  /** Each step is a currency, and what it multiplies. */
  private void write(String steps) {
    project.write(
        "V1__a.yaml",
        Splitter.on("; ")
            .splitToStream(steps)
            .map(
                step ->
                    "- {collection: a, where: doc.k == '%s', derive: {n: %s * 100}}\n"
                        .formatted(step.substring(0, 3), step.substring(4)))
            .collect(Collectors.joining("", "steps:\n", "")));
  }

  @Test
  void aRefusedEditPassesInTheSmallerPartsThatTheRefusalNames() {
    write("usd doc.n; chf doc.n; gbp doc.n");
    project.given("{a/4: {n: 4, k: chf}}");
    project.emberway().repair();
    write("nok doc.n; chf doc.n; gbp doc.n");
    project.refuses(
        ErrorCode.PROGRESS_MISMATCH,
        project.emberway()::repair,
        "take that step out, make the edit and put the step back");

    for (String steps : List.of("usd doc.n", "nok doc.n", "nok doc.n; chf doc.n; gbp doc.n")) {
      write(steps);
      project.emberway().repair();
    }
    project.emberway().migrate();

    project.assertContents(
        "{a/1: {n: 100, k: usd}, a/2: {n: '2', k: eur}, a/3: {n: 300, k: gbp}, a/4: {n: 400, k:"
            + " chf}}");
  }
}
