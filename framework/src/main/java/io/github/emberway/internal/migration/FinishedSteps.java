package io.github.emberway.internal.migration;

import com.google.firestore.v1.Document;
import io.github.emberway.internal.engine.Batch;
import io.github.emberway.internal.engine.BatchHooks;
import io.github.emberway.internal.progress.SavedStep;
import io.github.emberway.internal.step.OnError;
import io.github.emberway.internal.step.Selection;
import io.github.emberway.internal.step.Step;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.Values;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The steps that one migration has behind it. They do not run again on a document that is fixed
 * after it has stopped a later step, and whoever fixes it has to know that.
 */
final class FinishedSteps {
  private final Map<Integer, Selection> byNumber = new TreeMap<>();
  private final @Nullable String lastError;

  /** {@code lastError} is what stopped the migration's previous run, if anything did. */
  FinishedSteps(@Nullable String lastError) {
    this.lastError = lastError;
  }

  void add(int number, Step step) {
    if (!step.editor().onlyChecks()) {
      byNumber.put(number, step.selection());
    }
  }

  /** The same step, whose failure names an earlier one on the same documents. */
  Step withAdvice(Step step) {
    OnError usual = step.onError();
    return first(earlier -> earlier.describe().equals(step.selection().describe()))
        .map(
            number ->
                " Step "
                    + number
                    + " has finished and does not run again, so give a document that you fix what"
                    + " that step would have made of it.")
        .map(
            advice ->
                step.withOnError(
                    new OnError(usual.skip(), usual.maxErrors(), usual.remedy() + advice)))
        .orElse(step);
  }

  /** Looks out for the document that the last error names, in the step that it stopped. */
  BatchHooks watchingForAFix(@Nullable SavedStep stopped, Consumer<String> warn) {
    String error = lastError;
    if (error == null || stopped == null || byNumber.isEmpty()) {
      return BatchHooks.NONE;
    }
    return new BatchHooks() {
      @Override
      public void counted(Batch batch) {
        for (Document document : batch.documents()) {
          String path = Names.relative(document.getName());
          if (Values.instant(document.getUpdateTime()).isAfter(stopped.began())
              && error.contains(" " + Text.safe(path) + ": ")) {
            first(earlier -> earlier.reaches(document.getName()))
                .ifPresent(number -> warn.accept(warning(path, number)));
          }
        }
      }
    };
  }

  private Optional<Integer> first(Predicate<Selection> test) {
    return byNumber.entrySet().stream()
        .filter(one -> test.test(one.getValue()))
        .map(Map.Entry::getKey)
        .findFirst();
  }

  private static String warning(String path, int number) {
    return path
        + " stopped the last run, and has been changed since. Step "
        + number
        + " had finished by then, and has not seen that change. Check what that step has made of"
        + " this document, and of any other that you have fixed.";
  }
}
