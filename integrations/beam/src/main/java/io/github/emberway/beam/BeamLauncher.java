package io.github.emberway.beam;

import com.google.common.base.Splitter;
import io.github.emberway.Emberway;
import io.github.emberway.EmberwayBuilder;
import io.github.emberway.EmberwayException;
import io.github.emberway.ErrorCode;
import io.github.emberway.MigrateResult;
import io.github.emberway.internal.frontend.Messages;
import io.github.emberway.internal.frontend.MigrateOnCluster;
import io.github.emberway.internal.frontend.Option;
import io.github.emberway.internal.frontend.ProjectSettings;
import io.github.emberway.internal.frontend.Verb;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.beam.sdk.options.PipelineOptions;
import org.apache.beam.sdk.options.PipelineOptionsFactory;

/**
 * Does what {@link Emberway#migrate()} does, with each YAML step's ranges as the elements of a Beam
 * pipeline. The launcher holds the lease and writes the history, so it must stay up; if it dies,
 * another launcher or a plain {@code migrate} carries on. Java migrations run in the launcher.
 */
public final class BeamLauncher {
  private BeamLauncher() {}

  /**
   * Applies what is pending. Workers use their own application default credentials.
   *
   * @param settings Emberway's, by name, as for {@link EmberwayBuilder#settings}
   * @throws EmberwayException if the run is refused or fails
   */
  public static MigrateResult migrate(Map<String, String> settings, PipelineOptions options) {
    return MigrateOnCluster.run(settings, new Pipelines(options, ranges -> ranges, result -> {}));
  }

  /**
   * Takes Emberway's options, such as {@code --project-id=shop}, mixed with Beam's, such as {@code
   * --runner=DataflowRunner}. Reads emberway.yaml, and exits with the same codes, as Emberway's
   * command line does.
   */
  public static void main(String[] arguments) {
    System.exit(run(Path.of("").toAbsolutePath(), arguments, System.out, System.err));
  }

  /** The search for emberway.yaml starts {@code here}. */
  static int run(Path here, String[] arguments, PrintStream out, PrintStream err) {
    Map<String, String> settings = new HashMap<>();
    List<String> beams = new ArrayList<>();
    for (String argument : arguments) {
      List<String> parts = Splitter.on('=').limit(2).splitToList(argument);
      Stream.concat(Verb.MIGRATE.options().stream(), Stream.of(Option.ENV))
          .filter(setting -> setting.flag().equals(parts.get(0)))
          .findFirst()
          .ifPresentOrElse(
              setting ->
                  settings.merge(
                      setting.key(),
                      parts.size() == 2 ? parts.get(1) : setting.label() == null ? "true" : "",
                      (first, second) -> first + "," + second),
              () -> beams.add(argument));
    }
    try {
      ProjectSettings project = ProjectSettings.of(here, settings, Set.of(), System.getenv());
      project.notices().forEach(notice -> err.println("INFO " + notice));
      MigrateResult result = migrate(project.settings(), parse(beams));
      out.println(result.toText());
      return result.isSuccess() ? 0 : 1;
    } catch (EmberwayException e) {
      err.println("ERROR " + e.getMessage());
      return e.code().exitCode();
    }
  }

  private static PipelineOptions parse(List<String> arguments) {
    try {
      return PipelineOptionsFactory.fromArgs(arguments.toArray(String[]::new))
          .withValidation()
          .create();
    } catch (IllegalArgumentException e) {
      throw new EmberwayException(
          ErrorCode.INVALID_SETTING,
          "An option is neither Emberway's nor Beam's, or is not written as --name=value: "
              + Messages.safe(String.valueOf(e.getMessage())),
          e);
    }
  }
}
