package io.github.emberway.internal.loss;

import com.google.common.collect.ListMultimap;
import io.github.emberway.internal.step.Change;
import io.github.emberway.internal.step.Draft;
import io.github.emberway.internal.step.Editor;
import io.github.emberway.internal.step.FieldOrigins;
import io.github.emberway.internal.text.GroupCounter;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.Writes;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.LongUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Counts what one step deletes, overwrites and drops, in bounded memory. Thread-safe. */
public final class DropTotals {
  private static final int MOST_KINDS = 10;
  private static final String DELETED = "deleted";
  private static final String OVERWRITTEN = "overwritten";

  private final Editor editor;
  private final Function<FieldName, String> naming;
  private final GroupCounter<String> totals = new GroupCounter<>(MOST_KINDS, 1);

  private DropTotals(Editor editor, Function<FieldName, String> naming) {
    this.editor = editor;
    this.naming = naming;
  }

  public static DropTotals forAPlan(Editor editor) {
    return new DropTotals(editor, FieldName::toString);
  }

  /**
   * The keys of a map can be stored data, and a run's result is logged. So it names only those that
   * the step spells out.
   */
  public static DropTotals forARun(Editor editor) {
    Set<String> spelt =
        Stream.concat(
                editor.namedFields().stream(), editor.flows().stream().map(FieldOrigins.Flow::from))
            .flatMap(field -> field.segments().stream())
            .collect(Collectors.toSet());
    return new DropTotals(
        editor,
        field ->
            field.top()
                + field.segments().stream()
                    .skip(1)
                    .map(key -> spelt.contains(key) ? "." + FieldName.of(key) : ".*")
                    .collect(Collectors.joining()));
  }

  /**
   * {@code arrived} has, by source, the copies whose target holds their data, even if it did so
   * before.
   */
  public void add(List<Change> changes, ListMultimap<String, Draft.Copy> arrived) {
    for (Change change : changes) {
      if (change.after() == null && change.movedTo() == null) {
        count(DELETED, change);
      } else if (!change.isCopy() && !change.onlyAdds()) {
        DroppedValues.of(change, arrived.get(change.name()), editor, naming)
            .forEach(what -> count(what, change));
      } else if (change.isCopy() && Writes.exists(change.before())) {
        count(OVERWRITTEN, change);
      }
    }
  }

  /**
   * Sentences on what the step would do. {@code scale} turns a count within a sample into an
   * estimate.
   */
  public List<String> asPlanned(LongUnaryOperator scale) {
    return sentences(
        "Drops the values of other fields too.",
        total -> {
          String documents = Text.count(scale.applyAsLong(total.count()), "document");
          return switch (total.key()) {
            case DELETED -> "Deletes " + documents + ".";
            case OVERWRITTEN -> "Overwrites " + documents + " at the target.";
            default -> "In " + documents + ", drops " + total.key() + ".";
          };
        });
  }

  /** Sentences on what the step with this label has done. */
  public List<String> asDone(String label) {
    return sentences(
        label + " dropped the values of other fields too.",
        total ->
            label
                + switch (total.key()) {
                  case DELETED -> " deleted ";
                  case OVERWRITTEN -> " overwrote ";
                  default -> " dropped " + total.key() + " in ";
                }
                + Text.count(total.count(), "document")
                + ", such as "
                + Names.relative(total.examples().get(0))
                + ".");
  }

  private synchronized void count(String what, Change change) {
    totals.add(what, change.name(), change::name);
  }

  private synchronized List<String> sentences(
      String ofTheRest, Function<GroupCounter.Group<String>, String> sentence) {
    return Stream.concat(
            totals.list().stream().map(sentence),
            Stream.of(ofTheRest).limit(Math.min(1, totals.overflow())))
        .map(Text::safe)
        .toList();
  }
}
