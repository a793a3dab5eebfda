package io.github.emberway.internal.warning;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Streams;
import io.github.emberway.internal.engine.Batch;
import io.github.emberway.internal.loss.Tally;
import io.github.emberway.internal.step.Change;
import io.github.emberway.internal.step.Replacement;
import io.github.emberway.internal.step.Selection;
import io.github.emberway.internal.step.Step;
import io.github.emberway.internal.value.FieldChange;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.Values;
import io.github.emberway.internal.value.Writes;
import java.util.Comparator;
import java.util.List;

/** Notices data that is lost as a step copies, moves or writes to its targets. Thread-safe. */
final class TargetWatch {
  private final Step step;
  private final Tally keptOut = new Tally();
  private final Tally overwritten = new Tally();
  private final Tally retyped = new Tally();
  private final Tally orphaned = new Tally();

  TargetWatch(Step step) {
    this.step = step;
  }

  synchronized void see(Batch batch) {
    for (Change change : batch.changes()) {
      String target = batch.keptOut().get(change.name());
      if (target != null && !change.isCopy() && change.takesDataAway()) {
        keptOut.add(change.name(), ", whose target is " + Names.relative(target));
      }
      if (change.isCopy() && Writes.exists(change.before())) {
        noteOverwrite(change);
      }
      if (change.isCopy() && forgetsItsParent(change)) {
        orphaned.add(change.source());
      }
    }
  }

  synchronized List<String> warnings() {
    return Streams.concat(
            keptOut.warning(
                some ->
                    "It drops data of "
                        + some
                        + ". The target holds other data and keeps it, because of `onConflict:"
                        + " keep`, so what the step takes from the source is stored nowhere."),
            overwritten.warning(
                some ->
                    "It drops or empties fields as it overwrites "
                        + some
                        + ". To keep them, merge into the looked-up document, and leave empty"
                        + " values out."),
            retyped.warning(
                some ->
                    "It stores a text in place of another type as it overwrites "
                        + some
                        + ". Convert it, as with int() or bool()."),
            orphaned.warning(
                some ->
                    "It moves "
                        + some
                        + ", to where neither the path nor the data says which parent they had."))
        .toList();
  }

  private void noteOverwrite(Change copy) {
    List<FieldChange> fields =
        copy.fields().stream().sorted(Comparator.comparing(FieldChange::name)).toList();
    fields.stream()
        .filter(field -> !Values.isNothing(field.before()) && Values.isNothing(field.after()))
        .findFirst()
        .ifPresent(
            lost -> overwritten.add(copy.name(), ", which loses its value of " + lost.name()));
    fields.stream()
        .filter(
            field ->
                field.before() != null
                    && field.after() != null
                    && field.after().hasStringValue()
                    && new Replacement(field.before(), field.after()).mixesTypes())
        .findFirst()
        .ifPresent(
            field ->
                retyped.add(
                    copy.name(),
                    ", where "
                        + field.name()
                        + " was "
                        + Values.kind(requireNonNull(field.before()))));
  }

  private boolean forgetsItsParent(Change copy) {
    if (!(step.selection() instanceof Selection.Matching matching)
        || matching.isOneCollection()
        || !step.editor().deletesDocuments()
        || !matching.reaches(copy.source())
        || Names.segments(Names.relative(copy.source())).size() <= 2) {
      return false;
    }
    String parent = Names.id(Names.parent(Names.parent(copy.source())));
    return Values.words(copy.name(), requireNonNull(copy.after()))
        .noneMatch(word -> word.contains(parent));
  }
}
