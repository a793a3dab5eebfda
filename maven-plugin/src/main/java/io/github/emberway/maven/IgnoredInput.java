package io.github.emberway.maven;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ImmutableSet;
import io.github.emberway.EmberwayException;
import io.github.emberway.ErrorCode;
import io.github.emberway.internal.frontend.MigrationNames;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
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
      ImmutableSet.of("baseline", "repair", "prune");

  private IgnoredInput() {}

  /** {@code settings} are those that the goal has gathered. */
  static void refuseIgnoredGuards(SettingsMojo mojo, Map<String, String> settings) {
    String goal = mojo.execution.getGoal();
    Properties typed = mojo.session.getUserProperties();
    if (settings.containsKey("dryRun") && !settings.get("dryRun").equals("false")) {
      return;
    }
    for (String name : typed.stringPropertyNames()) {
      if ((CHANGE_DOCUMENTS.contains(goal) || CHANGE_HISTORY.contains(goal))
          && isOn(typed, name)
          && !settings.containsKey("dryRun")
          && name.matches("(?i)(emberway\\.)?dry[-_.]?run")) {
        throw new EmberwayException(
            ErrorCode.INVALID_SETTING,
            "-D"
                + name
                + " is no setting of Emberway, so "
                + goal
                + " would write for real. Use -Dfirestore.dryRun, or -Dfirestore.dryRun=false to"
                + " write.");
      }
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
