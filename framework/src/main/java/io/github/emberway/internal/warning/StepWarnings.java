package io.github.emberway.internal.warning;

import com.google.firestore.v1.Document;
import com.google.firestore.v1.RunQueryRequest;
import com.google.firestore.v1.StructuredQuery;
import com.google.firestore.v1.StructuredQuery.Direction;
import io.github.emberway.internal.rpc.Queries;
import io.github.emberway.internal.scan.NameOrderQueries;
import io.github.emberway.internal.step.Counts;
import io.github.emberway.internal.step.Doubts;
import io.github.emberway.internal.step.Editor;
import io.github.emberway.internal.step.Selection;
import io.github.emberway.internal.step.Step;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.QueryRules;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** What to tell the user about a step that has finished. Each is a sentence about "it". */
public record StepWarnings(
    Step step, Counts counts, Instant began, StepWatch watch, WarningReads probe) {
  private static final int PROBED = 5;

  /**
   * {@code unfiltered} asks for the documents where the step looks, and is empty for named ones.
   */
  public List<String> atItsEnd(List<RunQueryRequest> unfiltered) {
    List<String> warnings = new ArrayList<>();
    boolean idle = counts.written() == 0 && counts.skipped() == 0;
    if (idle && step.selection() instanceof Selection.Matching selection) {
      Optional<List<Document>> first =
          watch.admittedAny() ? Optional.empty() : probe.first(PROBED, unfiltered.get(0));
      first.ifPresent(watch.fields()::see);
      if (counts.matched() == 0) {
        warnings.addAll(
            noMatch(selection, first.filter(found -> isEmpty(selection, found)).isPresent()));
      }
    }
    if (idle && counts.matched() == 0 && step.selection() instanceof Selection.Named named) {
      warnings.add(
          counts.read() > 0
              ? "It matches no document."
              : "It matches no document, because " + named.describe() + " does not exist.");
    }
    if (counts.matched() == 0 && step.selection() instanceof Selection.Rows rows) {
      warnings.add(
          counts.read() > 0
              ? "It matches no row."
              : "It does nothing, because " + rows.file() + " has no rows.");
    }
    if (idle && counts.matched() > 0 && !step.editor().onlyChecks()) {
      warnings.add(
          "It changes nothing in the "
              + Text.count(counts.matched(), "document")
              + " that it matches.");
    }
    warnings.addAll(watch.fields().warnings(watch.sawAll(counts)));
    step.editor().doubts().stream()
        .filter(doubt -> doubt.certain() || counts.matched() == 0 || watch.sawAll(counts))
        .filter(doubt -> !watch.fields().foundAnotherType(doubt.place().fields()))
        .forEach(doubt -> warnings.add(doubt.sentence()));
    warnings.addAll(
        watch.lookups().warnings(step.selection(), counts.matched() == 0 || watch.sawAll(counts)));
    watch.targetPaths().aboutMergedTrees().ifPresent(warnings::add);
    warnings.addAll(aboutWhatItWrote(watch));
    return warnings;
  }

  /** For a step that has stopped. The run that resumes it will not meet the same documents. */
  public static List<String> atAStop(Step step, StepWatch watch) {
    List<String> warnings = new ArrayList<>(soFar(step, watch));
    warnings.addAll(watch.lookups().aboutWhatTheyMet(step.selection()));
    return warnings;
  }

  /** Those that take no read, and that no later document can refute. */
  public static List<String> soFar(Step step, StepWatch watch) {
    List<String> warnings = new ArrayList<>(watch.fields().warnings(false));
    step.editor().doubts().stream()
        .filter(Doubts.Doubt::certain)
        .filter(doubt -> !watch.fields().foundAnotherType(doubt.place().fields()))
        .forEach(doubt -> warnings.add(doubt.sentence()));
    warnings.addAll(aboutWhatItWrote(watch));
    return warnings;
  }

  private static List<String> aboutWhatItWrote(StepWatch watch) {
    List<String> warnings = new ArrayList<>(watch.sequel().warnings());
    warnings.addAll(watch.aboutTheQuery());
    warnings.addAll(watch.aboutFallbacks());
    warnings.addAll(watch.wraps().warnings());
    warnings.addAll(watch.newDocuments().warnings(watch.fields()::mixesTypesIn));
    warnings.addAll(watch.targets().warnings());
    warnings.addAll(watch.targetPaths().warnings());
    return warnings;
  }

  /** Asked when the whole migration has ended, since a later step may see to what this one left. */
  public Optional<String> atTheMigrationsEnd() {
    List<String> deleted = watch.deleted();
    Optional<String> found =
        deleted.isEmpty() ? Optional.empty() : subcollections(probe).below(deleted);
    boolean hasAQuery =
        step.selection() instanceof Selection.Matching matching
            && matching.query().getStructuredQuery().hasWhere();
    // A `where` on the id alone reads as if it took a tree whose root is missing, and does not.
    boolean meansWholeTrees =
        step.editor().trees() == Editor.Trees.OF_MATCHES
            && !hasAQuery
            && step.editor().testedFields().isEmpty();
    boolean tookSome = (hasAQuery || counts.matched() < counts.read()) && !meansWholeTrees;
    if (found.isPresent() || (!deleted.isEmpty() && watch.sawAll(counts) && tookSome)) {
      return found;
    }
    // The watch does not know the trees that an earlier run has moved within the collection.
    boolean mayMeetItsOwn =
        step.editor().trees() != Editor.Trees.NONE
            && step.editor().createsDocuments()
            && !watch.sawAll(counts);
    // The parent may have been missing from the start, or deleted by another machine or an earlier
    // run.
    return (counts.written() > 0
            && step.editor().deletesDocuments()
            && step.selection() instanceof Selection.Matching selection
            && selection.isOneCollection())
        ? subcollections(mayMeetItsOwn ? probe.unchangedSince(began) : probe)
            .belowMissing(selection.query().getParent() + "/" + selection.collectionId())
        : Optional.empty();
  }

  private SubcollectionWarning subcollections(WarningReads reads) {
    return new SubcollectionWarning(
        reads,
        step.editor().trees() != Editor.Trees.NONE || step.selection() instanceof Selection.InParts,
        watch::hasMade);
  }

  /** Where a `*` path's first documents lie at other depths, only an unfiltered walk can tell. */
  private static boolean isEmpty(Selection.Matching selection, List<Document> first) {
    return first.stream().noneMatch(document -> selection.reaches(document.getName()))
        && (first.size() < PROBED || !selection.query().getStructuredQuery().hasWhere());
  }

  private List<String> noMatch(Selection.Matching selection, boolean empty) {
    if (empty) {
      return List.of(
          "It matches no document, because "
              + selection.describe()
              + " is empty."
              + MisspeltCollectionWarning.advice(selection, probe));
    }
    List<String> warnings =
        new ArrayList<>(List.of("It matches no document in " + selection.describe() + "."));
    RunQueryRequest unfiltered =
        Queries.edit(
            NameOrderQueries.byName(selection.query()), StructuredQuery.Builder::clearWhere);
    for (FieldName field : new QueryRules(selection.query().getStructuredQuery()).fields()) {
      probe
          .first(
              1,
              Queries.edit(
                  unfiltered,
                  query -> query.addOrderBy(QueryRules.orderBy(field, Direction.ASCENDING))))
          .filter(List::isEmpty)
          .ifPresent(
              none ->
                  warnings.add(
                      "Its query tests " + field + ", which no document has. Is it misspelt?"));
    }
    return warnings;
  }
}
