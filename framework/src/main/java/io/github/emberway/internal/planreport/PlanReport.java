package io.github.emberway.internal.planreport;

import static java.util.stream.Collectors.joining;

import com.google.common.collect.ImmutableMap;
import io.github.emberway.MigrationInfo;
import io.github.emberway.PlanResult;
import io.github.emberway.internal.report.Json;
import io.github.emberway.internal.report.ReportFile;
import io.github.emberway.internal.rpc.Target;
import io.github.emberway.internal.text.Text;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The result of a plan, in each of its formats. */
public record PlanReport(
    Target target, PlanFindings plan, Optional<String> version, boolean markdownShowsValues)
    implements PlanResult {
  @Override
  public boolean isSuccess() {
    return plan.errors().isEmpty();
  }

  @Override
  public List<String> warnings() {
    return plan.allWarnings();
  }

  @Override
  public List<MigrationInfo> applied() {
    return List.of();
  }

  @Override
  public List<MigrationInfo> undone() {
    return List.of();
  }

  @Override
  public long documentsChanged() {
    return plan.documents().changed();
  }

  @Override
  public long documentsCreated() {
    return plan.documents().created();
  }

  @Override
  public long documentsDeleted() {
    return plan.documents().deleted();
  }

  @Override
  public long documentsFailed() {
    return plan.documents().failed();
  }

  @Override
  public String toText() {
    return new PlanText(this, false).render();
  }

  @Override
  public String toMarkdown() {
    return new PlanMarkdown(this).render();
  }

  @Override
  public String toHtml() {
    return new PlanHtml(this).render();
  }

  @Override
  public String toJson() {
    Map<String, @Nullable Object> json = Json.success("plan", target, warnings());
    json.putAll(
        ImmutableMap.of(
            "success",
            isSuccess(),
            "errors",
            plan.errors(),
            "of",
            plan.of(),
            "historyCollection",
            plan.historyCollection(),
            "paramNames",
            plan.paramNames(),
            "paramsDigest",
            plan.paramsDigest()));
    json.put("sample", plan.sample() == 0 ? null : plan.sample());
    json.putAll(
        ImmutableMap.of(
            "estimated",
            plan.sample() > 0,
            "documents",
            plan.documents(),
            "billed",
            plan.billed(),
            "planBilled",
            plan.ownBill(),
            "rampSeconds",
            plan.rampSeconds(),
            "migrations",
            plan.migrations(),
            "notReached",
            plan.notReached()));
    json.putAll(
        ImmutableMap.of(
            "fromExport",
            !plan.exportNotes().isEmpty(),
            "notes",
            notes(),
            "lostForGood",
            Verdict.lostForGood(plan),
            "canBeUndone",
            Verdict.canBeUndone(plan)));
    return Json.write(json);
  }

  /** In the format that the file's extension names. */
  public void writeTo(Path file) {
    String text =
        switch (ReportFile.format(file)) {
          case "json" -> toJson();
          case "md" -> toMarkdown();
          case "html" -> toHtml();
          default -> toText();
        };
    ReportFile.write(file, text);
  }

  /** Those that the verdict has not given already. */
  List<String> otherWarnings() {
    Set<String> given =
        Verdict.of(plan).stream()
            .flatMap(answer -> answer.details().stream())
            .collect(Collectors.toSet());
    return warnings().stream().filter(warning -> !given.contains(warning)).toList();
  }

  String headline() {
    if (plan.migrations().isEmpty()) {
      return "Nothing to " + plan.of();
    }
    return isSuccess()
        ? Text.count(plan.migrations().size(), "migration")
            + (plan.of().equals("undo") ? " would be undone" : " would be applied")
        : "The real run would fail";
  }

  /** Sentences that qualify the whole plan. */
  List<String> notes() {
    List<String> notes = new ArrayList<>(plan.exportNotes());
    if (plan.sample() > 0) {
      notes.add(
          "Counts are estimates, from the first "
              + Text.count(plan.sample(), "document")
              + " of each collection.");
    }
    if (!plan.paramNames().isEmpty()) {
      notes.add("Made with the params " + Text.safe(String.join(", ", plan.paramNames())) + ".");
    }
    if (!plan.notReached().isEmpty()) {
      notes.add(
          "Not planned, because the run would have stopped before: "
              + Text.safe(String.join(", ", plan.notReached()))
              + ".");
    }
    return notes;
  }

  /** A step's effect in a few words. */
  String summary(StepEffect step) {
    if (step.indexes() == null) {
      return counts(step.documents());
    }
    return step.indexes().isEmpty()
        ? "the database has all of it"
        : Text.count(step.indexes().size(), "change");
  }

  /** Such as "1,200 read, 960 changed". */
  String counts(StepEffect.Documents documents) {
    Map<String, Long> counts =
        ImmutableMap.of(
            "read",
            documents.read(),
            "matched",
            documents.matched(),
            "changed",
            documents.changed(),
            "created",
            documents.created(),
            "deleted",
            documents.deleted(),
            "failed",
            documents.failed());
    return counts.entrySet().stream()
        .filter(count -> count.getValue() > 0 || Set.of("read", "matched").contains(count.getKey()))
        .map(count -> plan.show(count.getValue()) + " " + count.getKey())
        .collect(joining(", "));
  }

  /** Such as "added in 40, removed in 2". */
  String fates(StepEffect.Field field) {
    return ImmutableMap.of(
            "added",
            field.added(),
            "changed",
            field.changed(),
            "changes type",
            field.changedType(),
            "removed",
            field.removed())
        .entrySet()
        .stream()
        .filter(fate -> fate.getValue() > 0)
        .map(fate -> fate.getKey() + " in " + plan.show(fate.getValue()))
        .collect(joining(", "));
  }

  String cost(Bill billed, long seconds) {
    return (plan.sample() > 0 ? "about " : "")
        + billed.operations()
        + "; "
        + billed.dollars()
        + (seconds == 0 ? "" : "; " + time(seconds) + " or more");
  }

  String ownCost() {
    return Text.count(plan.ownBill().reads(), "read") + "; " + plan.ownBill().dollars();
  }

  static String time(long seconds) {
    return Text.duration(Duration.ofSeconds(seconds));
  }

  static String title(StepEffect step) {
    return (step.number() == 0 ? "Outside any step" : "Step " + step.number())
        + ": "
        + step.operation()
        + " on "
        + step.source();
  }
}
