package io.github.emberway.cli;

import io.github.emberway.internal.frontend.Option;
import io.github.emberway.internal.frontend.Verb;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/** The grammar of the command line, made from the lists of verbs and settings. */
final class Syntax {
  static final String JSON = "--json";
  static final String VERBOSE = "--verbose";
  static final String CLASSPATH = "--classpath";
  static final String JAVA = "--java";

  /** As the user types it. The npm package's launcher sets this. */
  static final String COMMAND = System.getProperty("emberway.command", "emberway");

  private Syntax() {}

  static CommandLine build() {
    CommandSpec root =
        command(
                Verb.commonOptions(),
                List.of(),
                "Versioned migrations for Firestore that change each document exactly once.")
            .name("emberway");
    root.usageMessage()
        .synopsisSubcommandLabel("COMMAND")
        .footer(
            "",
            "Example, in an empty folder:",
            "  " + COMMAND + " init",
            "",
            "`"
                + COMMAND
                + " COMMAND --help` lists the settings of a command. Each can also stand in"
                + " emberway.yaml, or be a variable such as EMBERWAY_BATCH_SIZE.",
            "Exit codes: 0 done, 1 failed while running, 2 refused, 3 gave up waiting.");
    for (Verb verb : Verb.values()) {
      CommandSpec spec = command(verb.options(), verb.ownOptions(), verb.help());
      spec.usageMessage().footer("", "Example:", "  " + COMMAND + " " + verb.example());
      if (verb == Verb.CREATE) {
        spec.addOption(
            OptionSpec.builder(JAVA)
                .description("Write a Java class, and not a YAML file.")
                .build());
        spec.addPositional(
            PositionalParamSpec.builder()
                .arity("1..*")
                .required(true)
                .type(String[].class)
                .paramLabel("DESCRIPTION")
                .description("A few words, such as: add first names")
                .build());
      }
      if (verb == Verb.INSPECT) {
        spec.addPositional(
            PositionalParamSpec.builder()
                .index("0")
                .arity("0..1")
                .type(String.class)
                .paramLabel("PATH")
                .description(
                    "Such as users, users/ann, 'users/*/orders', or '**/orders' for a group.")
                .build());
      }
      root.addSubcommand(verb.word(), spec);
    }
    return new CommandLine(root).setExpandAtFiles(false);
  }

  /**
   * The settings that are not {@code shown} are taken too, so that one set of flags serves a
   * script.
   */
  private static CommandSpec command(List<Option> settings, List<Option> shown, String help) {
    CommandSpec spec = CommandSpec.create();
    spec.version(
        "Emberway "
            + Objects.requireNonNullElse(
                Syntax.class.getPackage().getImplementationVersion(), "(not packaged)"));
    spec.usageMessage()
        .description(help)
        .sortOptions(false)
        .abbreviateSynopsis(true)
        .width(80)
        .longOptionsMaxWidth(26);
    List<String> keys = shown.stream().map(Option::key).toList();
    Stream.of(Option.ENV, Option.PROJECT)
        .forEach(option -> spec.addOption(option(option, keys.contains("projectId"))));
    settings.forEach(setting -> spec.addOption(option(setting, shown.contains(setting))));
    spec.addOption(
        OptionSpec.builder(CLASSPATH)
            .type(String.class)
            .paramLabel("PATHS")
            .hidden(!keys.contains("locations"))
            .description(
                "Folders and jars for classpath: locations, as for java -cp. Default: the folder of"
                    + " emberway.yaml, or else the current one.")
            .build());
    spec.addOption(OptionSpec.builder(JSON).description("Print the result as JSON.").build());
    spec.addOption(
        OptionSpec.builder(VERBOSE).description("Print the stack trace of a failure.").build());
    return spec.mixinStandardHelpOptions(true);
  }

  private static OptionSpec option(Option setting, boolean isShown) {
    OptionSpec.Builder option =
        OptionSpec.builder(setting.flag()).description(setting.help()).hidden(!isShown);
    if (setting.label() == null) {
      return option
          .type(Boolean.class)
          .arity("0..1")
          .fallbackValue("true")
          .paramLabel("BOOL")
          .build();
    }
    return option
        .type(setting.isList() ? String[].class : String.class)
        .paramLabel(setting.label())
        .build();
  }
}
