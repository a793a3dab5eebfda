package io.github.emberway.maven;

import io.github.emberway.EmberwayException;
import io.github.emberway.internal.frontend.Messages;
import io.github.emberway.internal.frontend.ProjectClasspath;
import io.github.emberway.internal.frontend.ProjectSettings;
import io.github.emberway.internal.frontend.Reply;
import io.github.emberway.internal.frontend.Request;
import io.github.emberway.internal.frontend.SettingsText;
import io.github.emberway.internal.frontend.VerbRunner;
import java.io.File;
import java.io.IOException;
import java.net.MalformedURLException;
import java.net.URL;
import java.nio.file.Path;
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
import org.jspecify.annotations.Nullable;

/** Runs one command on the project's classpath, and prints its result. */
abstract class CommandMojo extends SettingsMojo {
  /** gRPC logs stack traces for failures that the goal then explains in a sentence. */
  private static final java.util.logging.Logger GRPC =
      java.util.logging.Logger.getLogger("io.grpc");

  /** What the goal is to look at, if it is {@code inspect}. */
  @Nullable String path() {
    return null;
  }

  /** What the goal is to write, if it is {@code create}. */
  Request.@Nullable NewFile newFile() {
    return null;
  }

  /** Where the goal is to write, if it is {@code init}. */
  Request.@Nullable NewProject newProject() {
    return null;
  }

  Path resources() {
    return project
        .getBasedir()
        .toPath()
        .resolve(
            project.getResources().isEmpty()
                ? "src/main/resources"
                : project.getResources().get(0).getDirectory());
  }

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
          "Warning: removed " + Messages.safe(file) + ", which the build no longer makes.");
    }
    for (Path file : IgnoredInput.filesLeftBehind(project)) {
      System.err.println(
          "Warning: "
              + Messages.safe(file.toString())
              + " lies among the sources, where no run finds it. Move it to the resources.");
    }
    GRPC.setLevel(java.util.logging.Level.OFF);
    Reply reply = reply();
    if (!reply.output().isEmpty()) {
      System.out.println(reply.output());
    }
    if (reply.failure() != null) {
      // Maven would append the messages of the causes, which this one has already put into words.
      throw new MojoFailureException(
          reply.failure().getMessage(), getLog().isDebugEnabled() ? reply.failure() : null);
    }
    if (reply.exitCode() != 0) {
      throw new MojoFailureException("The real run would fail. The plan above says where and why.");
    }
  }

  private Reply reply() throws MojoExecutionException {
    String verb = execution.getGoal();
    try {
      Request.NewProject newProject = newProject();
      if (newProject != null) {
        return new VerbRunner().apply(new Request(verb, Map.of(), json, null, null, newProject));
      }
      ProjectSettings settings = MavenSettings.of(this);
      Request request = new Request(verb, settings.settings(), json, path(), newFile(), null);
      IgnoredInput.refuseIgnoredGuards(this, request.settings());
      if (settings.hasEnvironments()) {
        IgnoredInput.refuseIgnoredEnvironment(this);
      }
      if (SettingsText.touchesDatabase(request)) {
        settings.notices().forEach(getLog().isInfoEnabled() ? getLog()::info : System.err::println);
      }
      announce(request);
      return ProjectClasspath.run(classpath(), request);
    } catch (EmberwayException e) {
      return VerbRunner.failed(verb, json, e);
    } catch (IOException | DependencyResolutionRequiredException e) {
      throw new MojoExecutionException("The project's classpath cannot be read.", e);
    }
  }

  /** With -q the log is off, but a run must still say which database it is about to touch. */
  private void announce(Request request) {
    if (!getLog().isInfoEnabled()) {
      SettingsText.database(request).ifPresent(database -> System.err.println("Using " + database));
    }
  }

  /** In a build of many modules, a goal runs only in those that declare the plugin, if any does. */
  private boolean isBystander() {
    String key = execution.getPlugin().getKey();
    Predicate<MavenProject> declares =
        module -> module.getPlugin(key) != null && module.getModules().isEmpty();
    return !declares.test(project) && session.getProjects().stream().anyMatch(declares);
  }

  private List<URL> classpath()
      throws DependencyResolutionRequiredException, MalformedURLException {
    Set<String> elements = new LinkedHashSet<>(project.getCompileClasspathElements());
    elements.addAll(project.getRuntimeClasspathElements());
    List<URL> urls = new ArrayList<>();
    for (String element : elements) {
      urls.add(new File(element).toURI().toURL());
    }
    return urls;
  }
}
