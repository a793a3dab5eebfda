package io.github.emberway.internal.warning;

import com.google.common.collect.HashMultimap;
import com.google.common.collect.SetMultimap;
import io.github.emberway.internal.step.Editor;
import io.github.emberway.internal.step.Selection;
import io.github.emberway.internal.step.Step;
import io.github.emberway.internal.value.FieldName;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;

/**
 * Notices data that one step carries elsewhere, and a later step takes away. What the application
 * writes to it in between is lost, although each step is safe.
 */
public final class CopyThenDeleteWarning {
  private final Set<String> copiedFrom = new HashSet<>();
  private final SetMultimap<String, FieldName> derivedFrom = HashMultimap.create();

  /** Takes a migration's steps in order. */
  public Optional<String> warningFor(Step step) {
    if (!(step.selection() instanceof Selection.Matching selection)) {
      return Optional.empty();
    }
    Editor editor = step.editor();
    Optional<String> removed =
        editor.removedFields().stream()
            .filter(field -> editor.inputFields().stream().noneMatch(field::overlaps))
            .filter(
                field -> derivedFrom.get(selection.describe()).stream().anyMatch(field::overlaps))
            .sorted()
            .findFirst()
            .map(
                field ->
                    "It removes "
                        + field
                        + ", which an earlier step derives from. What the application writes to it"
                        + " between the two steps is lost. One step with `do` does both in one"
                        + " commit.");
    derivedFrom.putAll(selection.describe(), editor.inputFields());
    if (editor.createsDocuments() && !editor.deletesDocuments()) {
      copiedFrom.add(selection.describe());
    }
    return (editor.deletesDocuments()
            && !editor.createsDocuments()
            && copiedFrom.contains(selection.describe()))
        ? Optional.of(
            "It deletes from "
                + selection.describe()
                + ", which an earlier step copies. What the application writes between the two"
                + " steps is not copied. `moveTo` does both in one commit, and so does a `do`"
                + " list.")
        : removed;
  }
}
