package io.github.emberway.internal.engine;

import static java.util.Objects.requireNonNull;

import com.google.firestore.v1.Document;
import com.google.firestore.v1.Write;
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
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Turns one page's edits into the guarded writes of one commit. */
final class BatchBuilder {
  /** A failure that ends the step, unless the checkpoint turns out to have moved. */
  static final class Unmigratable extends RuntimeException {
    private static final long serialVersionUID = 1L;

    Unmigratable(Document document, DocumentFailure failure) {
      super(failure.describe(Names.relative(document.getName())), failure.getCause(), false, false);
    }
  }

  private final StepRun run;
  private final List<Document> documents = new ArrayList<>();
  private final List<Batch.Change> changes = new ArrayList<>();
  private final List<Write> writes = new ArrayList<>();
  private final List<Skip> skips = new ArrayList<>();
  private final Map<String, Long> missing = new TreeMap<>();
  private final Set<String> touched = new HashSet<>();
  private int read;
  private int matched;
  private int written;

  private BatchBuilder(StepRun run) {
    this.run = run;
  }

  /**
   * Builds the batch for the first documents of a page.
   *
   * @param rejected documents whose write the server has refused, by name
   * @param maySkip how many documents this batch may skip
   */
  static Batch build(
      StepRun run, List<Document> page, Map<String, DocumentFailure> rejected, long maySkip) {
    Edits editing = new Edits(run);
    List<Edits.Edit> edits = editing.of(page);
    Map<String, Document> targets;
    while ((targets = editing.fetch(targetNames(edits), edits.size() > 1)) == null) {
      edits = edits.subList(0, edits.size() / 2);
    }
    BatchBuilder builder = new BatchBuilder(run);
    int covered = 0;
    for (Edits.Edit edit : edits) {
      // The edit was made from a read that an earlier write of this batch has outdated.
      if (builder.touched.contains(edit.document().getName())
          || edit.copies().stream().anyMatch(copy -> builder.touched.contains(copy.name()))) {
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

  private static Set<String> targetNames(List<Edits.Edit> edits) {
    return edits.stream()
        .flatMap(edit -> edit.copies().stream())
        .map(Draft.Copy::name)
        .collect(Collectors.toSet());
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
      skips.add(new Skip(Names.relative(edit.document().getName()), failure.reason()));
    } else {
      throw new Unmigratable(edit.document(), failure);
    }
  }

  private @Nullable DocumentFailure conflict(Edits.Edit edit, Map<String, Document> targets) {
    for (Draft.Copy copy : edit.copies()) {
      Document target = requireNonNull(targets.get(copy.name()));
      if (copy.onConflict() == OnConflict.FAIL
          && Writes.exists(target)
          && !target.getFieldsMap().equals(copy.fields())) {
        return new DocumentFailure(
            run.step().label(),
            "copy or move",
            "its target "
                + Names.relative(copy.name())
                + " holds other data, and onConflict is not `overwrite` or `keep`",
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
        change(new Batch.Change(source, target, copy.fields(), write));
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
          new Batch.Change(
              source, edit.document(), draft.deleted() ? null : draft.fields(), edit.write()));
    }
    written += changes.size() > before ? 1 : 0;
  }

  private void change(Batch.Change change) {
    changes.add(change);
    writes.add(change.write());
    touched.add(change.before().getName());
  }
}
