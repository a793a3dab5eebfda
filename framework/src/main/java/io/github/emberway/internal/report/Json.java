package io.github.emberway.internal.report;

import com.google.common.collect.ImmutableMap;
import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import io.github.emberway.EmberwayException;
import io.github.emberway.MigrationInfo;
import io.github.emberway.internal.rpc.Target;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writes the JSON of results. Its keys are a promise to users' scripts. */
public final class Json {
  private static final Gson GSON =
      new GsonBuilder().setPrettyPrinting().serializeNulls().disableHtmlEscaping().create();

  private Json() {}

  /** What a command prints when it has failed. */
  public static String failure(String command, EmberwayException failure) {
    Map<String, @Nullable Object> json = start(command, false);
    json.put(
        "error",
        ImmutableMap.of(
            "code",
            failure.code(),
            "exitCode",
            failure.code().exitCode(),
            "message",
            failure.getMessage()));
    json.put("applied", migrations(failure.applied()));
    return write(json);
  }

  public static Map<String, @Nullable Object> success(
      String command, @Nullable Target target, List<String> warnings) {
    Map<String, @Nullable Object> json = start(command, true);
    json.put(
        "database",
        target == null
            ? null
            : ImmutableMap.of(
                "projectId",
                target.projectId(),
                "databaseId",
                target.databaseId(),
                "host",
                target.host()));
    json.put("warnings", warnings);
    return json;
  }

  /** In ASCII, so that it survives any console's encoding and carries no terminal escape. */
  public static String write(Object json) {
    StringBuilder ascii = new StringBuilder();
    GSON.toJson(json)
        .chars()
        .forEach(
            c ->
                ascii.append(
                    c < 0x7f
                        ? String.valueOf((char) c)
                        : String.format(Locale.ROOT, "\\u%04x", c)));
    return ascii.toString();
  }

  static List<Map<String, @Nullable Object>> migrations(List<MigrationInfo> migrations) {
    return migrations.stream().map(Json::migration).toList();
  }

  private static Map<String, @Nullable Object> migration(MigrationInfo migration) {
    Map<String, @Nullable Object> json = new LinkedHashMap<>();
    json.put("version", migration.version().orElse(null));
    json.put("description", migration.description());
    json.put("type", migration.type());
    json.put("script", migration.script());
    json.put("state", migration.state());
    json.put("checksum", migration.checksum().orElse(null));
    json.put("rank", migration.rank().isPresent() ? migration.rank().getAsLong() : null);
    json.put("installedBy", migration.installedBy().orElse(null));
    json.put("startedAt", migration.startedAt().map(Instant::toString).orElse(null));
    json.put("finishedAt", migration.finishedAt().map(Instant::toString).orElse(null));
    json.put("durationMillis", migration.duration().toMillis());
    json.put("documentsRead", migration.documentsRead());
    json.put("documentsWritten", migration.documentsWritten());
    json.put("documentsSkipped", migration.documentsSkipped());
    json.put(
        "skipped",
        migration.skipped().stream()
            .map(skip -> ImmutableMap.of("path", skip.path(), "reason", skip.reason()))
            .toList());
    json.put("missingFields", migration.missingFields());
    json.put("hasJournal", migration.hasJournal());
    json.put("progress", migration.progress().orElse(null));
    json.put("error", migration.error().orElse(null));
    return json;
  }

  private static Map<String, @Nullable Object> start(String command, boolean success) {
    return new LinkedHashMap<>(ImmutableMap.of("command", command, "success", success));
  }
}
