package io.github.emberway.internal.frontend;

import static java.util.Objects.requireNonNull;

import io.github.emberway.Emberway;
import io.github.emberway.Result;
import io.github.emberway.internal.command.Create;
import io.github.emberway.internal.settings.Settings;
import java.util.Locale;
import java.util.function.Function;

/** The verbs: their names, their help and what they do. */
public enum Verb {
  MIGRATE("Apply what is pending, and resume what was interrupted.", call(Emberway::migrate)),
  PLAN(
      "Run what is pending in a sandbox, and report the effect. Writes nothing.",
      call(Emberway::plan)),
  INFO("List every migration with its state, counts and live progress.", call(Emberway::info)),
  VALIDATE(
      "Check the files against the history, or alone with --offline.", call(Emberway::validate)),
  BASELINE("Mark an existing database as being at a version.", call(Emberway::baseline)),
  REPAIR("Accept edited files. A part-done migration keeps its progress.", call(Emberway::repair)),
  UNDO("Revert the newest migration, or all above --target.", call(Emberway::undo)),
  PRUNE("Delete the journals that applied migrations keep for undo.", call(Emberway::prune)),
  CREATE("Write the next YAML file or Java class.", Verb::create);

  private final String help;

  @SuppressWarnings("ImmutableEnumChecker") // The actions keep no state.
  private final Function<Request, Result> action;

  Verb(String help, Function<Request, Result> action) {
    this.help = help;
    this.action = action;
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

  Result run(Request request) {
    return action.apply(request);
  }

  private static Function<Request, Result> call(Function<Emberway, Result> method) {
    return request -> method.apply(Emberway.configure().settings(request.settings()).load());
  }

  private static Result create(Request request) {
    Request.NewFile file = requireNonNull(request.newFile());
    return Create.run(
        Settings.NONE.withAll(request.settings()).complete(System.getenv()),
        new Create.Roots(file.resources(), file.sources()),
        file.description(),
        file.isJava());
  }
}
