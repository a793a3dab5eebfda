package io.github.emberway.internal.plan;

import com.google.common.collect.ListMultimap;
import com.google.firestore.v1.Document;
import io.github.emberway.internal.loss.DropTotals;
import io.github.emberway.internal.planreport.Bill;
import io.github.emberway.internal.planreport.StepEffect;
import io.github.emberway.internal.step.Change;
import io.github.emberway.internal.step.Counts;
import io.github.emberway.internal.step.Draft;
import io.github.emberway.internal.step.EditResult;
import io.github.emberway.internal.step.Editor;
import io.github.emberway.internal.step.Skip;
import io.github.emberway.internal.text.GroupCounter;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Fields;
import io.github.emberway.internal.value.Limits;
import io.github.emberway.internal.value.Names;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.LongUnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Gathers one step's effect as its batches land. Thread-safe. */
final class StepRecorder {
  private static final int MOST_CAUSES = 50;
  private static final int MOST_REASONS = 20;
  private static final int EXAMPLES = 5;

  /** What a step is called in a report. */
  record Heading(int number, String label, String operation, String source) {}

  private final Heading heading;
  private final ChangeTotals changes;
  private final DropTotals drops;
  private final GroupCounter<String> failures = new GroupCounter<>(MOST_CAUSES, EXAMPLES);
  private final GroupCounter<StepEffect.Sample> unchanged = new GroupCounter<>(MOST_REASONS, 3);
  private final SampleMaker samples;
  private final Editor editor;
  private final Set<FieldName> reads;
  private final Set<FieldName> testedFields;
  private final Set<FieldName> neverSeen;
  private final Set<String> warnings = new LinkedHashSet<>();
  private long read;
  private long tested;
  private long matched;
  private long failed;
  private long oversized;

  /** {@code reads} are the fields that the step mentions. */
  StepRecorder(Heading heading, SampleMaker samples, Set<FieldName> reads, Editor editor) {
    this.heading = heading;
    this.samples = samples;
    this.reads = reads;
    this.editor = editor;
    this.testedFields = editor.testedFields();
    this.changes = new ChangeTotals(samples, reads);
    this.drops = DropTotals.forAPlan(editor);
    this.neverSeen = new TreeSet<>(testedFields);
  }

  synchronized void add(
      List<Document> documents,
      List<Change> landed,
      ListMultimap<String, Draft.Copy> arrived,
      List<Skip> skips,
      Map<String, EditResult.NoMatch> unmatched,
      Counts counts) {
    drops.add(landed, arrived);
    read += counts.read();
    tested += documents.size();
    matched += counts.matched();
    neverSeen.removeIf(
        field -> documents.stream().anyMatch(document -> Fields.get(document, field) != null));
    Map<String, List<Change>> bySource =
        landed.stream().collect(Collectors.groupingBy(Change::source));
    Set<String> skipped = skips.stream().map(Skip::path).collect(Collectors.toSet());
    for (Document document : documents) {
      List<Change> caused = bySource.get(document.getName());
      if (caused != null) {
        changes.add(caused, document.getFieldsMap());
      } else if (skipped.isEmpty() || !skipped.contains(Names.relative(document.getName()))) {
        addUnchanged(document, unmatched.get(document.getName()));
      }
    }
    for (Skip skip : skips) {
      failed += skip.failed() ? 1 : 0;
      oversized += skip.cause().contains(Limits.TOO_LARGE) ? 1 : 0;
      failures.add(skip.cause(), skip.path(), skip::path);
    }
  }

  synchronized void warn(String warning) {
    warnings.add(warning);
  }

  synchronized long failed() {
    return failed;
  }

  synchronized boolean matchedNothing() {
    return matched == 0;
  }

  /**
   * The effect so far.
   *
   * @param scale turns a count within the sample into an estimate
   * @param seconds the least time that the real run would take
   */
  synchronized StepEffect effect(
      LongUnaryOperator scale, Bill billed, long seconds, @Nullable String error) {
    StepEffect.Documents documents = changes.documents(read, matched, failed, scale);
    List<String> all = new ArrayList<>(warnings);
    if (tested > 0) {
      neverSeen.stream()
          .filter(field -> matched == 0 || !editor.fillsIn(field))
          .forEach(
              field ->
                  all.add(
                      "`where` reads "
                          + Text.safe(field.toString())
                          + ", which no document has. Is it misspelt?"));
    }
    List<String> dropped = drops.asPlanned(scale);
    all.addAll(dropped);
    if (oversized > 0) {
      all.add(Text.count(scale.applyAsLong(oversized), "document") + " would pass 1 MiB.");
    }
    List<StepEffect.Failure> causes = new ArrayList<>();
    failures
        .list()
        .forEach(
            group ->
                causes.add(
                    new StepEffect.Failure(
                        group.key(), scale.applyAsLong(group.count()), group.examples())));
    if (failures.overflow() > 0) {
      causes.add(
          new StepEffect.Failure(
              "Other causes.", scale.applyAsLong(failures.overflow()), List.of()));
    }
    return new StepEffect(
        heading.number(),
        heading.label(),
        heading.operation(),
        heading.source(),
        documents,
        changes.fields(scale),
        changes.shapes(scale),
        scale.applyAsLong(changes.otherShapes()),
        causes,
        billed,
        seconds,
        all,
        error,
        null,
        null,
        unchanged.list().stream()
            .map(
                group ->
                    new StepEffect.Unchanged(
                        group.key(), scale.applyAsLong(group.count()), group.examples()))
            .toList(),
        dropped);
  }

  private void addUnchanged(Document document, EditResult.@Nullable NoMatch noMatch) {
    String reason =
        noMatch == null
            ? "matched, with nothing to change"
            : noMatch.missingField() == null
                ? "not matched, since the condition is false"
                : "not matched, for lack of " + Text.safe(noMatch.missingField());
    unchanged.add(
        reason,
        document.getName(),
        () -> samples.unchanged(document, noMatch == null ? reads : testedFields));
  }
}
