package io.github.emberway.internal.step;

import com.google.firestore.v1.Document;
import com.google.firestore.v1.Value;
import io.github.emberway.internal.value.FieldName;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Decides what becomes of a document. It is called from many threads, and again after a conflict.
 */
public interface Editor {
  /** Which of the documents below its own a step may copy or delete along with them. */
  enum Trees {
    NONE,
    /** Those below a document that exists. */
    OF_MATCHES,
    /**
     * Also those below a missing one. The editor is then asked about that, as an absent document.
     */
    ALL
  }

  default Trees trees() {
    return Trees.NONE;
  }

  /**
   * Whether one of its documents loses nothing by only going with the tree of another one above it.
   */
  default boolean mayGoWithATree() {
    return true;
  }

  /** The full names of the other documents that {@link #edit} needs for this one. */
  default Collection<String> lookups(Document document) {
    return List.of();
  }

  /**
   * Returns the document as it should be.
   *
   * @param lookedUp holds what {@link #lookups} asked for, by name
   * @throws DocumentFailure if it cannot be migrated
   */
  EditResult edit(Document document, Map<String, Document> lookedUp);

  /** The queries whose answers it needs for this document. */
  default Collection<LookupQuery> queries(Document document) {
    return List.of();
  }

  /** For an editor that has {@link #queries}. */
  default EditResult edit(
      Document document,
      Map<String, Document> lookedUp,
      Map<LookupQuery, LookupQuery.Answer> answers) {
    return edit(document, lookedUp);
  }

  /**
   * Whether it chooses this document, and the `if` of one of these operations then leaves it out.
   * This has no side effects.
   *
   * @param operations their places in the step, from 0
   */
  default boolean passedOverBy(
      Set<Integer> operations,
      Document document,
      Map<String, Document> lookedUp,
      Map<LookupQuery, LookupQuery.Answer> answers) {
    return false;
  }

  /** Whether it may write other documents. */
  default boolean createsDocuments() {
    return false;
  }

  /** Whether it may delete documents, or move them away. */
  default boolean deletesDocuments() {
    return false;
  }

  /** Whether two documents may have one target, or a target may be among the step's documents. */
  default boolean targetsMayCollide() {
    return createsDocuments();
  }

  default OwnWrites ownWrites() {
    return OwnWrites.UNSEEN;
  }

  /** Null if it is not known. */
  default @Nullable FieldOrigins origins() {
    return null;
  }

  /** The same, with what its conditions read. Null if either is not known. */
  default @Nullable FieldOrigins originsForUndo() {
    return origins();
  }

  /** The fields that it gives a value which is made from others, as far as that is known. */
  default Set<FieldName> computedFields() {
    return Objects.requireNonNullElse(origins(), FieldOrigins.NONE).byField().keySet();
  }

  /** How it tells that it has converted this document, which it has just edited. */
  default FieldOrigins.Repetition repetition(Change change) {
    return Objects.requireNonNullElse(originsForUndo(), FieldOrigins.NONE).repetition();
  }

  /** The same for each map's entry that it has gone through, and in which this field lies. */
  default Stream<FieldOrigins.Repetition> repetitionsAround(FieldName field) {
    return Stream.empty();
  }

  /** What it derives, renames and removes, in order, where that is known. */
  default List<FieldOrigins.Flow> flows() {
    return List.of();
  }

  /**
   * Whether it may store this field's value elsewhere, other than in a copy of the whole document.
   * A field of a list's elements is named as if the list were a map.
   */
  default boolean mayCarry(FieldName field) {
    FieldOrigins origins = origins();
    return origins == null
        || origins.byField().values().stream().flatMap(Set::stream).anyMatch(field::overlaps);
  }

  /**
   * Whether it may store the elements of this list or map one by one, and so without a map's keys.
   */
  default boolean takesApart(FieldName field) {
    return false;
  }

  /** The fields that it reads of the documents that it looks up. */
  default Set<FieldName> lookedUpFields() {
    return Set.of();
  }

  /** The fields of its own documents by which it looks others up. */
  default Set<FieldName> lookupKeys() {
    return Set.of();
  }

  /** The field paths that it spells out, wherever they stand. */
  default Set<FieldName> namedFields() {
    return Set.of();
  }

  /** Those that it changes within elements, with {@link FieldOrigins#SAME_ELEMENT} on their way. */
  default Set<FieldName> namedInElements() {
    return Set.of();
  }

  /** The stored fields that it renames or derives from, where that is known. */
  default Set<FieldName> inputFields() {
    return Set.of();
  }

  /** Those that an `if`, a lookup or the path of a target reads, and that it does not change. */
  default Set<FieldName> consultedFields() {
    return Set.of();
  }

  /** The fields that it removes, where that is known. */
  default Set<FieldName> removedFields() {
    return Set.of();
  }

  /** The fields that it may change, where that is known. */
  default Set<FieldName> changedFields() {
    return Set.of();
  }

  /** For each field by which it chooses documents, samples of what that is compared with. */
  default Map<FieldName, List<Value>> comparisons() {
    return Map.of();
  }

  /**
   * The fields that it gives a fixed value, also within maps and elements, each with that value.
   */
  default Map<FieldName, Value> constants() {
    return Map.of();
  }

  /** Whether it gives this field to documents, so that it is no surprise if none has it yet. */
  default boolean fillsIn(FieldName field) {
    return !deletesDocuments() && changedFields().stream().anyMatch(field::overlaps);
  }

  /** Whether one of its expressions is known to read this variable. */
  default boolean readsVariable(String name) {
    return false;
  }

  /** The fields that its predicate reads, where that is known. */
  default Set<FieldName> testedFields() {
    return Set.of();
  }

  /**
   * What it would make of such a document. This has no side effects. Null if it would fail, or if
   * that is not known.
   */
  default @Nullable Draft wouldMake(Document document) {
    return null;
  }

  /** The same, if its lookups gave these. */
  default @Nullable Draft wouldMake(
      Document document,
      Map<String, Document> lookedUp,
      Map<LookupQuery, LookupQuery.Answer> answers) {
    return null;
  }

  /** What it has met so far that is probably a mistake. */
  default List<Doubts.Doubt> doubts() {
    return List.of();
  }

  /** Whether it only asserts. */
  default boolean onlyChecks() {
    return false;
  }

  /** Whether its code holds a counter or a collection that it may fill as it goes. */
  default boolean mayGather() {
    return false;
  }
}
