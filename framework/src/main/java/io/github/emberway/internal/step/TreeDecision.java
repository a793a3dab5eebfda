package io.github.emberway.internal.step;

import com.google.common.collect.Lists;
import com.google.firestore.v1.Document;
import io.github.emberway.internal.value.Digest;
import io.github.emberway.internal.value.InvalidDataException;
import io.github.emberway.internal.value.Limits;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.Values;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a step's edit of one document means for those below it.
 *
 * @param root that document's full name
 * @param copies where it is copied with its tree
 * @param failure why the documents below cannot be migrated, or null
 * @param takesOnlyOld whether documents that were created since the step began stay where they are
 */
public record TreeDecision(
    String root,
    List<Draft.Copy> copies,
    boolean deletes,
    @Nullable DocumentFailure failure,
    boolean takesOnlyOld) {
  /** {@code verdict} is null if the step's query does not admit the document. */
  public static TreeDecision of(String root, @Nullable EditResult verdict) {
    return verdict instanceof Draft draft
        ? new TreeDecision(
            root,
            draft.copies().stream()
                .filter(copy -> copy.kind() == Draft.Copy.Kind.WITH_TREE)
                .toList(),
            draft.fate() == Draft.Fate.DELETED_WITH_TREE,
            null,
            false)
        : new TreeDecision(root, List.of(), false, null, false);
  }

  public static TreeDecision failing(String root, DocumentFailure failure) {
    return new TreeDecision(root, List.of(), false, failure, false);
  }

  public TreeDecision onlyForOldDocuments() {
    return new TreeDecision(root, copies, deletes, failure, true);
  }

  public boolean takesTree() {
    return deletes || !copies.isEmpty() || failure != null;
  }

  /** Equal where the documents go to the same places. */
  public String digest() {
    return Digest.of(
        Values.array(
            List.of(
                Values.strings(Lists.transform(copies, copy -> Names.relative(copy.name()))),
                Values.of(deletes))));
  }

  /** The edit of a document below the root. Throws {@link InvalidDataException} or its failure. */
  public Draft applyTo(Document below) {
    if (failure != null) {
      throw failure;
    }
    Draft draft = Draft.of(below);
    for (Draft.Copy copy : copies) {
      String target = copy.name() + below.getName().substring(root.length());
      Limits.checkPath(Names.relative(target));
      if (target.equals(root) || Names.isUnder(target, root)) {
        throw new InvalidDataException(
            "its target lies in its own tree, and a tree cannot go into itself");
      }
      draft =
          draft.copyTo(
              new Draft.Copy(
                  target,
                  draft.fields(),
                  copy.onConflict(),
                  Draft.Copy.Kind.IN_TREE,
                  copy.madeBy()));
    }
    return deletes ? draft.delete() : draft;
  }
}
