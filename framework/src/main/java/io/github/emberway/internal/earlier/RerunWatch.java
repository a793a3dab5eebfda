package io.github.emberway.internal.earlier;

import com.google.firestore.v1.Document;
import com.google.firestore.v1.Value;
import io.github.emberway.internal.engine.Batch;
import io.github.emberway.internal.engine.BatchHooks;
import io.github.emberway.internal.progress.PathHashes;
import io.github.emberway.internal.step.Change;
import io.github.emberway.internal.step.Editor;
import io.github.emberway.internal.step.FieldOrigins;
import io.github.emberway.internal.step.Step;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.value.FieldChange;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.Values;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * For one step of a migration that runs again after an undo or a restart: notices where it replaces
 * or computes a value in a document that was written while the earlier run was in force.
 * Thread-safe.
 */
final class RerunWatch implements BatchHooks {
  private static final int MOST_SHOWN = 5;

  private final UndoneDocuments.OfAStep documents;
  private final PathHashes doubted = new PathHashes();
  private final Editor editor;
  private final NavigableSet<String> examples = new TreeSet<>();
  private long count;
  private boolean hasMore;

  RerunWatch(UndoneDocuments documents, Step step) {
    this.documents = documents.of(step.fingerprint());
    this.editor = step.editor();
  }

  @Override
  public void counted(Batch batch) {
    for (Change change : documents.mayBeAny() ? batch.changes() : List.<Change>of()) {
      Map<String, Value> after = change.after();
      if (after == null) {
        continue;
      }
      boolean isOne = documents.has(change.before());
      if (isOne || (change.isCopy() && documents.has(change.cause()))) {
        documents.follow(change);
        Document from = isOne ? change.before() : change.cause();
        Stream<FieldName> fields =
            documents.areOnlyRestarted()
                ? convertedAgain(change)
                : atRisk(from.getFieldsMap(), after);
        note(change, from, fields.toList());
      } else if (documents.wasDeleted(change.before())) {
        note(change, change.before(), change.fields().stream().map(FieldChange::name).toList());
      } else {
        note(change, change.before(), replacedUnseen(change).toList());
      }
    }
  }

  /** The documents that it warns of. */
  PathHashes doubted() {
    return doubted;
  }

  synchronized Optional<String> warning() {
    if (count == 0) {
      return Optional.empty();
    }
    String some = Text.count(count, "document");
    String shown = String.join(", ", examples) + (hasMore ? " and more" : "");
    return Optional.of(
        (documents.areOnlyRestarted()
                ? "It computes a value from itself in "
                    + some
                    + " that the run before the restart may have converted: "
                    + shown
                    + ". Such a value is converted twice."
                : "It replaces or computes a value in "
                    + some
                    + " written between an earlier run of this migration and its undo: "
                    + shown
                    + ". A value that was in the new shape already is then converted twice or"
                    + " overwritten, and a document that was deleted comes back.")
            + " Leave such documents out with a condition.");
  }

  /** To replace what the first run has made from other fields is what a restart is for. */
  private Stream<FieldName> convertedAgain(Change change) {
    List<FieldName> marked = editor.repetition(change).marked();
    return change.fields().stream()
        .filter(field -> field.before() != null && field.after() != null)
        .map(FieldChange::name)
        .filter(field -> marked.stream().anyMatch(field::overlaps))
        .map(FieldName::top);
  }

  /** Not what is only removed or renamed, or added as a constant. Keys of maps can be data. */
  private Stream<FieldName> atRisk(Map<String, Value> before, Map<String, Value> after) {
    return FieldChange.between(before, after).stream()
        .filter(
            field ->
                field.after() != null
                    && (field.before() != null
                        || (isComputed(field.name())
                            && !Values.holds(Values.map(before), field.after()))))
        .map(field -> field.name().top());
  }

  private Stream<FieldName> replacedUnseen(Change change) {
    return change.fields().stream()
        .filter(field -> field.before() != null && field.after() != null)
        .map(FieldChange::name)
        .filter(field -> documents.hasHidden(change.before(), field))
        .map(FieldName::top);
  }

  private boolean isComputed(FieldName field) {
    FieldOrigins origins = editor.origins();
    return origins == null
        ? editor.computedFields().stream().anyMatch(field::overlaps)
        : !origins.of(field).isEmpty();
  }

  private synchronized void note(Change change, Document from, List<FieldName> fields) {
    if (!fields.isEmpty()) {
      count++;
      doubted.add(Names.relative(from.getName()));
    }
    for (FieldName field : fields) {
      examples.add(field + " of " + Names.relative(change.name()));
      if (examples.size() > MOST_SHOWN) {
        examples.pollLast();
        hasMore = true;
      }
    }
  }
}
