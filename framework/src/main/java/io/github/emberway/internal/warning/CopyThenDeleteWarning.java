package io.github.emberway.internal.warning;

import io.github.emberway.internal.step.Editor;
import io.github.emberway.internal.step.Selection;
import io.github.emberway.internal.step.Step;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * Notices data that one step carries elsewhere, and a later step takes away. What the application
 * writes to it in between is lost, although each step is safe. So is the data of a document that
 * the first step leaves out.
 */
public final class CopyThenDeleteWarning {
  private static final String LEFT_OUT =
      " And that step chooses only some documents, while this one takes all, so the data of the"
          + " others is stored nowhere.";

  private record Seen(String source, Editor editor, boolean choosesSome) {}

  private final List<Seen> earlier = new ArrayList<>();

  /** Takes a migration's steps in order. */
  public Optional<String> warningFor(Step step) {
    if (!(step.selection() instanceof Selection.Matching selection)) {
      return Optional.empty();
    }
    Editor editor = step.editor();
    Seen now =
        new Seen(
            selection.describe(),
            editor,
            !editor.testedFields().isEmpty() || selection.query().getStructuredQuery().hasWhere());
    Optional<String> warning = ofDelete(now).or(() -> ofRemove(now));
    earlier.add(now);
    return warning;
  }

  private Optional<String> ofDelete(Seen now) {
    if (!now.editor().deletesDocuments() || now.editor().createsDocuments()) {
      return Optional.empty();
    }
    return after(
        now,
        other -> other.createsDocuments() && !other.deletesDocuments(),
        "It deletes from "
            + now.source()
            + ", which an earlier step copies. What the application writes between the two steps is"
            + " not copied.",
        "`moveTo` does both in one commit, and in YAML so does a `do` list.");
  }

  private Optional<String> ofRemove(Seen now) {
    return now.editor().removedFields().stream()
        .filter(field -> now.editor().inputFields().stream().noneMatch(field::overlaps))
        .sorted()
        .flatMap(
            field ->
                after(
                    now,
                    other -> other.inputFields().stream().anyMatch(field::overlaps),
                    "It removes "
                        + field
                        + ", which an earlier step derives from. What the application writes to it"
                        + " between the two steps is lost.",
                    "One step does both in one commit: in YAML with `do`, and in Java with"
                        + " FieldValue.delete().")
                    .stream())
        .findFirst();
  }

  /** The warning, if an earlier step on the same documents has carried the data elsewhere. */
  private Optional<String> after(Seen now, Predicate<Editor> carries, String fault, String remedy) {
    List<Seen> carriers =
        earlier.stream()
            .filter(one -> one.source().equals(now.source()) && carries.test(one.editor()))
            .toList();
    boolean leavesSomeOut =
        !now.choosesSome() && carriers.size() == 1 && carriers.get(0).choosesSome();
    return carriers.isEmpty()
        ? Optional.empty()
        : Optional.of(fault + (leavesSomeOut ? LEFT_OUT : "") + " " + remedy);
  }
}
