package io.github.emberway.internal.earlier;

import com.google.common.collect.Sets;
import com.google.firestore.v1.Document;
import io.github.emberway.internal.engine.Batch;
import io.github.emberway.internal.engine.BatchHooks;
import io.github.emberway.internal.step.Change;
import io.github.emberway.internal.step.Editor;
import io.github.emberway.internal.step.FieldOrigins;
import io.github.emberway.internal.step.Selection;
import io.github.emberway.internal.step.Step;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Names;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Notices a conversion whose marker a later step sets. Undo takes that step back first, and cannot
 * know that its field stands for the conversion. It takes each step that keeps a journal, in order.
 */
final class SplitMarkers {
  private static final int MOST_SEEN = 100;
  private static final int MOST_NAMES = 100;

  /** {@code liesIn} tells whether a step looks where the tested field is. */
  private record Conversion(
      String step, FieldName converted, FieldName tested, Predicate<Selection> liesIn) {}

  private final List<Conversion> unmarked = new ArrayList<>();

  /** Learns from its first changes what a Java step does not spell out. Thread-safe. */
  final class Watch implements BatchHooks {
    private final Step step;
    private final Editor editor;
    private final Set<FieldName> set = new TreeSet<>();

    /** The full name of one document for each collection id. */
    private final Map<String, String> lookedUp = new HashMap<>();

    private FieldOrigins.Repetition repetition;
    private @Nullable String firstChanged;
    private int seen;

    private Watch(Step step) {
      this.step = step;
      this.editor = step.editor();
      this.repetition =
          Optional.ofNullable(editor.originsForUndo()).orElse(FieldOrigins.NONE).repetition();
    }

    @Override
    public synchronized void counted(Batch batch) {
      if (seen >= MOST_SEEN) {
        return;
      }
      batch.lookedUp().stream()
          .map(Document::getName)
          .filter(name -> lookedUp.size() < MOST_NAMES)
          .forEach(name -> lookedUp.putIfAbsent(Names.id(Names.parent(name)), name));
      batch.changes().stream()
          .filter(change -> !change.isCopy())
          .limit(MOST_SEEN)
          .forEach(this::see);
    }

    private void see(Change change) {
      seen++;
      firstChanged = firstChanged == null ? change.name() : firstChanged;
      change.fields().stream()
          .filter(field -> field.after() != null && set.size() < MOST_NAMES)
          .forEach(field -> set.add(field.name()));
      if (repetition.converted().isEmpty() && isJava()) {
        repetition = editor.repetition(change);
      }
    }

    /** To be called once, when the step has ended or failed. */
    synchronized Optional<String> end() {
      Optional<String> warning =
          unmarked.stream()
              .filter(one -> one.liesIn().test(step.selection()) && sets(one.tested()))
              .findFirst()
              .map(SplitMarkers::warning);
      noteItsConversion();
      return warning;
    }

    private void noteItsConversion() {
      List<FieldName> converted = repetition.marked();
      Set<FieldName> tested =
          Sets.filter(
              isJava()
                  ? repetition.tested()
                  : Sets.union(
                      editor.consultedFields(),
                      Sets.union(editor.testedFields(), editor.comparisons().keySet())),
              field -> converted.stream().noneMatch(field::overlaps));
      if (converted.isEmpty() || tested.stream().anyMatch(this::sets)) {
        return;
      }
      FieldName shown =
          repetition.converted().isEmpty() ? converted.get(0) : repetition.converted().get(0);
      for (FieldName field : tested) {
        unmarked.add(new Conversion(step.label(), shown, field, this::visitsTheSame));
      }
      for (FieldName field : editor.lookedUpFields()) {
        unmarked.add(
            new Conversion(
                step.label(),
                shown,
                field,
                other -> lookedUp.values().stream().anyMatch(other::reaches)));
      }
    }

    private boolean visitsTheSame(Selection other) {
      return (other instanceof Selection.Matching
              && other.describe().equals(step.selection().describe()))
          || (firstChanged != null && other.reaches(firstChanged));
    }

    private boolean sets(FieldName field) {
      return isJava()
          ? set.stream().anyMatch(field::overlaps)
          : editor.fillsIn(field) && editor.removedFields().stream().noneMatch(field::overlaps);
    }

    /** Also true of a YAML step that changes no field, which does no harm here. */
    private boolean isJava() {
      return editor.changedFields().isEmpty();
    }
  }

  Watch watching(Step step) {
    return new Watch(step);
  }

  private static String warning(Conversion earlier) {
    return "It sets "
        + earlier.tested()
        + ", which the step at "
        + earlier.step()
        + " goes by when it converts "
        + earlier.converted()
        + ". Where the application has written since, undo can take one back without the other, and"
        + " the next run then converts a value twice or not at all. Set a marker in the step that"
        + " converts.";
  }
}
