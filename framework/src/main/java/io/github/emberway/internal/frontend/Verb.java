package io.github.emberway.internal.frontend;

import static io.github.emberway.internal.frontend.SettingGroup.DATABASE;
import static io.github.emberway.internal.frontend.SettingGroup.ENGINE;
import static io.github.emberway.internal.frontend.SettingGroup.EXPORT;
import static io.github.emberway.internal.frontend.SettingGroup.LISTENERS;
import static io.github.emberway.internal.frontend.SettingGroup.LOCATIONS;
import static io.github.emberway.internal.frontend.SettingGroup.LOCK;
import static io.github.emberway.internal.frontend.SettingGroup.PLAN_REPORT;
import static io.github.emberway.internal.frontend.SettingGroup.REPORT;
import static io.github.emberway.internal.frontend.SettingGroup.WHAT_IS_DUE;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableSet;
import io.github.emberway.Emberway;
import io.github.emberway.Result;
import io.github.emberway.internal.command.Create;
import io.github.emberway.internal.command.Init;
import io.github.emberway.internal.command.Migrate;
import io.github.emberway.internal.command.Undo;
import io.github.emberway.internal.planreport.PlanText;
import io.github.emberway.internal.rpc.SdkVersion;
import io.github.emberway.internal.settings.Setting;
import io.github.emberway.internal.settings.Settings;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;

/**
 * The verbs: each one's name, help, example, action, text for the console, and the settings that it
 * reads.
 */
public enum Verb {
  INIT(
      "Write emberway.yaml and the migrations folder. Overwrites nothing.",
      "",
      Verb::init,
      Result::toText,
      SettingGroup.of(List.of())),
  CREATE(
      "Write the next YAML file or Java class.",
      "add first names",
      Verb::create,
      Result::toText,
      SettingGroup.of(List.of(LOCATIONS))),
  MIGRATE(
      "Apply what is pending, and resume what was interrupted.",
      "--env prod --approved-plan plan.json",
      unlogged(settings -> new Migrate(settings).run()),
      PlanText::forConsole,
      SettingGroup.of(
          List.of(
              DATABASE,
              EXPORT,
              LOCATIONS,
              WHAT_IS_DUE,
              ENGINE,
              LOCK,
              LISTENERS,
              REPORT,
              PLAN_REPORT),
          Setting.DRY_RUN,
          Setting.APPROVED_PLAN)),
  PLAN(
      "Show what migrate would do, and write nothing.",
      "--env prod --reports plan.html,plan.json",
      call(Emberway::plan),
      PlanText::forConsole,
      SettingGroup.of(
          List.of(DATABASE, EXPORT, LOCATIONS, WHAT_IS_DUE, ENGINE, REPORT, PLAN_REPORT))),
  INFO(
      "List every migration with its state, counts and live progress.",
      "--env prod",
      call(Emberway::info),
      Result::toText,
      SettingGroup.of(List.of(DATABASE, EXPORT, LOCATIONS, WHAT_IS_DUE))),
  VALIDATE(
      "Check the files against the history, or alone with --offline.",
      "--offline",
      call(Emberway::validate),
      Result::toText,
      SettingGroup.of(List.of(DATABASE, EXPORT, LOCATIONS, WHAT_IS_DUE), Setting.OFFLINE)),
  BASELINE(
      "Mark an existing database as being at a version.",
      "--env prod --baseline-version 7",
      call(Emberway::baseline),
      Result::toText,
      SettingGroup.of(List.of(DATABASE, LOCATIONS, LOCK), Setting.BASELINE_VERSION)),
  REPAIR(
      "Accept edited files. A part-done migration keeps its progress.",
      "--env prod",
      call(Emberway::repair),
      Result::toText,
      SettingGroup.of(List.of(DATABASE, LOCATIONS, LOCK), Setting.PARAMS, Setting.RESTART)),
  UNDO(
      "Revert the newest migration, or all above --target.",
      "--target 3 --dry-run",
      unlogged(Undo::run),
      PlanText::forConsole,
      SettingGroup.of(
          List.of(DATABASE, ENGINE, LOCK, REPORT, PLAN_REPORT), Setting.TARGET, Setting.DRY_RUN)),
  PRUNE(
      "Delete the journals that applied migrations keep for undo.",
      "--env prod --target 7",
      call(Emberway::prune),
      Result::toText,
      SettingGroup.of(List.of(DATABASE, LOCK), Setting.TARGET)),
  PAUSE(
      "Hold every runner between two commits, until resume.",
      "--env prod",
      call(Emberway::pause),
      Result::toText,
      SettingGroup.of(List.of(DATABASE), Setting.LOCK_WAIT)),
  RESUME(
      "End a pause, so that the runners go on.",
      "--env prod",
      call(Emberway::resume),
      Result::toText,
      SettingGroup.of(List.of(DATABASE))),
  THROTTLE(
      "Set --max-writes-per-second for the run under way, up or down.",
      "--env prod --max-writes-per-second 200",
      call(Emberway::throttle),
      Result::toText,
      SettingGroup.of(List.of(DATABASE), Setting.MAX_WRITES_PER_SECOND)),
  INSPECT(
      "Show the collections and indexes, the fields of a collection, or a document.",
      "users --reports users.html",
      Verb::inspect,
      Result::toText,
      SettingGroup.of(List.of(DATABASE, EXPORT, LOCATIONS, REPORT), Setting.ALLOW_SCANS)),
  DOCTOR(
      "Check the database, the credentials and the classpath. --probe also tries writes.",
      "--env prod --probe",
      call(Emberway::doctor),
      Result::toText,
      SettingGroup.of(List.of(DATABASE), Setting.PROBE));

  private final String help;
  private final String example;

  @SuppressWarnings("ImmutableEnumChecker") // It keeps no state.
  private final Function<Request, Result> action;

  @SuppressWarnings("ImmutableEnumChecker") // It keeps no state.
  private final Function<Result, String> text;

  private final ImmutableSet<Setting> ownSettings;

  Verb(
      String help,
      String example,
      Function<Request, Result> action,
      Function<Result, String> text,
      ImmutableSet<Setting> ownSettings) {
    this.help = help;
    this.example = example;
    this.action = action;
    this.text = text;
    this.ownSettings = ownSettings;
  }

  /** The settings that every verb takes. */
  public static List<Option> commonOptions() {
    return Option.where(SettingGroup::isCommon);
  }

  public static Verb named(String word) {
    return valueOf(word.toUpperCase(Locale.ROOT));
  }

  /** The name of the command, the goal and the Java method. */
  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }

  public String help() {
    return help;
  }

  /** A command line, from the verb on. */
  public String example() {
    return (word() + " " + example).strip();
  }

  /** The settings that it reads, which its help lists. */
  public List<Option> ownOptions() {
    return Option.where(ownSettings::contains);
  }

  /** The settings that it takes. */
  public List<Option> options() {
    return Option.where(setting -> ownSettings.contains(setting) || SettingGroup.isCommon(setting));
  }

  Reply run(Request request) {
    Result result = action.apply(request);
    return new Reply(
        request.json() ? result.toJson() : text.apply(result), result.isSuccess() ? 0 : 1, null);
  }

  private static Function<Request, Result> call(Function<Emberway, Result> method) {
    return request -> method.apply(Emberway.configure().settings(request.settings()).load());
  }

  /** For the commands whose Java method logs the result, which a front end prints itself. */
  private static Function<Request, Result> unlogged(Function<Settings, Result> command) {
    return request -> {
      SdkVersion.check();
      return command.apply(SettingsText.complete(request.settings()));
    };
  }

  private static Result create(Request request) {
    Request.NewFile file = requireNonNull(request.newFile());
    return Create.run(
        SettingsText.complete(request.settings()),
        new Create.Roots(file.resources(), file.sources()),
        file.description(),
        file.isJava());
  }

  private static Result inspect(Request request) {
    String path = request.path();
    return call(emberway -> path == null ? emberway.inspect() : emberway.inspect(path))
        .apply(request);
  }

  private static Result init(Request request) {
    Request.NewProject project = requireNonNull(request.newProject());
    return Init.run(project.folder(), project.resources(), project.next());
  }
}
