package io.github.emberway.internal.planreport;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What one step would do. The names of the components, here and below, are the keys of the JSON.
 *
 * @param number 0 for what a Java migration does through the plain client
 * @param otherShapes documents whose shape of change is not among those listed
 * @param error why the real run would stop at this step, or null
 * @param indexes what a step about indexes would do; null for any other step
 * @param yaml the step as its file has it, or null
 * @param losses what it deletes or drops, in sentences
 */
public record StepEffect(
    int number,
    String label,
    String operation,
    String source,
    Documents documents,
    List<Field> fields,
    List<Shape> shapes,
    long otherShapes,
    List<Failure> failures,
    Bill billed,
    long rampSeconds,
    List<String> warnings,
    @Nullable String error,
    @Nullable List<IndexEffect> indexes,
    @Nullable String yaml,
    List<Unchanged> unchanged,
    List<String> losses) {
  public StepEffect with(@Nullable String text, List<String> firstWarnings) {
    return new StepEffect(
        number,
        label,
        operation,
        source,
        documents,
        fields,
        shapes,
        otherShapes,
        failures,
        billed,
        rampSeconds,
        Stream.concat(firstWarnings.stream(), warnings.stream()).toList(),
        error,
        indexes,
        text,
        unchanged,
        losses);
  }

  /** Documents that the step reads and leaves as they are, for one reason. */
  public record Unchanged(String reason, long documents, List<Sample> examples) {}

  /**
   * One change to the indexes.
   *
   * @param action "create", "drop" or "override"
   * @param expiredDocuments how many documents a new TTL policy would delete at once, or null
   */
  public record IndexEffect(
      String action, String collectionGroup, String description, @Nullable Long expiredDocuments) {}

  Stream<IndexEffect> indexChanges() {
    return indexes == null ? Stream.empty() : indexes.stream();
  }

  /** One line for each change to the indexes. */
  public List<String> indexLines() {
    return indexChanges().map(IndexEffect::description).toList();
  }

  /** Counts of documents. */
  public record Documents(
      long read, long matched, long changed, long created, long deleted, long failed) {
    public static final Documents NONE = new Documents(0, 0, 0, 0, 0, 0);

    public Documents plus(Documents other) {
      return new Documents(
          read + other.read,
          matched + other.matched,
          changed + other.changed,
          created + other.created,
          deleted + other.deleted,
          failed + other.failed);
    }
  }

  /** In how many changed documents a field meets each fate. Each document counts once. */
  public record Field(String field, long added, long changed, long removed, long changedType) {
    public long total() {
      return added + changed + removed + changedType;
    }
  }

  /** Documents that change in the same way, with one or two of them. */
  public record Shape(String description, long documents, List<Sample> samples) {}

  /**
   * One document's change. {@code inputs} are fields that the step reads and leaves as they are.
   * They are those of {@code madeFrom}, if that is not null.
   */
  public record Sample(
      String path, List<Line> inputs, List<Line> fields, @Nullable String madeFrom) {
    /** Says so where an input is a field of another document. */
    String nameOf(Line input) {
      return (madeFrom == null ? "" : "from " + madeFrom + ", ") + input.field();
    }

    /** Such as "users/bo (plan: "pro")". */
    String describeInputs(boolean showValues) {
      return path
          + (inputs.isEmpty()
              ? ""
              : inputs.stream()
                  .map(
                      input ->
                          input.field() + ": " + requireNonNull(input.before()).display(showValues))
                  .collect(joining(", ", " (", ")")));
    }
  }

  /** One field of a sample. A side is null where the field is absent. */
  public record Line(String field, @Nullable Shown before, @Nullable Shown after) {}

  /** A value as text, which is null if it is masked. */
  public record Shown(String type, @Nullable String text) {
    public String display(boolean showValues) {
      return text != null && showValues ? text : "(" + type + ")";
    }
  }

  /** Documents that are left out for one cause. */
  public record Failure(String cause, long documents, List<String> examples) {}
}
