package io.github.emberway.internal.frontend;

import io.github.emberway.internal.text.LoggerNames;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs a request on a project's classpath, with the project's own Firestore SDK if it has one. */
public final class ProjectClasspath {
  private static final Logger LOG = LoggerFactory.getLogger(LoggerNames.EMBERWAY);

  private ProjectClasspath() {}

  public static Reply run(List<URL> classpath, Request request) {
    URL[] project = classpath.toArray(URL[]::new);
    ClassLoader host = ProjectClasspath.class.getClassLoader();
    ClassLoader before = Thread.currentThread().getContextClassLoader();
    try (URLClassLoader plain = new URLClassLoader(project, host)) {
      if (plain.findResource("com/google/cloud/firestore/Firestore.class") != null) {
        // Stays open, since the SDK's threads load classes for a while after a client is closed.
        ClassLoader own = new ProjectClassLoader(project, host);
        Thread.currentThread().setContextClassLoader(own);
        Optional<String> problem =
            ProjectClasspath.<Supplier<Optional<String>>>create(own, SdkTrial.class).get();
        if (problem.isEmpty()) {
          return ProjectClasspath.<Function<Request, Reply>>create(own, VerbRunner.class)
              .apply(request);
        }
        LOG.warn("{} This run uses the SDK that comes with Emberway.", problem.get());
      }
      Thread.currentThread().setContextClassLoader(plain);
      return new VerbRunner().apply(request);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      Thread.currentThread().setContextClassLoader(before);
    }
  }

  /** The other loader's copy of a class is still of the JDK's type that it implements. */
  @SuppressWarnings("unchecked")
  private static <T> T create(ClassLoader loader, Class<? extends T> type) {
    try {
      return (T) loader.loadClass(type.getName()).getConstructor().newInstance();
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("Emberway's own classes cannot be loaded.", e);
    }
  }
}
