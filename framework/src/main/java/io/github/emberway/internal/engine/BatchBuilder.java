package io.github.emberway.internal.engine;

import static java.util.Objects.requireNonNull;

import com.google.firestore.v1.Document;
import com.google.firestore.v1.Write;
import io.github.emberway.internal.step.Change;
import io.github.emberway.internal.step.Counts;
import io.github.emberway.internal.step.DocumentFailure;
import io.github.emberway.internal.step.Draft;
import io.github.emberway.internal.step.Skip;
import io.github.emberway.internal.step.Verdict;
import io.github.emberway.internal.value.Diff;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.Stored;
import io.github.emberway.internal.value.Writes;
import io.github.emberway.traverse.OnConflict;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Turns one page's edits into the guarded writes of one commit. */
final class BatchBuilder {
  /** A failure that ends the step, unless the checkpoint turns out to have moved. */
  static final class Unmigratable extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /** One that another machine has met. */
    Unmigratable(String description) {
      super(description, null, false, false);
    }

    Unmigratable(Document document, DocumentFailure failure) {
      super(failure.describe(Names.relative(document.getName())), failure.getCause(), false, false);
    }
  }

  /**
   * The application wrote a document and its target between our two reads, so they cannot be
   * compared.
   */
  static final class Outdated extends RuntimeException {
    private static final long serialVersionUID = 1L;
  }

  private final StepRun run;
  private final Edits editing;
  private final List<Document> documents = new ArrayList<>();
  private final List<Change> changes = new ArrayList<>();
  private final List<Write> writes = new ArrayList<>();
  private final List<Skip> skips = new ArrayList<>();
  private final Map<String, Long> missing = new TreeMap<>();
  private final Set<String> touched = new HashSet<>();
  private int read;
  private int matched;
  private int written;

  private BatchBuilder(StepRun run, Edits editing) {
    this.run = run;
    this.editing = editing;
  }

  /**
   * Builds the batch for the first documents of a page.
   *
   * @param rejected documents whose write the server has refused, by name
   * @param maySkip how many documents this batch may skip
   */
  static Batch build(
      StepRun run,
      Edits editing,
      List<Document> page,
      Map<String, DocumentFailure> rejected,
      long maySkip) {
    List<Edits.Edit> edits = editing.of(page);
    Map<String, Document> targets;
    while ((targets = editing.targets(edits)) == null) {
      edits = edits.subList(0, edits.size() / 2);
    }
    BatchBuilder builder = new BatchBuilder(run, editing);
    int covered = 0;
    for (Edits.Edit edit : edits) {
      // The edit was made from a read that an earlier write of this batch has outdated.
      if (builder.touched.contains(edit.document().getName()) || builder.touchesTargetOf(edit)) {
        break;
      }
      builder.add(edit, targets, rejected.get(edit.document().getName()), maySkip);
      covered++;
    }
    Counts counts =
        new Counts(
            builder.read, builder.matched, builder.written, builder.skips.size(), builder.missing);
    return new Batch(
        covered, builder.documents, builder.changes, builder.writes, builder.skips, counts);
  }

  private boolean touchesTargetOf(Edits.Edit edit) {
    return !edit.copies().isEmpty()
        && edit.copies().stream().anyMatch(copy -> touched.contains(copy.name()));
  }

  private void add(
      Edits.Edit edit,
      Map<String, Document> targets,
      @Nullable DocumentFailure rejection,
      long maySkip) {
    DocumentFailure failure = edit.failure() != null ? edit.failure() : rejection;
    read += edit.seen() ? 1 : 0;
    if (edit.verdict() == null && edit.failure() == null) {
      return;
    }
    documents.add(edit.document());
    if (edit.verdict() instanceof Verdict.NoMatch noMatch) {
      if (noMatch.missingField() != null) {
        missing.merge(noMatch.missingField(), 1L, Long::sum);
      }
      return;
    }
    matched++;
    failure = failure != null ? failure : conflict(edit, targets);
    if (failure == null) {
      write(edit, (Draft) requireNonNull(edit.verdict()), targets);
    } else if (skips.size() < maySkip) {
      skips.add(failure.skip(Names.relative(edit.document().getName())));
    } else {
      throw new Unmigratable(edit.document(), failure);
    }
  }

  private @Nullable DocumentFailure conflict(Edits.Edit edit, Map<String, Document> targets) {
    for (Draft.Copy copy : edit.copies()) {
      Document target = requireNonNull(targets.get(copy.name()));
      boolean differs = !target.getFieldsMap().equals(copy.fields());
      boolean atStake =
          ((Draft) requireNonNull(edit.verdict())).deleted()
              || (differs && copy.onConflict() == OnConflict.OVERWRITE);
      String trouble = null;
      if (Writes.exists(target) && differs && copy.onConflict() == OnConflict.FAIL) {
        trouble = "holds other data, and onConflict is not `overwrite` or `keep`";
      } else if (Writes.exists(target) && atStake && editing.passesOn(target)) {
        trouble =
            "is itself to be copied or moved by this step, so one of the two could be lost; go by"
                + " way of another collection";
      }
      if (trouble != null) {
        if (editing.isOutdated(edit.document())) {
          throw new Outdated();
        }
        return new DocumentFailure(
            run.step().label(),
            "copy or move",
            "its target " + trouble,
            " (the target is " + Names.relative(copy.name()) + ")",
            null);
      }
    }
    return null;
  }

  private void write(Edits.Edit edit, Draft draft, Map<String, Document> targets) {
    int before = changes.size();
    String source = edit.document().getName();
    for (Draft.Copy copy : draft.copies()) {
      Document target = requireNonNull(targets.get(copy.name()));
      Write write =
          copy.onConflict() == OnConflict.KEEP && Writes.exists(target)
              ? null
              : Diff.between(target, copy.fields());
      if (write != null) {
        change(new Change(source, target, copy.fields(), write));
      } else if (draft.deleted()) {
        // The source may go only if the target that stands in for it is still there.
        writes.add(Writes.guarded(Writes.patch(copy.name(), Map.of()), target));
        touched.add(copy.name());
      }
      if (write != null && run.source().reaches(copy.name())) {
        writes.add(
            Writes.put(run.ledger().markerName(run.saved(), copy.name()), Stored.newFields()));
      }
    }
    if (edit.write() != null) {
      change(
          new Change(
              source, edit.document(), draft.deleted() ? null : draft.fields(), edit.write()));
    } else if (changes.size() > before) {
      // Unguarded, a copy could replace what the application has just written to both places.
      writes.add(Writes.guarded(Writes.patch(source, Map.of()), edit.document()));
      touched.add(source);
    }
    if (draft.note() != null) {
      skips.add(new Skip(Names.relative(source), draft.note(), draft.note(), false));
    }
    written += changes.size() > before ? 1 : 0;
  }

  private void change(Change change) {
    changes.add(change);
    writes.add(change.write());
    touched.add(change.before().getName());
  }
}
