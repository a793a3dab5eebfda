package io.github.emberway.internal.planreport;

import io.github.emberway.internal.text.Text;
import java.util.List;
import java.util.stream.Stream;

/**
 * All that a plan found.
 *
 * @param of the command that was planned: "migrate" or "undo"
 * @param sample 0 if every document was read
 * @param ownBill what the plan itself has cost
 * @param exportNotes empty unless the plan was made on an export
 * @param notReached the scripts that come after the one at which the plan had to stop
 */
public record PlanFindings(
    String of,
    String historyCollection,
    List<String> paramNames,
    String paramsDigest,
    int sample,
    List<MigrationEffect> migrations,
    List<String> notReached,
    List<String> warnings,
    Bill ownBill,
    List<String> exportNotes) {
  public Stream<StepEffect> steps() {
    return migrations.stream().flatMap(migration -> migration.steps().stream());
  }

  public StepEffect.Documents documents() {
    return steps()
        .map(StepEffect::documents)
        .reduce(StepEffect.Documents.NONE, StepEffect.Documents::plus);
  }

  public Bill billed() {
    return steps().map(StepEffect::billed).reduce(Bill.NONE, Bill::plus);
  }

  public long rampSeconds() {
    return steps().mapToLong(StepEffect::rampSeconds).sum();
  }

  public List<String> errors() {
    return migrations.stream().flatMap(MigrationEffect::errors).toList();
  }

  public List<String> allWarnings() {
    return Stream.concat(
            warnings.stream(),
            steps()
                .flatMap(
                    step -> step.warnings().stream().map(warning -> step.label() + ": " + warning)))
        .distinct()
        .toList();
  }

  /** A count, marked if it is an estimate. */
  public String show(long count) {
    return (sample > 0 && count > 0 ? "~" : "") + Text.number(count);
  }
}
