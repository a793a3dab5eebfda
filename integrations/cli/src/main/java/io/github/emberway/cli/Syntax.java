package io.github.emberway.cli;

import io.github.emberway.internal.frontend.Option;
import io.github.emberway.internal.frontend.Verb;
import java.util.List;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/** The grammar of the command line, made from the list of settings. */
final class Syntax {
  static final String JSON = "--json";
  static final String VERBOSE = "--verbose";
  static final String CLASSPATH = "--classpath";
  static final String JAVA = "--java";

  private Syntax() {}

  static CommandLine build() {
    CommandSpec root =
        command(
                Verb.commonOptions(),
                "Versioned migrations for Firestore that change each document exactly once.")
            .name("emberway");
    root.usageMessage()
        .footer(
            "",
            "Each setting is also an environment variable: --batch-size is EMBERWAY_BATCH_SIZE.",
            "Exit codes: 0 done, 1 failed while running, 2 refused, 3 gave up waiting for the"
                + " lock.");
    for (Verb verb : Verb.values()) {
      CommandSpec spec = command(verb.options(), verb.help());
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
                .description("A few words, such as: add plan")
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

  private static CommandSpec command(List<Option> settings, String help) {
    CommandSpec spec = CommandSpec.create().mixinStandardHelpOptions(true);
    spec.version(
        "Emberway "
            + Objects.requireNonNullElse(
                Syntax.class.getPackage().getImplementationVersion(), "(not packaged)"));
    spec.usageMessage()
        .description(help)
        .sortOptions(false)
        .abbreviateSynopsis(true)
        .width(100)
        .longOptionsMaxWidth(30);
    settings.stream().map(Syntax::option).forEach(spec::addOption);
    spec.addOption(
        OptionSpec.builder(CLASSPATH)
            .type(String.class)
            .paramLabel("PATHS")
            .description(
                "Folders and jars for classpath: locations, as for java -cp. Default: the current"
                    + " folder.")
            .build());
    spec.addOption(OptionSpec.builder(JSON).description("Print the result as JSON.").build());
    spec.addOption(
        OptionSpec.builder(VERBOSE).description("Print the stack trace of a failure.").build());
    return spec;
  }

  private static OptionSpec option(Option setting) {
    OptionSpec.Builder option = OptionSpec.builder(setting.flag()).description(setting.help());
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
