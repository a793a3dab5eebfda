package io.github.emberway.internal.warning;

import com.google.common.base.Suppliers;
import com.google.common.hash.BloomFilter;
import com.google.common.hash.Funnels;
import com.google.firestore.v1.Document;
import io.github.emberway.internal.engine.Batch;
import io.github.emberway.internal.engine.BatchHooks;
import io.github.emberway.internal.step.Change;
import io.github.emberway.internal.step.Selection;
import io.github.emberway.internal.step.Step;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Fields;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.QueryRules;
import io.github.emberway.traverse.OnConflict;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Notes what a step's batches show at no extra read, in bounded memory. Thread-safe. */
public final class StepWatch implements BatchHooks {
  private static final int MOST_DELETED = 2_000;
  private static final int MOST_TARGETS = 1_000_000;
  private static final double FALSE_ALARM = 1e-10;

  private final List<FieldName> nestedFields;
  private final Map<FieldName, FieldName> listsOnTheWay = new ConcurrentHashMap<>();
  private final NavigableSet<String> deleted = new TreeSet<>(Names.ORDER);
  private final Supplier<BloomFilter<CharSequence>> targets =
      Suppliers.memoize(
          () -> BloomFilter.create(Funnels.unencodedCharsFunnel(), MOST_TARGETS, FALSE_ALARM));
  private final boolean watchesTargets;
  private int targetsSeen;
  private @Nullable String sharedTarget;
  private volatile boolean admittedAny;

  public StepWatch(Step step) {
    Set<FieldName> named = new TreeSet<>(step.editor().namedFields());
    if (step.selection() instanceof Selection.Matching matching) {
      named.addAll(new QueryRules(matching.query().getStructuredQuery()).fields());
    }
    this.nestedFields = named.stream().filter(field -> field.segments().size() > 1).toList();
    this.watchesTargets = step.editor().targetsMayCollide();
  }

  @Override
  public void counted(Batch batch) {
    if (!batch.documents().isEmpty()) {
      admittedAny = true;
    }
    lookForLists(batch.documents());
    synchronized (this) {
      for (Change change : batch.changes()) {
        if (change.after() == null
            && (deleted.size() < MOST_DELETED
                || Names.ORDER.compare(change.name(), deleted.last()) < 0)) {
          deleted.add(change.name());
        }
        if (deleted.size() > MOST_DELETED) {
          deleted.pollLast();
        }
      }
      batch.copies().stream()
          .filter(copy -> watchesTargets && copy.onConflict() != OnConflict.FAIL)
          .forEach(copy -> noteTarget(copy.name()));
    }
  }

  void lookForLists(List<Document> documents) {
    for (FieldName field : nestedFields) {
      for (int length = 1;
          length < field.segments().size() && !listsOnTheWay.containsKey(field);
          length++) {
        FieldName prefix = field.prefix(length);
        if (documents.stream()
            .map(document -> Fields.get(document.getFieldsMap(), prefix))
            .anyMatch(value -> value != null && value.hasArrayValue())) {
          listsOnTheWay.put(field, prefix);
        }
      }
    }
  }

  /** For each field path that has run into a list, the path of that list. */
  Map<FieldName, FieldName> listsOnTheWay() {
    return new TreeMap<>(listsOnTheWay);
  }

  boolean admittedAny() {
    return admittedAny;
  }

  /** The first of the full names of the documents that it has deleted, in order. */
  synchronized List<String> deleted() {
    return List.copyOf(deleted);
  }

  /** One that several documents were sent to, under `keep` or `overwrite`. */
  synchronized Optional<String> sharedTarget() {
    return Optional.ofNullable(sharedTarget);
  }

  private void noteTarget(String name) {
    if (sharedTarget == null && targets.get().mightContain(name)) {
      sharedTarget = name;
    } else if (sharedTarget == null && targetsSeen++ < MOST_TARGETS) {
      targets.get().put(name);
    }
  }
}
