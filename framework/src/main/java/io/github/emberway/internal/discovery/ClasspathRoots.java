package io.github.emberway.internal.discovery;

import com.google.common.base.Splitter;
import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Tells where a class loader looks, if it and its parents are of kinds that keep nothing back. */
final class ClasspathRoots {
  private static final String JDK_LOADER = "jdk.internal.loader.ClassLoaders$AppClassLoader";
  private static final String OUR_LOADER =
      "io.github.emberway.internal.frontend.ProjectClassLoader";
  private static final String BOOT_LOADER =
      "org.springframework.boot.loader.launch.LaunchedClassLoader";

  /**
   * A folder or a jar.
   *
   * @param unpacked whether the jars within it are roots of their own
   */
  record Root(URL url, boolean unpacked) {}

  private ClasspathRoots() {}

  /** Parents' roots come first. Empty for a module path or a loader of another kind. */
  static Optional<List<Root>> of(ClassLoader loader) throws IOException {
    List<Root> roots = new ArrayList<>();
    boolean launched = false;
    for (ClassLoader next = loader;
        next != null && !next.equals(ClassLoader.getPlatformClassLoader());
        next = next.getParent()) {
      String kind = next.getClass().getName();
      List<Root> own = new ArrayList<>();
      if (kind.equals(JDK_LOADER)
          && System.getProperty("jdk.module.path") == null
          && System.getProperty("jdk.module.main") == null) {
        for (String entry :
            Splitter.on(File.pathSeparatorChar).split(System.getProperty("java.class.path", ""))) {
          own.add(new Root(new File(entry).toURI().toURL(), launched));
        }
      } else if (kind.equals(BOOT_LOADER)
          || kind.equals(OUR_LOADER)
          || next.getClass() == URLClassLoader.class) {
        for (URL url : ((URLClassLoader) next).getURLs()) {
          own.add(new Root(url, launched));
        }
        launched |= kind.equals(BOOT_LOADER);
      } else {
        return Optional.empty();
      }
      roots.addAll(0, own);
    }
    return Optional.of(roots);
  }
}
