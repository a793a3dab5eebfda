package io.github.emberway.maven;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ImmutableSet;
import io.github.emberway.EmberwayException;
import io.github.emberway.ErrorCode;
import io.github.emberway.internal.frontend.Messages;
import io.github.emberway.internal.frontend.MigrationNames;
import io.github.emberway.internal.frontend.Option;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.project.MavenProject;

/** Catches what Maven would pass over in silence, where the user expects it to have an effect. */
final class IgnoredInput {
  /** Each holds a run back, in the one goal that takes it. */
  private static final ImmutableMap<String, String> GUARDS =
      ImmutableMap.of(
          "approvedPlan", "migrate", "offline", "validate", "baselineVersion", "baseline");

  private static final ImmutableSet<String> CHANGE_DOCUMENTS = ImmutableSet.of("migrate", "undo");
  private static final ImmutableSet<String> CHANGE_HISTORY =
      ImmutableSet.of("baseline", "repair", "prune", "pause", "resume", "throttle");

  private IgnoredInput() {}

  /** {@code settings} are those that the goal has gathered. */
  static void refuseIgnoredGuards(SettingsMojo mojo, Map<String, String> settings) {
    String goal = mojo.execution.getGoal();
    Properties typed = mojo.session.getUserProperties();
    if (settings.containsKey("dryRun") && !settings.get("dryRun").equals("false")) {
      return;
    }
    if (CHANGE_DOCUMENTS.contains(goal) || CHANGE_HISTORY.contains(goal)) {
      typed.stringPropertyNames().forEach(name -> refuseWithoutPrefix(mojo, name, settings));
    }
    GUARDS.forEach(
        (key, owner) -> {
          if (CHANGE_DOCUMENTS.contains(goal)
              && mojo.execution.getSource() == MojoExecution.Source.CLI
              && isOn(typed, "firestore." + key)
              && mojo.session.getGoals().stream()
                  .noneMatch(one -> !one.contains(":") || one.matches(".*:" + owner + "(@.*)?"))) {
            throw new EmberwayException(
                ErrorCode.INVALID_SETTING,
                "-Dfirestore."
                    + key
                    + " is for "
                    + owner
                    + ", and "
                    + goal
                    + " would write without regard to it. Remove it, or run "
                    + owner
                    + ".");
          }
        });
  }

  /** The run would go to the default environment, while its user has named another. */
  static void refuseIgnoredEnvironment(SettingsMojo mojo) {
    Properties typed = mojo.session.getUserProperties();
    for (String name :
        List.of("env", "environment", "emberway.env", "firestore.environment", "project")) {
      if (mojo.env == null
          && !typed.containsKey("firestore.env")
          && typed.containsKey(name)
          && mojo.execution.getSource() == MojoExecution.Source.CLI
          && !isUsedByPom(mojo.project, name)) {
        throw new EmberwayException(
            ErrorCode.INVALID_SETTING,
            "-D"
                + name
                + " is no setting of Emberway, so it chooses no environment of emberway.yaml. Use"
                + " -Dfirestore.env.");
      }
    }
  }

  /**
   * A goal that the lifecycle runs shares the command line with other plugins, so there only a dry
   * run is taken to be meant for us.
   */
  private static void refuseWithoutPrefix(
      SettingsMojo mojo, String name, Map<String, String> settings) {
    Properties typed = mojo.session.getUserProperties();
    String bare = name.replaceFirst("^emberway\\.", "");
    String key =
        bare.startsWith(Option.PARAM_PREFIX)
            ? bare
            : Option.keys().stream()
                .filter(bare.replaceAll("[-_.]", "")::equalsIgnoreCase)
                .findFirst()
                .orElse(null);
    if (key == null
        || !isOn(typed, name)
        || typed.containsKey("firestore." + key)
        || typed.getProperty(name).equals(settings.get(key))) {
      return;
    }
    if (key.equals("dryRun")
        || (mojo.execution.getSource() == MojoExecution.Source.CLI
            && !isUsedByPom(mojo.project, name))) {
      throw new EmberwayException(
          ErrorCode.INVALID_SETTING,
          Messages.safe(
              "-D"
                  + name
                  + " is no setting of Emberway, so "
                  + mojo.execution.getGoal()
                  + " would write without regard to it. Use -Dfirestore."
                  + key
                  + ". If it is for something else, add -Dfirestore."
                  + key
                  + " with the value that Emberway should use."));
    }
  }

  /** As a placeholder, or to activate a profile. */
  private static boolean isUsedByPom(MavenProject project, String name) {
    return Stream.iterate(project, Objects::nonNull, MavenProject::getParent)
        .map(MavenProject::getFile)
        .filter(Objects::nonNull)
        .anyMatch(
            file -> {
              try {
                String pom =
                    Files.readString(file.toPath(), java.nio.charset.StandardCharsets.ISO_8859_1);
                return pom.contains("${" + name + "}") || pom.contains("<name>" + name + "</name>");
              } catch (IOException e) {
                return false;
              }
            });
  }

  /** YAML migrations among the Java sources, which the build does not copy. */
  static List<Path> filesLeftBehind(MavenProject project) {
    return project.getCompileSourceRoots().stream()
        .map(Path::of)
        .filter(
            root ->
                project.getResources().stream()
                    .noneMatch(resource -> root.startsWith(resource.getDirectory())))
        .flatMap(root -> BuiltMigrations.filesUnder(root).stream())
        .filter(
            file ->
                file.toString().matches("(?i).*\\.ya?ml")
                    && MigrationNames.isOne(String.valueOf(file.getFileName())))
        .toList();
  }

  private static boolean isOn(Properties typed, String name) {
    return !Set.of("", "false").contains(typed.getProperty(name, ""));
  }
}
