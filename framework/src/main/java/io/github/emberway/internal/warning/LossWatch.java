package io.github.emberway.internal.warning;

import com.google.common.collect.HashMultimap;
import com.google.common.collect.SetMultimap;
import com.google.firestore.v1.Value;
import io.github.emberway.internal.engine.Batch;
import io.github.emberway.internal.step.Change;
import io.github.emberway.internal.step.Editor;
import io.github.emberway.internal.step.FieldOrigins;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Fields;
import io.github.emberway.internal.value.NameOrder;
import io.github.emberway.internal.value.Names;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Notices a step that takes data away where the copy that its author relied on was not made.
 * Thread-safe.
 */
final class LossWatch {
  /** How many documents, and the first of them by name, so that a plan and a run name the same. */
  private record Tally(long documents, String first, String detail) {
    Tally plus(Tally other) {
      Tally least = NameOrder.STANDARD.compare(first, other.first) <= 0 ? this : other;
      return new Tally(documents + other.documents, least.first, least.detail);
    }

    @Override
    public String toString() {
      return Text.count(documents, "document") + ", such as " + Names.relative(first) + detail;
    }
  }

  private final Set<String> skippedEarlier;

  /** For each field that the step removes and makes others from, those others. */
  private final SetMultimap<FieldName, FieldName> madeFromRemoved = HashMultimap.create();

  private final Map<FieldName, Tally> removedForNothing = new TreeMap<>();
  private @Nullable Tally keptOut;
  private @Nullable String strippedAfterSkip;

  /** {@code skippedEarlier} are the paths that the run's earlier steps have skipped. */
  LossWatch(Editor editor, Set<String> skippedEarlier) {
    this.skippedEarlier = skippedEarlier;
    Set<FieldName> removed = editor.removedFields();
    FieldOrigins origins = editor.createsDocuments() ? null : editor.origins();
    Objects.requireNonNullElse(origins, FieldOrigins.NONE)
        .byField()
        .forEach(
            (made, from) ->
                removed.stream()
                    .filter(
                        field ->
                            removed.stream().noneMatch(made::startsWith)
                                && from.stream().anyMatch(field::overlaps))
                    .forEach(field -> madeFromRemoved.put(field, made)));
  }

  synchronized void see(Batch batch) {
    for (Change change : batch.changes()) {
      String target = batch.keptOut().get(change.name());
      if (target != null && !change.isCopy() && takesDataAway(change)) {
        Tally one = new Tally(1, change.name(), ", whose target is " + Names.relative(target));
        keptOut = keptOut == null ? one : keptOut.plus(one);
      }
      if (!skippedEarlier.isEmpty()
          && skippedEarlier.contains(Names.relative(change.name()))
          && takesDataAway(change)) {
        strippedAfterSkip = Names.relative(change.name());
      }
      madeFromRemoved
          .asMap()
          .forEach(
              (field, made) -> {
                if (removesWithNothingMade(change, field, made)) {
                  removedForNothing.merge(field, new Tally(1, change.name(), ""), Tally::plus);
                }
              });
    }
  }

  synchronized List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    if (strippedAfterSkip != null) {
      warnings.add(
          "It deletes documents or fields that an earlier step has skipped, such as in "
              + strippedAfterSkip
              + ". Give it a `where` that tells those apart.");
    }
    if (keptOut != null) {
      warnings.add(
          "It drops data of "
              + keptOut
              + ". The target holds other data and keeps it, because of `onConflict: keep`, so what"
              + " the step takes from the source is stored nowhere.");
    }
    removedForNothing.forEach(
        (field, tally) ->
            warnings.add(
                "It removes "
                    + field
                    + " without having made anything from it in "
                    + tally
                    + ". If those values are to stay, give the `remove` an `if`."));
    return warnings;
  }

  private static boolean removesWithNothingMade(
      Change change, FieldName field, Collection<FieldName> made) {
    Map<String, Value> after = change.after();
    Value before = Fields.get(change.before(), field);
    return after != null
        && before != null
        && !before.hasNullValue()
        && Fields.get(after, field) == null
        && made.stream().allMatch(one -> Fields.get(after, one) == null);
  }

  private static boolean takesDataAway(Change change) {
    return change.movedTo() == null
        && (change.after() == null
            || change.fields().stream()
                .anyMatch(field -> field.after() == null || field.after().hasNullValue()));
  }
}
