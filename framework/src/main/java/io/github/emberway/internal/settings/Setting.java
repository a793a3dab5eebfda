package io.github.emberway.internal.settings;

import com.google.common.base.CaseFormat;
import io.github.emberway.EmberwayException;
import io.github.emberway.ErrorCode;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.version.Version;
import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The settings: their names, help, defaults and parsers. */
public enum Setting {
  PROJECT_ID("ID", null, Parsers::id, "The Google Cloud project. Required unless embedded is set."),
  DATABASE_ID("ID", "(default)", Parsers::id, "The database within the project."),
  CREDENTIALS(
      "FILE", null, Parsers.FILE, "A key file, in place of the application default credentials."),
  EMULATOR_HOST(
      "HOST:PORT",
      null,
      Parsers::hostAndPort,
      "An emulator to use, in place of FIRESTORE_EMULATOR_HOST."),
  EMBEDDED(
      "FILE", null, Parsers.FILE, "A file that holds a local database, for trying things out."),
  FROM_EXPORT(
      "DIR",
      null,
      Parsers.FILE,
      "A managed export to read in place of a database. With embedded, it fills that file."),
  CHECK_INDEXES(
      null,
      "false",
      Parsers.FLAG,
      "Make the embedded database refuse a query that no declared index serves."),
  LOCATIONS(
      "LIST",
      "classpath:db/firestore",
      Parsers::list,
      "Where migrations are: classpath:PATH or filesystem:DIR, separated by commas."),
  HISTORY_COLLECTION(
      "PATH", "_migrations", Parsers::collection, "The collection that holds the history."),
  TARGET(
      "VERSION",
      "latest",
      Parsers::target,
      "The highest version to apply or to prune; for undo, the one that stays."),
  OUT_OF_ORDER(null, "false", Parsers.FLAG, "Let a version run after a higher one has."),
  IGNORE_MISSING(null, "false", Parsers.FLAG, "Let the file of a recorded version be missing."),
  PARAMS(
      "NAME=VALUE",
      null,
      Parsers::params,
      "Values for paths and expressions, separated by commas."),
  BATCH_SIZE(
      "N",
      "200",
      Parsers.number(1, 10_000),
      "The most documents in one commit. YAML steps take 500 unless this or the concurrency is"
          + " set."),
  CONCURRENCY(
      "N",
      "32",
      Parsers.number(1, 1_000),
      "How many batches are under way at once. YAML steps take fewer in a small heap unless this"
          + " or the batch size is set."),
  RAMP_UP(
      null,
      null,
      Parsers.FLAG,
      "Follow Google's 500/50/5 rule. On for the real service, and else off."),
  MAX_WRITES_PER_SECOND(
      "N",
      null,
      Parsers.number(1, Integer.MAX_VALUE),
      "A cap on the documents written each second."),
  ALLOW_SCANS(
      null,
      "false",
      Parsers.FLAG,
      "On the Enterprise edition, run a large step that no index serves, at a far higher cost."),
  LEASE(
      "TIME",
      "30s",
      Parsers.duration(Duration.ofSeconds(1), Duration.ofDays(1), "1s to 24h"),
      "How long the lock outlives a runner that has died."),
  LOCK_WAIT(
      "TIME",
      "10m",
      Parsers.duration(Duration.ZERO, Duration.ofDays(30), "0s to 720h"),
      "How long to wait for another runner's lock."),
  LISTENERS(
      "CLASSES",
      null,
      Parsers::list,
      "Classes that implement MigrationListener, separated by commas."),
  DRY_RUN(null, "false", Parsers.FLAG, "Only report the effect, as plan does."),
  SAMPLE(
      "N",
      null,
      Parsers.number(1, Integer.MAX_VALUE),
      "See only this many documents of each collection."),
  REPORTS(
      "FILES",
      null,
      Parsers::reports,
      "Also write the report to these .json, .md, .html or .txt files."),
  MASK("FIELDS", null, Parsers::fields, "Hide the values of these fields in every report."),
  SHOW_VALUES(
      null, "false", Parsers.FLAG, "In a plan, let the Markdown report show stored values."),
  READ_PRICE("USD", "0.03", Parsers.PRICE, "The price of 100,000 reads."),
  WRITE_PRICE("USD", "0.09", Parsers.PRICE, "In a plan, the price of 100,000 writes."),
  DELETE_PRICE("USD", "0.01", Parsers.PRICE, "In a plan, the price of 100,000 deletes."),
  APPROVED_PLAN(
      "FILE",
      null,
      Parsers.FILE,
      "Refuse to run anything but what this JSON report of a plan describes."),
  OFFLINE(null, "false", Parsers.FLAG, "Check the files alone, with no database."),
  BASELINE_VERSION(
      "VERSION",
      null,
      Version::parse,
      "The version that the database is at. Default: target, or else 1."),
  RESTART(
      null,
      "false",
      Parsers.FLAG,
      "Forget the progress of part-done migrations, so that they run from the start."),
  PROBE(
      null,
      "false",
      Parsers.FLAG,
      "Also try what the engine assumes, on scratch documents, for under a cent.");

  private final @Nullable String label;
  private final @Nullable String fallback;

  @SuppressWarnings("ImmutableEnumChecker") // The parsers keep no state.
  private final Function<String, Object> parser;

  private final String help;

  Setting(
      @Nullable String label,
      @Nullable String fallback,
      Function<String, Object> parser,
      String help) {
    this.label = label;
    this.fallback = fallback;
    this.parser = parser;
    this.help = help;
  }

  public static List<String> keys() {
    return Stream.of(values()).map(Setting::key).toList();
  }

  /** Such as "batchSize". */
  public String key() {
    return CaseFormat.UPPER_UNDERSCORE.to(CaseFormat.LOWER_CAMEL, name());
  }

  /** Such as "--batch-size". */
  public String option() {
    return "--" + CaseFormat.UPPER_UNDERSCORE.to(CaseFormat.LOWER_HYPHEN, name());
  }

  /** Such as "EMBERWAY_BATCH_SIZE". */
  public String variable() {
    return "EMBERWAY_" + name();
  }

  /** What to call the value in help; null for a setting that is true or false. */
  public @Nullable String label() {
    return label;
  }

  /** The default, as text. */
  public @Nullable String fallback() {
    return fallback;
  }

  public String help() {
    return fallback == null || label == null ? help : help + " Default: " + fallback + ".";
  }

  /** Whether its text is a list, separated by commas. */
  public boolean isList() {
    return EnumSet.of(LOCATIONS, PARAMS, LISTENERS, REPORTS, MASK).contains(this);
  }

  /** {@code name} is what to call the setting if the text is wrong. */
  Object parse(String name, String text) {
    try {
      return parser.apply(text.strip());
    } catch (IllegalArgumentException e) {
      // Either of these may hold a secret that was pasted in the wrong place.
      String shown = this == CREDENTIALS || this == PARAMS ? "this value" : Text.quote(text);
      throw new EmberwayException(
          ErrorCode.INVALID_SETTING,
          name + " cannot be " + shown + ". It must be " + e.getMessage() + ".");
    }
  }
}
