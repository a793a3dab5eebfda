package io.github.emberway.maven;

import io.github.emberway.Emberway;
import io.github.emberway.EmberwayException;
import io.github.emberway.Result;
import io.github.emberway.internal.command.Targets;
import io.github.emberway.internal.report.Json;
import io.github.emberway.internal.report.PlanText;
import io.github.emberway.internal.settings.Setting;
import io.github.emberway.internal.settings.Settings;
import io.github.emberway.internal.text.Text;
import java.io.File;
import java.io.IOException;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.maven.artifact.DependencyResolutionRequiredException;
import org.apache.maven.plugin.MojoExecutionException;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.project.MavenProject;

/** Runs one command on the project's classpath, and prints its result. */
abstract class CommandMojo extends SettingsMojo {
  /** gRPC logs stack traces for failures that the goal then explains in a sentence. */
  private static final java.util.logging.Logger GRPC =
      java.util.logging.Logger.getLogger("io.grpc");

  abstract Result run(Map<String, String> settings);

  @Override
  public final void execute() throws MojoExecutionException, MojoFailureException {
    if (skip || isBystander()) {
      getLog()
          .info(
              skip
                  ? "Skipped, because firestore.skip is set."
                  : "Skipped, because the migrations are in another module.");
      return;
    }
    for (String file : RemoveStaleMojo.gone(this)) {
      // Not through the log, which -q turns off.
      System.err.println(
          "Warning: removed " + Text.safe(file) + ", which the build no longer makes.");
    }
    GRPC.setLevel(java.util.logging.Level.OFF);
    ClassLoader before = Thread.currentThread().getContextClassLoader();
    try (URLClassLoader loader =
        new URLClassLoader(classpath(), CommandMojo.class.getClassLoader())) {
      Thread.currentThread().setContextClassLoader(loader);
      Result result = run(MavenSettings.of(this));
      System.out.println(json ? result.toJson() : PlanText.forConsole(result));
      if (!result.isSuccess()) {
        throw new MojoFailureException(
            "The real run would fail. The plan above says where and why.");
      }
    } catch (EmberwayException e) {
      if (json) {
        System.out.println(Json.failure(execution.getGoal(), e));
      }
      // Maven would append the messages of the causes, which this one has already put into words.
      throw new MojoFailureException(e.getMessage(), getLog().isDebugEnabled() ? e : null);
    } catch (IOException | DependencyResolutionRequiredException e) {
      throw new MojoExecutionException("The project's classpath cannot be read.", e);
    } finally {
      Thread.currentThread().setContextClassLoader(before);
    }
  }

  /** With -q the log is off, but a run must still say which database it is about to touch. */
  final Emberway load(Map<String, String> settings) {
    Settings all = Settings.NONE.withAll(settings).complete(System.getenv());
    if (!getLog().isInfoEnabled() && !(all.flag(Setting.OFFLINE) && this instanceof ValidateMojo)) {
      System.err.println("Using " + Targets.of(all));
    }
    return Emberway.configure().settings(settings).load();
  }

  /** In a build of many modules, a goal runs only in those that declare the plugin, if any does. */
  private boolean isBystander() {
    String key = execution.getPlugin().getKey();
    Predicate<MavenProject> declares =
        module -> module.getPlugin(key) != null && module.getModules().isEmpty();
    return !declares.test(project) && session.getProjects().stream().anyMatch(declares);
  }

  private URL[] classpath() throws DependencyResolutionRequiredException, MalformedURLException {
    Set<String> elements = new LinkedHashSet<>(project.getCompileClasspathElements());
    elements.addAll(project.getRuntimeClasspathElements());
    List<URL> urls = new ArrayList<>();
    for (String element : elements) {
      urls.add(new File(element).toURI().toURL());
    }
    return urls.toArray(URL[]::new);
  }
}
