package io.github.emberway.internal.report;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.mapping;
import static java.util.stream.Collectors.toCollection;

import io.github.emberway.MigrationInfo;
import io.github.emberway.SkippedDocument;
import io.github.emberway.UndoResult;
import io.github.emberway.internal.rpc.Target;
import io.github.emberway.internal.text.Text;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The result of {@code undo}. */
public record UndoReport(Target target, List<MigrationInfo> undone, List<String> ofTheRun)
    implements UndoResult {
  @Override
  public List<String> warnings() {
    Stream<String> leftAlone =
        undone.stream()
            .filter(one -> one.documentsSkipped() > 0)
            .map(
                one ->
                    "In "
                        + Text.count(documentsLeftAlone(one), "document")
                        + ", a change made after "
                        + Text.safe(one.script())
                        + " was left alone.");
    return Stream.concat(ofTheRun.stream(), leftAlone).toList();
  }

  @Override
  public String toText() {
    List<String> lines = new ArrayList<>();
    for (MigrationInfo one : undone) {
      lines.add(
          Text.safe(one.script())
              + ": put back "
              + Text.count(one.documentsWritten(), "document")
              + ". It is pending again.");
      one.skipped().stream()
          .collect(
              groupingBy(
                  SkippedDocument::path,
                  LinkedHashMap::new,
                  mapping(SkippedDocument::reason, toCollection(LinkedHashSet::new))))
          .forEach(
              (path, reasons) ->
                  lines.add("  " + Text.safe(path + ": " + eachSentenceOnce(reasons))));
    }
    return MigrationListText.withWarnings(
        lines.isEmpty() ? List.of("Nothing to undo.") : lines, warnings());
  }

  @Override
  public String toJson() {
    Map<String, @Nullable Object> json = Json.success("undo", target, warnings());
    json.put("undone", Json.migrations(undone));
    return Json.write(json);
  }

  /** Several steps may have left the same field alone. */
  private static String eachSentenceOnce(Collection<String> reasons) {
    return reasons.stream()
        .flatMap(reason -> Stream.of(reason.split("(?<=\\.) (?=[A-Z])", -1)))
        .distinct()
        .collect(joining(" "));
  }

  /**
   * A document is listed once for each step. Beyond the end of a long list, repeats go unnoticed.
   */
  private static long documentsLeftAlone(MigrationInfo one) {
    long repeats =
        one.skipped().size() - one.skipped().stream().map(SkippedDocument::path).distinct().count();
    return one.documentsSkipped() - repeats;
  }
}
