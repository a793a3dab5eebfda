package io.github.emberway.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Splitter;
import com.google.common.collect.Sets;
import io.github.emberway.Emberway;
import io.github.emberway.EmberwayException;
import io.github.emberway.ErrorCode;
import io.github.emberway.Result;
import io.github.emberway.internal.command.Create;
import io.github.emberway.internal.report.Json;
import io.github.emberway.internal.report.PlanText;
import io.github.emberway.internal.settings.Setting;
import io.github.emberway.internal.settings.Settings;
import io.github.emberway.internal.text.Spelling;
import io.github.emberway.internal.text.Text;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParseResult;

/** Runs one command line. Results go to {@code out}, and everything else to {@code err}. */
record Cli(PrintStream out, PrintStream err) {
  int run(String... arguments) {
    CommandLine syntax = Syntax.build().setOut(writer(out));
    List<String> words = List.of(arguments);
    String command =
        Stream.of(Verb.values()).map(Verb::word).filter(words::contains).findFirst().orElse("");
    try {
      ParseResult parsed = parse(syntax, arguments);
      if (CommandLine.printHelpIfRequested(parsed)) {
        return 0;
      }
      if (!parsed.hasSubcommand()) {
        syntax.usage(writer(err));
        throw usage("Name a command.");
      }
      command = parsed.subcommand().commandSpec().name();
      Result result = execute(Verb.valueOf(command.toUpperCase(Locale.ROOT)), parsed);
      out.println(words.contains(Syntax.JSON) ? result.toJson() : PlanText.forConsole(result));
      return result.isSuccess() ? 0 : 1;
    } catch (EmberwayException e) {
      if (words.contains(Syntax.JSON)) {
        out.println(Json.failure(command, e));
      }
      err.println("ERROR " + e.getMessage());
      if (words.contains(Syntax.VERBOSE)) {
        e.printStackTrace(err);
      }
      return e.code().exitCode();
    }
  }

  private static ParseResult parse(CommandLine syntax, String[] arguments) {
    try {
      return syntax.parseArgs(arguments);
    } catch (CommandLine.ParameterException e) {
      String advice =
          e instanceof CommandLine.UnmatchedArgumentException unmatched
                  && !unmatched.getUnmatched().isEmpty()
              ? Spelling.nearest(
                      Splitter.on('=').splitToList(unmatched.getUnmatched().get(0)).get(0),
                      knownWords(e.getCommandLine()))
                  .map(word -> " Did you mean " + word + "?")
                  .orElse("")
              : "";
      throw usage(
          Text.safe(String.valueOf(e.getMessage()))
              + "."
              + advice
              + " See "
              + e.getCommandLine().getCommandSpec().qualifiedName()
              + " --help.");
    }
  }

  private static Result execute(Verb verb, ParseResult parsed) {
    Map<String, String> options = options(parsed);
    Map<String, String> settings = new HashMap<>();
    for (Setting setting : Setting.values()) {
      Optional.ofNullable(options.get(setting.option()))
          .ifPresent(value -> settings.put(setting.key(), value));
    }
    ClassLoader loader = Classpath.loader(options.getOrDefault(Syntax.CLASSPATH, "."));
    Thread.currentThread().setContextClassLoader(loader);
    Emberway emberway = Emberway.configure().settings(settings).load();
    return switch (verb) {
      case MIGRATE -> emberway.migrate();
      case PLAN -> emberway.plan();
      case UNDO -> emberway.undo();
      case PRUNE -> emberway.prune();
      case INFO -> emberway.info();
      case VALIDATE -> emberway.validate();
      case BASELINE -> emberway.baseline();
      case REPAIR -> emberway.repair();
      case CREATE ->
          Create.run(
              Settings.NONE.withAll(settings).complete(System.getenv()),
              roots(),
              String.join(" ", parsed.subcommand().matchedPositional(0).stringValues()),
              options.containsKey(Syntax.JAVA));
    };
  }

  /** Options may stand before the command or after it. */
  private static Map<String, String> options(ParseResult parsed) {
    Map<String, String> options = new HashMap<>();
    for (ParseResult level : List.of(parsed, parsed.subcommand())) {
      for (OptionSpec option : level.matchedOptionsSet()) {
        Object value = option.getValue();
        String text =
            value instanceof String[] many ? String.join(",", many) : String.valueOf(value);
        if (options.put(option.longestName(), text) != null) {
          throw usage(
              option.longestName() + " stands both before and after the command. Keep one.");
        }
      }
    }
    return options;
  }

  /** A Maven or Gradle project's source folders, or else the current one. */
  private static Create.Roots roots() {
    Path main = Path.of("src", "main");
    return Files.isDirectory(main)
        ? new Create.Roots(main.resolve("resources"), main.resolve("java"))
        : new Create.Roots(Path.of(""), Path.of(""));
  }

  private static Set<String> knownWords(CommandLine command) {
    return Sets.union(
        command.getCommandSpec().optionsMap().keySet(), command.getSubcommands().keySet());
  }

  private static PrintWriter writer(PrintStream stream) {
    return new PrintWriter(stream, true, UTF_8);
  }

  private static EmberwayException usage(String message) {
    return new EmberwayException(ErrorCode.INVALID_SETTING, message);
  }
}
