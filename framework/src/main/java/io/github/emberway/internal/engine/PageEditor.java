package io.github.emberway.internal.engine;

import static java.util.Objects.requireNonNull;

import com.google.firestore.v1.Document;
import com.google.firestore.v1.Write;
import com.google.protobuf.ByteString;
import io.github.emberway.internal.step.DocumentFailure;
import io.github.emberway.internal.step.Draft;
import io.github.emberway.internal.step.EditResult;
import io.github.emberway.internal.step.Editor;
import io.github.emberway.internal.step.LookupQuery;
import io.github.emberway.internal.step.TreeDecision;
import io.github.emberway.internal.value.Diff;
import io.github.emberway.internal.value.InvalidDataException;
import io.github.emberway.internal.value.Limits;
import io.github.emberway.internal.value.Writes;
import io.github.emberway.traverse.OnConflict;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Runs a step's editor over a page, with the lookups that it needs. */
final class PageEditor {
  /** Well under the 4 MiB that the emulator takes, with room for one more large document. */
  private static final long COMMIT_BYTES = 1 << 20;

  private final StepRun run;
  private final Editor editor;
  private final TreePage trees;
  private final DocumentFinder source;
  private final OldValues oldValues;
  private final Map<String, Document> allLookedUp = new HashMap<>();
  private final Map<LookupQuery, LookupQuery.Answer> answers = new HashMap<>();
  private final ByteString transaction;

  /** {@code transaction} locks the targets of copies, and is empty for none. */
  PageEditor(StepRun run, Editor editor, TreePage trees, ByteString transaction) {
    this.trees = trees;
    this.run = run;
    this.editor = editor;
    this.transaction = transaction;
    this.source = run.source();
    this.oldValues = new OldValues(run, editor);
  }

  /** Edits the first documents of the page, and reads what they write to. */
  Targets withTargets(List<Document> page) {
    List<Edit> edits = of(page);
    Targets targets;
    while ((targets = targets(edits)) == null) {
      edits = edits.subList(0, edits.size() / 2);
    }
    return targets;
  }

  /** Edits the first documents of the page: as many as fit one commit, and at least one. */
  List<Edit> of(List<Document> page) {
    Set<String> ownOutput = ownOutput(page);
    BitSet visible = new BitSet();
    BitSet admitted = new BitSet();
    Set<String> wanted = new HashSet<>();
    Map<Integer, Collection<LookupQuery>> queries = new LinkedHashMap<>();
    for (int i = 0; i < page.size(); i++) {
      Document document = page.get(i);
      if (trees.fails(document)
          || (source.sees(document)
              && !trees.hides(document)
              && !ownOutput.contains(document.getName()))) {
        visible.set(i);
        if (trees.fails(document) || trees.isBelow(document)) {
          admitted.set(i);
        } else if (source.admits(document)) {
          admitted.set(i);
          wanted.addAll(editor.lookups(document));
          Collection<LookupQuery> asked = editor.queries(document);
          if (!asked.isEmpty()) {
            queries.put(i, asked);
          }
        }
      }
    }
    Map<String, Document> lookedUp = oldValues.lookUp(wanted, page.size() > 1);
    if (lookedUp == null) {
      return of(page.subList(0, page.size() / 2));
    }
    lookedUp.forEach(allLookedUp::putIfAbsent);
    ask(queries.values());
    List<Edit> edits = new ArrayList<>();
    long bytes = 0;
    // Or a batch that fans out would burst through the ramp and the cap.
    int furtherWrites = run.turns().limiter().limit(run.step().tuning().batchSize());
    for (Document document : page) {
      if (!answers.keySet().containsAll(queries.getOrDefault(edits.size(), List.of()))) {
        break;
      }
      Edit edit =
          admitted.get(edits.size())
              ? edit(document, lookedUp)
              : new Edit(document, visible.get(edits.size()), null, null, null);
      bytes +=
          edit.bytes()
              + (run.keepsJournal() && edit.write() != null ? document.getSerializedSize() : 0)
              + (oldValues.covers(document.getName()) ? document.getSerializedSize() : 0);
      furtherWrites -= Math.max(0, edit.copies().size() - 1);
      if ((bytes > COMMIT_BYTES || furtherWrites < 0) && !edits.isEmpty()) {
        break;
      }
      edits.add(edit);
      if (edit.failure() != null && !run.step().onError().skip()) {
        break;
      }
    }
    return edits;
  }

  /**
   * The documents that these edits copy to, and the entries for the old values of what they write.
   * Null if those are too large to hold at once.
   */
  private @Nullable Targets targets(List<Edit> edits) {
    Set<String> names = new HashSet<>();
    for (Edit edit : edits) {
      String name = edit.document().getName();
      if (edit.write() != null
          && (oldValues.mayBeOwn(edit.document()) || oldValues.isTarget(name))) {
        names.add(oldValues.entryName(name));
      }
      for (Draft.Copy copy : edit.copies()) {
        names.add(copy.name());
        if (oldValues.covers(copy.name())) {
          names.add(oldValues.entryName(copy.name()));
        }
      }
    }
    Map<String, Document> found = run.fetch(names, edits.size() > 1, transaction);
    return found == null ? null : new Targets(run, this, edits, found);
  }

  /** Whether a lookup has seen another version of this document. */
  boolean lookedUpAnother(Document document) {
    Document seen = allLookedUp.get(document.getName());
    return seen != null && !seen.getUpdateTime().equals(document.getUpdateTime());
  }

  Collection<Document> lookedUp() {
    return allLookedUp.values();
  }

  Map<LookupQuery, LookupQuery.Answer> answers() {
    return answers;
  }

  OldValues oldValues() {
    return oldValues;
  }

  /** Whether what this edit sends to a target may rest on what a lookup found there. */
  boolean addsTo(Edit edit, Draft.Copy copy) {
    return oldValues.isTarget(copy.name())
        && (copy.onConflict() == OnConflict.OVERWRITE
            || (copy.onConflict() == OnConflict.FAIL && editor.ownWrites().readsFields()))
        && copy.kind() != Draft.Copy.Kind.IN_TREE
        && (editor.lookups(edit.document()).contains(copy.name())
            || editor.queries(edit.document()).stream()
                .flatMap(query -> requireNonNull(answers.get(query)).documents().stream())
                .anyMatch(found -> found.getName().equals(copy.name())));
  }

  /** What the step would itself do to this document, if it has it yet to do. */
  Optional<Edit> editOf(Document document) {
    return source.reaches(document.getName()) && run.step().selection().reaches(document.getName())
        ? Optional.of(of(List.of(document)).get(0)).filter(edit -> edit.verdict() instanceof Draft)
        : Optional.empty();
  }

  /** Whether this document lies in a tree that the step may have yet to take. */
  boolean goesWithATree(Document document) {
    String root =
        editor.trees() == Editor.Trees.NONE
            ? null
            : run.step().selection().rootOf(document.getName());
    if (root == null
        || root.equals(document.getName())
        || !ownOutput(List.of(document)).isEmpty()) {
      return false;
    }
    Edit edit =
        new PageEditor(run, editor, TreePage.NONE, ByteString.EMPTY)
            .of(run.rpc().get(root).documents())
            .get(0);
    return edit.seen()
        ? TreeDecision.of(root, edit.verdict()).takesTree()
        : editor.trees() == Editor.Trees.ALL;
  }

  boolean isOutdated(Document document) {
    return !source.isOfRows()
        && !run.rpc()
            .get(List.of(document.getName()), Set.of(), transaction, Long.MAX_VALUE)
            .last()
            .getUpdateTime()
            .equals(document.getUpdateTime());
  }

  /** Equal queries are sent once. Those of the first document are always answered. */
  private void ask(Collection<Collection<LookupQuery>> byDocument) {
    List<LookupQuery> open =
        byDocument.stream()
            .flatMap(Collection::stream)
            .distinct()
            .filter(query -> !answers.containsKey(query))
            .toList();
    if (!open.isEmpty()) {
      answers.putAll(run.queries().answer(open, Set.copyOf(byDocument.iterator().next())));
      answers
          .values()
          .forEach(
              answer ->
                  answer.documents().forEach(one -> allLookedUp.putIfAbsent(one.getName(), one)));
    }
  }

  private Edit edit(Document document, Map<String, Document> lookedUp) {
    try {
      return DocumentFailure.blame(
          run.step().label(),
          () -> "write",
          () -> {
            if (trees.isBelow(document)
                && !editor.mayGoWithATree()
                && run.step().selection().reaches(document.getName())) {
              throw TreeJudge.nested(run.step());
            }
            EditResult verdict = trees.edit(document, () -> ownEdit(document, lookedUp));
            return new Edit(
                document,
                true,
                verdict,
                verdict instanceof Draft draft ? write(draft) : null,
                null);
          });
    } catch (DocumentFailure failure) {
      return new Edit(document, true, null, null, failure);
    }
  }

  private EditResult ownEdit(Document document, Map<String, Document> lookedUp) {
    if (!oldValues.areComplete() && !lookedUp.keySet().containsAll(editor.lookups(document))) {
      throw new DocumentFailure(
          run.step().label(),
          "migrate",
          "its lookup names a document that this step may have changed already. The step began"
              + " with other lookups, or under release 0.1.0, so the old value was not kept."
              + " Take that lookup out, or start the migration over",
          "",
          null);
    }
    return run.withoutRepeatedRows(editor.edit(document, lookedUp, answers));
  }

  private @Nullable Write write(Draft draft) {
    Document read = draft.read();
    for (Draft.Copy copy : draft.copies()) {
      if (source.isHistory(copy.name())) {
        throw new InvalidDataException("its target lies in the history collection");
      }
      Limits.checkDocument(copy.name(), copy.fields());
    }
    if (source.isOfRows()) {
      return null;
    }
    if (draft.deleted()) {
      return Writes.exists(read) ? Writes.guarded(Writes.delete(read.getName()), read) : null;
    }
    Write write = Diff.between(read, draft.fields());
    if (write != null) {
      Limits.checkDocument(read.getName(), write.getUpdate().getFieldsMap());
    }
    return write;
  }

  /** Only a document written since the step began can be its own, so only those are looked up. */
  private Set<String> ownOutput(List<Document> page) {
    if (!editor.createsDocuments()) {
      return Set.of();
    }
    Map<String, String> byMarker = new HashMap<>();
    page.stream()
        .filter(run::isWrittenSinceStart)
        .forEach(
            document ->
                byMarker.put(
                    run.progressStore().markerName(run.saved(), document.getName()),
                    document.getName()));
    return requireNonNull(run.fetch(byMarker.keySet(), false, ByteString.EMPTY)).values().stream()
        .filter(Writes::exists)
        .map(marker -> requireNonNull(byMarker.get(marker.getName())))
        .collect(Collectors.toSet());
  }
}
