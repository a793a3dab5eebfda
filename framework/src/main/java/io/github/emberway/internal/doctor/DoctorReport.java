package io.github.emberway.internal.doctor;

import static java.util.stream.Collectors.joining;

import com.google.common.base.Strings;
import io.github.emberway.DoctorResult;
import io.github.emberway.internal.report.Json;
import io.github.emberway.internal.rpc.Target;
import io.github.emberway.internal.text.Text;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The result of {@code doctor}. {@code probe} is whether the probes were asked for. */
public record DoctorReport(Target target, List<Finding> findings, boolean probe)
    implements DoctorResult {
  @Override
  public List<Check> checks() {
    return List.copyOf(findings);
  }

  @Override
  public boolean isSuccess() {
    return findings.stream().noneMatch(Finding::isFailure);
  }

  @Override
  public List<String> warnings() {
    return List.of();
  }

  @Override
  public String toText() {
    int width = findings.stream().mapToInt(finding -> finding.name().length()).max().orElse(0);
    return findings.stream()
            .map(
                finding ->
                    Strings.padEnd(word(finding.status()), 9, ' ')
                        + Strings.padEnd(finding.name(), width + 2, ' ')
                        + finding.message()
                        + "\n")
            .collect(joining())
        + summary();
  }

  @Override
  public String toJson() {
    Map<String, @Nullable Object> json = Json.success("doctor", target, warnings());
    json.put("success", isSuccess());
    json.put("checks", findings);
    return Json.write(json);
  }

  private String summary() {
    long failed = findings.stream().filter(Finding::isFailure).count();
    boolean probed = findings.stream().anyMatch(finding -> finding.name().equals(ProbeRun.WRITE));
    if (failed > 0) {
      return Text.count(failed, "check")
          + " failed."
          + (probe && !probed ? " So the probes were not run." : "");
    }
    return probed
        ? "No check failed."
        : "No check failed, and nothing was written. Set probe to try writes too, for under a"
            + " cent.";
  }

  private static String word(Status status) {
    return switch (status) {
      case PASSED -> "ok";
      case FAILED -> "FAILED";
      case UNKNOWN -> "unknown";
    };
  }
}
