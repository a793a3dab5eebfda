package io.github.emberway.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Splitter;
import com.google.common.collect.Iterables;
import com.google.common.collect.Sets;
import io.github.emberway.EmberwayException;
import io.github.emberway.ErrorCode;
import io.github.emberway.internal.frontend.Messages;
import io.github.emberway.internal.frontend.Option;
import io.github.emberway.internal.frontend.ProjectClasspath;
import io.github.emberway.internal.frontend.ProjectSettings;
import io.github.emberway.internal.frontend.Reply;
import io.github.emberway.internal.frontend.Request;
import io.github.emberway.internal.frontend.SettingsText;
import io.github.emberway.internal.frontend.Verb;
import io.github.emberway.internal.frontend.VerbRunner;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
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
    List<String> words = List.of(arguments);
    Reply reply = reply(words);
    if (!reply.output().isEmpty()) {
      out.println(reply.output());
    }
    if (reply.failure() != null) {
      err.println("ERROR " + reply.failure().getMessage());
      if (words.contains(Syntax.VERBOSE)) {
        reply.failure().printStackTrace(err);
      }
    }
    return reply.exitCode();
  }

  private Reply reply(List<String> words) {
    CommandLine syntax = Syntax.build().setOut(writer(out));
    boolean json = words.contains(Syntax.JSON);
    String command =
        Stream.of(Verb.values()).map(Verb::word).filter(words::contains).findFirst().orElse("");
    try {
      ParseResult parsed = parse(syntax, words.toArray(String[]::new));
      if (CommandLine.printHelpIfRequested(parsed)) {
        return new Reply("", 0, null);
      }
      if (!parsed.hasSubcommand()) {
        syntax.usage(writer(err));
        throw usage("Name a command.");
      }
      command = parsed.subcommand().commandSpec().name();
      return execute(Verb.named(command), parsed, json);
    } catch (EmberwayException e) {
      return VerbRunner.failed(command, json, e);
    }
  }

  private static ParseResult parse(CommandLine syntax, String[] arguments) {
    try {
      return syntax.parseArgs(arguments);
    } catch (CommandLine.ParameterException e) {
      String advice =
          e instanceof CommandLine.UnmatchedArgumentException unmatched
                  && !unmatched.getUnmatched().isEmpty()
              ? Messages.nearest(
                      Splitter.on('=').splitToList(unmatched.getUnmatched().get(0)).get(0),
                      knownWords(e.getCommandLine()))
                  .map(word -> " Did you mean " + word + "?")
                  .orElse("")
              : "";
      throw usage(
          Messages.safe(String.valueOf(e.getMessage()))
              + "."
              + advice
              + " See "
              + e.getCommandLine().getCommandSpec().qualifiedName()
              + " --help.");
    }
  }

  private Reply execute(Verb verb, ParseResult parsed, boolean json) {
    Map<String, String> options = options(parsed);
    if (!System.getProperty("firestore.dryRun", "false").equals("false")
        && !options.containsKey("--dry-run")
        && verb != Verb.PLAN) {
      throw usage(
          "-Dfirestore.dryRun is for Maven, and has no effect here. Use --dry-run, or plan.");
    }
    Map<String, String> settings = new HashMap<>();
    for (Option setting : Iterables.concat(Option.all(), List.of(Option.ENV, Option.PROJECT))) {
      Optional.ofNullable(options.get(setting.flag()))
          .ifPresent(value -> settings.put(setting.key(), value));
    }
    Path here = Path.of("");
    if (verb == Verb.INIT) {
      return new VerbRunner()
          .apply(
              new Request(
                  verb.word(),
                  Map.of(),
                  json,
                  null,
                  null,
                  new Request.NewProject(
                      here, null, Syntax.COMMAND + " " + Verb.CREATE.example())));
    }
    ProjectSettings project = ProjectSettings.of(here, settings, Set.of(), System.getenv());
    Request request =
        new Request(
            verb.word(),
            project.settings(),
            json,
            verb == Verb.INSPECT ? parsed.subcommand().matchedPositionalValue(0, null) : null,
            verb != Verb.CREATE
                ? null
                : newFile(
                    project.folder(),
                    String.join(" ", parsed.subcommand().matchedPositional(0).stringValues()),
                    options.containsKey(Syntax.JAVA)),
            null);
    if (SettingsText.touchesDatabase(request)) {
      project.notices().forEach(notice -> err.println("INFO " + notice));
    }
    return ProjectClasspath.run(
        Classpath.parse(
            options.getOrDefault(Syntax.CLASSPATH, project.folder().resolve(".").toString())),
        request);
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

  /** In a Maven or Gradle project's source folders, or else in the project's own. */
  private static Request.NewFile newFile(Path project, String description, boolean isJava) {
    Path main = project.resolve(Path.of("src", "main"));
    return Files.isDirectory(main)
        ? new Request.NewFile(description, isJava, main.resolve("resources"), main.resolve("java"))
        : new Request.NewFile(description, isJava, project, project);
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
