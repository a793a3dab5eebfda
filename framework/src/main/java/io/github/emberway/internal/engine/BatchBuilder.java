package io.github.emberway.internal.engine;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import com.google.firestore.v1.Document;
import com.google.firestore.v1.Value;
import com.google.firestore.v1.Write;
import io.github.emberway.internal.step.Change;
import io.github.emberway.internal.step.Counts;
import io.github.emberway.internal.step.DocumentFailure;
import io.github.emberway.internal.step.Draft;
import io.github.emberway.internal.step.EditResult;
import io.github.emberway.internal.step.Skip;
import io.github.emberway.internal.value.Diff;
import io.github.emberway.internal.value.Limits;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.StorageSize;
import io.github.emberway.internal.value.StoredFields;
import io.github.emberway.internal.value.Writes;
import io.github.emberway.traverse.OnConflict;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Turns one page's edits into the guarded writes of one commit. */
public final class BatchBuilder {
  /** A failure that ends the step, unless the checkpoint turns out to have moved. */
  public static final class Unmigratable extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /** Whether the fault lies with the step, so that neither a skip nor a fixed document helps. */
    public final boolean ofTheStep;

    public Unmigratable(String description, boolean ofTheStep) {
      super(description, null, false, false);
      this.ofTheStep = ofTheStep;
    }

    Unmigratable(Document document, DocumentFailure failure) {
      super(failure.describe(Names.relative(document.getName())), failure.getCause(), false, false);
      this.ofTheStep = false;
    }
  }

  /**
   * The application wrote a document and its target between our two reads, so they cannot be
   * compared.
   */
  static final class Outdated extends RuntimeException {
    private static final long serialVersionUID = 1L;
  }

  private static final long MOST_OLD_BYTES = 1 << 20;

  private final StepRun run;
  private final PageEditor editing;
  private final List<Document> documents = new ArrayList<>();
  private final List<Change> changes = new ArrayList<>();
  private final List<Draft.Copy> copies = new ArrayList<>();
  private final ListMultimap<String, Draft.Copy> arrived = ArrayListMultimap.create();
  private final List<Document> standing = new ArrayList<>();
  private final List<Write> writes = new ArrayList<>();
  private final List<Skip> skips = new ArrayList<>();
  private final Map<String, EditResult.NoMatch> unmatched = new HashMap<>();
  private final Map<String, String> keptOut = new HashMap<>();
  private final Map<String, Long> missing = new TreeMap<>();
  private final Set<String> touched = new HashSet<>();
  private int read;
  private int matched;
  private int written;
  private long oldBytes;

  private BatchBuilder(StepRun run, PageEditor editing) {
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
      PageEditor editing,
      List<Document> page,
      Map<String, DocumentFailure> rejected,
      long maySkip) {
    Targets targets = editing.withTargets(page);
    BatchBuilder builder = new BatchBuilder(run, editing);
    targets.refuseRunningTotal();
    int covered = 0;
    long bytes = 0;
    for (Edit edit : targets.edits()) {
      // The edit was made from a read that an earlier write of this batch has outdated.
      if (builder.touched.contains(edit.document().getName())
          || builder.touchesTargetOf(edit)
          || builder.oldBytes > MOST_OLD_BYTES) {
        break;
      }
      bytes += storageSize(edit, targets);
      if (bytes > Limits.SAFE_COMMIT_BYTES && builder.written > 0) {
        break;
      }
      builder.add(edit, targets, rejected.get(edit.document().getName()), maySkip);
      covered++;
    }
    Counts counts =
        new Counts(
            builder.read, builder.matched, builder.written, builder.skips.size(), builder.missing);
    return new Batch(
        covered,
        builder.documents,
        builder.changes,
        builder.copies,
        builder.arrived,
        builder.standing,
        editing.lookedUp(),
        editing.answers(),
        builder.writes,
        builder.skips,
        builder.unmatched,
        builder.keptOut,
        counts);
  }

  /**
   * As far as the fields that were read show it. A commit that is too big all the same is halved.
   */
  private static long storageSize(Edit edit, Targets targets) {
    if (!(edit.verdict() instanceof Draft draft)) {
      return 0;
    }
    long bytes = 0;
    for (Draft.Copy copy : draft.copies()) {
      bytes +=
          StorageSize.ofWrite(
              Writes.put(copy.name(), copy.fields()),
              targets.of(copy),
              copy.fields(),
              field -> false);
    }
    Write write = edit.write();
    return write == null
        ? bytes
        : bytes
            + StorageSize.ofWrite(
                write, edit.document(), draft.deleted() ? null : draft.fields(), field -> false);
  }

  private void keepOldValue(
      Document before, @Nullable Map<String, Value> after, Targets targets, boolean asTarget) {
    if (editing.oldValues().covers(before.getName())) {
      touched.add(before.getName());
      writes.addAll(editing.oldValues().mark(before, after));
      OldValues.keep(before, targets.oldEntry(before.getName()), asTarget)
          .forEach(
              write -> {
                writes.add(write);
                oldBytes += write.getSerializedSize();
              });
    }
  }

  private boolean touchesTargetOf(Edit edit) {
    return !edit.copies().isEmpty()
        && edit.copies().stream().anyMatch(copy -> touched.contains(copy.name()));
  }

  private void add(Edit edit, Targets targets, @Nullable DocumentFailure rejection, long maySkip) {
    DocumentFailure failure = edit.failure() != null ? edit.failure() : rejection;
    read += edit.seen() ? 1 : 0;
    if (edit.verdict() == null && edit.failure() == null) {
      return;
    }
    documents.add(edit.document());
    if (edit.verdict() instanceof EditResult.NoMatch noMatch) {
      unmatched.put(edit.document().getName(), noMatch);
      if (noMatch.missingField() != null) {
        missing.merge(noMatch.missingField(), 1L, Long::sum);
      }
      return;
    }
    matched++;
    failure = failure != null ? failure : targets.conflict(edit);
    if (failure == null) {
      write(edit, (Draft) requireNonNull(edit.verdict()), targets);
    } else if (skips.size() < maySkip) {
      skips.add(failure.skip(Names.relative(edit.document().getName())));
    } else {
      throw new Unmigratable(edit.document(), failure);
    }
  }

  private void write(Edit edit, Draft draft, Targets targets) {
    int before = changes.size();
    String source = edit.document().getName();
    String movedTo = null;
    for (Draft.Copy copy : draft.copies()) {
      Document target = targets.of(copy);
      boolean stays = copy.onConflict() == OnConflict.KEEP && Writes.exists(target);
      Write write = stays ? null : Diff.between(target, copy.fields());
      copies.add(copy);
      boolean made = copy.kind() == Draft.Copy.Kind.WRITTEN;
      boolean arrives = !stays || target.getFieldsMap().equals(copy.fields());
      if (arrives) {
        arrived.put(source, copy);
      } else {
        keptOut.put(source, copy.name());
      }
      if (!made) {
        movedTo = draft.deleted() && arrives ? copy.name() : null;
      }
      if (!stays) {
        keepOldValue(target, copy.fields(), targets, true);
      }
      if (write != null) {
        change(new Change(edit.document(), target, copy.fields(), write, null));
      } else if (draft.deleted() || (made && edit.write() != null)) {
        // The source's data may go only if the target that stands in for it is still there.
        writes.add(Writes.guarded(Writes.patch(copy.name(), Map.of()), target));
        touched.add(copy.name());
      }
      if (write == null) {
        standing.add(target);
      } else if (run.source().reaches(copy.name())) {
        writes.add(
            Writes.put(
                run.progressStore().markerName(run.saved(), copy.name()),
                StoredFields.newFields()));
      }
    }
    if (edit.write() != null) {
      keepOldValue(edit.document(), draft.deleted() ? null : draft.fields(), targets, false);
      change(
          new Change(
              edit.document(),
              edit.document(),
              draft.deleted() ? null : draft.fields(),
              edit.write(),
              movedTo));
    } else if (changes.size() > before && Writes.exists(edit.document())) {
      // Unguarded, a copy could replace what the application has just written to both places.
      writes.add(Writes.guarded(Writes.patch(source, Map.of()), edit.document()));
      touched.add(source);
    }
    draft.missing().forEach(field -> missing.merge(field, 1L, Long::sum));
    if (draft.bookkeeping() != null) {
      writes.add(draft.bookkeeping());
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
