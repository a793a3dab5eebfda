package io.github.emberway.internal.earlier;

import com.google.common.collect.Sets;
import io.github.emberway.internal.step.Editor;
import io.github.emberway.internal.step.FieldOrigins;
import io.github.emberway.internal.step.Selection;
import io.github.emberway.internal.step.Step;
import io.github.emberway.internal.value.FieldName;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Notices a conversion whose marker a later step sets. Undo takes that step back first, and cannot
 * know that its field stands for the conversion. Not thread-safe.
 */
final class SplitMarkers {
  private record Conversion(String step, String source, FieldName converted, FieldName tested) {}

  private final List<Conversion> unmarked = new ArrayList<>();

  /** Takes each step that keeps a journal, in order. */
  Optional<String> warningFor(Step step) {
    if (!(step.selection() instanceof Selection.Matching matching)) {
      return Optional.empty();
    }
    Editor editor = step.editor();
    Optional<String> warning =
        unmarked.stream()
            .filter(one -> one.source().equals(matching.describe()) && sets(editor, one.tested()))
            .findFirst()
            .map(SplitMarkers::warning);
    FieldOrigins origins = editor.originsForUndo();
    List<FieldName> converted = origins == null ? List.of() : origins.repetition().marked();
    Set<FieldName> tested =
        Sets.filter(
            Sets.union(editor.testedFields(), editor.comparisons().keySet()),
            field -> converted.stream().noneMatch(field::overlaps));
    if (!converted.isEmpty() && tested.stream().noneMatch(field -> sets(editor, field))) {
      tested.forEach(
          field ->
              unmarked.add(
                  new Conversion(step.label(), matching.describe(), converted.get(0), field)));
    }
    return warning;
  }

  private static boolean sets(Editor editor, FieldName field) {
    return editor.fillsIn(field) && editor.removedFields().stream().noneMatch(field::overlaps);
  }

  private static String warning(Conversion earlier) {
    return "It sets "
        + earlier.tested()
        + ", which the step at "
        + earlier.step()
        + " tests before it converts "
        + earlier.converted()
        + ". Undo takes that marker back even where the application has written since, and the next"
        + " run then converts the application's value. Set it in the step that converts.";
  }
}
