package io.github.emberway.internal.frontend;

import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Loads Emberway a second time, among a project's own libraries, so that both use the project's
 * Firestore SDK. The host is the loader of the Maven plugin or of the command line.
 */
final class ProjectClassLoader extends URLClassLoader {
  /** These are the host's own classes, so that the two sides can talk and share a log. */
  private static final List<String> SHARED =
      List.of("org.slf4j.", Request.class.getName(), Reply.class.getName());

  /** The SDK and its libraries. A part that the project lacks is not made up from the host's. */
  private static final List<String> SDK =
      List.of(
          "com.google.",
          "io.grpc.",
          "io.opencensus.",
          "io.opentelemetry.",
          "io.perfmark.",
          "org.conscrypt.",
          "META-INF.native.");

  static {
    ClassLoader.registerAsParallelCapable();
  }

  ProjectClassLoader(URL[] project, ClassLoader host) {
    super(project, host);
  }

  @Override
  protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
    if (SHARED.stream().anyMatch(name::startsWith)) {
      try {
        return getParent().loadClass(name);
      } catch (ClassNotFoundException e) {
        // One of SLF4J's bridges, which only the project has.
      }
    }
    synchronized (getClassLoadingLock(name)) {
      Class<?> loaded = findLoadedClass(name);
      if (loaded != null) {
        return loaded;
      }
      try {
        return getPlatformClassLoader().loadClass(name);
      } catch (ClassNotFoundException e) {
        return findClass(name);
      }
    }
  }

  /** The host's version of Emberway runs, whichever the project depends on. */
  @Override
  protected Class<?> findClass(String name) throws ClassNotFoundException {
    String file = name.replace('.', '/') + ".class";
    boolean mayBeHosts =
        name.startsWith("io.github.emberway.") || (!isOfSdk(name) && findResource(file) == null);
    try (InputStream hosts = mayBeHosts ? getParent().getResourceAsStream(file) : null) {
      if (hosts == null) {
        return super.findClass(name);
      }
      byte[] bytes = hosts.readAllBytes();
      return defineClass(name, bytes, 0, bytes.length);
    } catch (IOException e) {
      throw new ClassNotFoundException(name, e);
    }
  }

  @Override
  public @Nullable URL getResource(String name) {
    URL own = name.startsWith("io/github/emberway/") ? null : findResource(name);
    return own != null || isOfSdk(name) ? own : super.getResource(name);
  }

  @Override
  public Enumeration<URL> getResources(String name) throws IOException {
    List<URL> all = new ArrayList<>(Collections.list(findResources(name)));
    if (!isOfSdk(name)) {
      all.addAll(Collections.list(getParent().getResources(name)));
    }
    return Collections.enumeration(all);
  }

  private static boolean isOfSdk(String classOrResource) {
    String name = classOrResource.replace("META-INF/services/", "").replace('/', '.');
    return SDK.stream().anyMatch(name::startsWith);
  }
}
