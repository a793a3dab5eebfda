package io.github.emberway.internal.report;

import io.github.emberway.Result;
import io.github.emberway.internal.rpc.Target;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The result of a command that has one sentence to say.
 *
 * @param facts the same for scripts, as JSON keys
 */
public record SentenceReport(
    String command,
    @Nullable Target target,
    String sentence,
    Map<String, ? extends @Nullable Object> facts,
    List<String> warnings)
    implements Result {
  @Override
  public String toText() {
    return MigrationListText.withWarnings(List.of(sentence), warnings);
  }

  @Override
  public String toJson() {
    Map<String, @Nullable Object> json = Json.success(command, target, warnings);
    json.putAll(new TreeMap<>(facts));
    return Json.write(json);
  }
}
