package io.github.emberway.internal.frontend;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableSet;
import io.github.emberway.Emberway;
import io.github.emberway.Result;
import io.github.emberway.internal.command.Create;
import io.github.emberway.internal.planreport.PlanText;
import io.github.emberway.internal.settings.Setting;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Stream;

/** The verbs: each one's name, help, action, text for the console, and settings of its own. */
public enum Verb {
  MIGRATE(
      "Apply what is pending, and resume what was interrupted.",
      call(Emberway::migrate),
      PlanText::forConsole,
      planSettingsAnd(Setting.DRY_RUN, Setting.APPROVED_PLAN)),
  PLAN(
      "Run what is pending in a sandbox, and report the effect. Writes nothing.",
      call(Emberway::plan),
      PlanText::forConsole,
      planSettingsAnd()),
  INFO(
      "List every migration with its state, counts and live progress.",
      call(Emberway::info),
      Result::toText),
  VALIDATE(
      "Check the files against the history, or alone with --offline.",
      call(Emberway::validate),
      Result::toText,
      Setting.OFFLINE),
  BASELINE(
      "Mark an existing database as being at a version.",
      call(Emberway::baseline),
      Result::toText,
      Setting.BASELINE_VERSION),
  REPAIR(
      "Accept edited files. A part-done migration keeps its progress.",
      call(Emberway::repair),
      Result::toText,
      Setting.RESTART),
  UNDO(
      "Revert the newest migration, or all above --target.",
      call(Emberway::undo),
      PlanText::forConsole,
      planSettingsAnd(Setting.DRY_RUN)),
  PRUNE(
      "Delete the journals that applied migrations keep for undo.",
      call(Emberway::prune),
      Result::toText),
  PAUSE(
      "Hold every runner between two commits, until resume.",
      call(Emberway::pause),
      Result::toText),
  RESUME("End a pause, so that the runners go on.", call(Emberway::resume), Result::toText),
  THROTTLE(
      "Set --max-writes-per-second for the run under way, up or down.",
      call(Emberway::throttle),
      Result::toText),
  INSPECT(
      "Show the collections and indexes, the fields of a collection, or a document.",
      Verb::inspect,
      Result::toText,
      Setting.SAMPLE,
      Setting.REPORTS,
      Setting.MASK,
      Setting.READ_PRICE),
  DOCTOR(
      "Check the database, the credentials and the classpath. --probe also tries writes.",
      call(Emberway::doctor),
      Result::toText,
      Setting.PROBE),
  CREATE("Write the next YAML file or Java class.", Verb::create, Result::toText);

  private final String help;

  @SuppressWarnings("ImmutableEnumChecker") // It keeps no state.
  private final Function<Request, Result> action;

  @SuppressWarnings("ImmutableEnumChecker") // It keeps no state.
  private final Function<Result, String> text;

  private final ImmutableSet<Setting> ownSettings;

  Verb(
      String help,
      Function<Request, Result> action,
      Function<Result, String> text,
      Setting... ownSettings) {
    this.help = help;
    this.action = action;
    this.text = text;
    this.ownSettings = ImmutableSet.copyOf(ownSettings);
  }

  /** The settings that every verb takes, which are those that none names as its own. */
  public static List<Option> commonOptions() {
    return Option.where(Verb::isCommon);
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

  /** The settings that it takes. */
  public List<Option> options() {
    return Option.where(setting -> ownSettings.contains(setting) || isCommon(setting));
  }

  Reply run(Request request) {
    Result result = action.apply(request);
    return new Reply(
        request.json() ? result.toJson() : text.apply(result), result.isSuccess() ? 0 : 1, null);
  }

  private static boolean isCommon(Setting setting) {
    return Stream.of(values()).noneMatch(verb -> verb.ownSettings.contains(setting));
  }

  private static Setting[] planSettingsAnd(Setting... more) {
    return Stream.concat(
            Stream.of(
                Setting.SAMPLE,
                Setting.REPORTS,
                Setting.MASK,
                Setting.SHOW_VALUES,
                Setting.READ_PRICE,
                Setting.WRITE_PRICE,
                Setting.DELETE_PRICE),
            Stream.of(more))
        .toArray(Setting[]::new);
  }

  private static Function<Request, Result> call(Function<Emberway, Result> method) {
    return request -> method.apply(Emberway.configure().settings(request.settings()).load());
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
}
