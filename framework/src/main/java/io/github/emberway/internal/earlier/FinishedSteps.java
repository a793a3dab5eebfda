package io.github.emberway.internal.earlier;

import com.google.firestore.v1.Document;
import io.github.emberway.internal.engine.Batch;
import io.github.emberway.internal.engine.BatchHooks;
import io.github.emberway.internal.progress.SavedStep;
import io.github.emberway.internal.step.FieldOrigins;
import io.github.emberway.internal.step.Step;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.Values;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The steps that a run has behind it. They do not run again on a document that is fixed after it
 * has stopped a later step, and whoever fixes it has to know that. Not thread-safe.
 */
final class FinishedSteps {
  private static final String ADVICE =
      "The steps before this one have finished and do not run again, so give a document that you"
          + " fix what they would have made of it.";

  private static final String OLD_SHAPE =
      "If this step chooses the fixed document, it converts it, so keep that in the old shape.";

  private record Finished(Step step, Instant lastWrite) {}

  private final List<Finished> writing = new ArrayList<>();
  private Instant lastEnded = Instant.EPOCH;
  private @Nullable String lastError;

  /** {@code error} is what stopped the previous run of the migration that now begins. */
  void begin(@Nullable String error) {
    lastError = error;
  }

  void add(Step step, SavedStep done) {
    if (!step.editor().onlyChecks()) {
      writing.add(new Finished(step, done.lastStored()));
      lastEnded = done.lastStored();
    }
  }

  /** The same step, whose failure says what a fixed document should hold. */
  Step withAdvice(Step step) {
    FieldOrigins origins = step.editor().originsForUndo();
    Step advised =
        origins == null || origins.repetition().marked().isEmpty()
            ? step
            : step.withAdvice(OLD_SHAPE);
    return writing.isEmpty() ? advised : advised.withAdvice(ADVICE);
  }

  /**
   * Looks out for the document that the last error names, in the first step that has work left.
   *
   * @param saved null if the step's progress was discarded, and with it the time when it began
   */
  BatchHooks watchingForAFix(@Nullable SavedStep saved, Consumer<String> warn) {
    String error = lastError;
    if (error == null || (saved != null && saved.done())) {
      return BatchHooks.NONE;
    }
    lastError = null;
    if (writing.isEmpty()) {
      return BatchHooks.NONE;
    }
    List<Finished> earlier = List.copyOf(writing);
    Instant began = saved == null ? lastEnded : saved.began();
    return new BatchHooks() {
      @Override
      public void counted(Batch batch) {
        for (Document document : batch.documents()) {
          String path = Names.relative(document.getName());
          Instant fixed = Values.instant(document.getUpdateTime());
          if (fixed.isAfter(began)
              && error.contains(" " + Text.safe(path) + ": ")
              && batch.skips().stream().noneMatch(skip -> skip.path().equals(path))) {
            earlier.stream()
                .filter(one -> one.lastWrite().isBefore(fixed))
                .map(Finished::step)
                .filter(step -> mayHaveWritten(step, document))
                .findFirst()
                .ifPresent(step -> warn.accept(warning(path, step)));
          }
        }
      }
    };
  }

  private static boolean mayHaveWritten(Step step, Document document) {
    return step.editor().createsDocuments() || step.selection().reaches(document.getName());
  }

  private static String warning(String path, Step finished) {
    return path
        + " stopped the last run, when the step at "
        + finished.label()
        + " had finished. If you have fixed the document since, that step has not seen the fix."
        + " Check what it has made of this document, and of any other that you have fixed.";
  }
}
