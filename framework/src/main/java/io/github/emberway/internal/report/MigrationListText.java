package io.github.emberway.internal.report;

import static java.util.stream.Collectors.joining;

import io.github.emberway.MigrationInfo;
import io.github.emberway.MigrationType;
import io.github.emberway.internal.text.Text;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.LongFunction;
import java.util.stream.Stream;

/** The text of a list of migrations. */
public final class MigrationListText {
  /** Starts each line of a result that is a warning. */
  public static final String WARNING = "Warning: ";

  private static final int SKIPS_SHOWN = 20;
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm", Locale.ROOT).withZone(ZoneOffset.UTC);

  private MigrationListText() {}

  /** A table, and then what does not fit in one. */
  static List<String> lines(List<MigrationInfo> migrations) {
    Table table =
        new Table(
            "Version",
            "Description",
            "Type",
            "State",
            "Started (UTC)",
            ">Time",
            ">Read",
            ">Written",
            ">Skipped");
    List<String> notes = new ArrayList<>();
    for (MigrationInfo one : migrations) {
      boolean ran = one.startedAt().isPresent() && one.type() != MigrationType.BASELINE;
      LongFunction<String> count = number -> ran ? Text.number(number) : "";
      table.add(
          one.version().orElse("R"),
          Text.shorten(one.description(), 44),
          one.type() == MigrationType.YAML
              ? "YAML"
              : one.type() == MigrationType.JAVA ? "Java" : "",
          one.state().name().toLowerCase(Locale.ROOT).replace('_', ' '),
          one.startedAt().map(TIME::format).orElse(""),
          one.duration().isZero() ? "" : Text.duration(one.duration()),
          count.apply(one.documentsRead()),
          count.apply(one.documentsWritten()),
          count.apply(one.documentsSkipped()));
      List<String> details = details(one);
      if (!details.isEmpty()) {
        notes.addAll(List.of("", Text.safe(one.script())));
        notes.addAll(details);
      }
    }
    return Stream.concat(table.lines().stream(), notes.stream()).toList();
  }

  public static String withWarnings(List<String> lines, List<String> warnings) {
    return String.join("\n", lines)
        + warnings.stream().map(warning -> "\n" + WARNING + warning).collect(joining());
  }

  static String version(Optional<String> version) {
    return version
        .map(one -> "The database is at version " + one + ".")
        .orElse("The database has no version yet.");
  }

  /** Indented lines, to stand under the migration's name. */
  public static List<String> details(MigrationInfo migration) {
    List<String> details = new ArrayList<>();
    migration
        .progress()
        .ifPresent(
            progress ->
                details.add(
                    "At "
                        + progress
                        + ", run by "
                        + migration.installedBy().orElse("unknown")
                        + "."));
    if (migration.hasJournal()) {
      details.add(
          "Keeps a journal of "
              + Text.count(migration.documentsWritten(), "document")
              + " for undo; prune drops it.");
    }
    migration.error().ifPresent(error -> error.lines().forEach(details::add));
    migration
        .missingFields()
        .forEach(
            (field, count) ->
                details.add(
                    "`if` or `where` passed over "
                        + Text.count(count, "document")
                        + " with no "
                        + field
                        + "."));
    migration.skipped().stream()
        .limit(SKIPS_SHOWN)
        .forEach(skip -> details.add("Skipped " + skip.path() + ": " + skip.reason()));
    if (migration.documentsSkipped() > SKIPS_SHOWN) {
      details.add(
          "... and "
              + Text.number(migration.documentsSkipped() - SKIPS_SHOWN)
              + " more; the JSON of info lists up to 10,000.");
    }
    return details.stream().map(detail -> "  " + Text.safe(detail)).toList();
  }
}
