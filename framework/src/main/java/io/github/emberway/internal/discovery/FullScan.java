package io.github.emberway.internal.discovery;

import io.github.classgraph.ClassGraph;
import io.github.classgraph.ClassGraphException;
import io.github.classgraph.ClassInfo;
import io.github.classgraph.Resource;
import io.github.classgraph.ScanResult;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;

/** Searches any classpath with ClassGraph: containers' loaders, modules, jars within jars. */
final class FullScan {
  private FullScan() {}

  /** Returns whether the classpath has such a folder. */
  static boolean search(ClassLoader loader, String folder, ScriptCollector findings)
      throws IOException {
    try (ScanResult scan =
        new ClassGraph()
            .overrideClassLoaders(loader)
            .acceptPaths(folder)
            .enableClassInfo()
            .ignoreClassVisibility()
            .scan()) {
      for (Resource resource : scan.getAllResources()) {
        String path = resource.getPath();
        if (!path.endsWith(".class") && path.startsWith(folder + "/")) {
          findings.addFile(path.substring(folder.length() + 1), origin(resource), resource::open);
        }
      }
      scan.getAllStandardClasses().stream()
          .filter(type -> !type.isAnonymousInnerClass() && !type.isSynthetic())
          .forEach(type -> findings.addClass(type.getName(), () -> load(type, loader)));
      return !scan.getAllResources().isEmpty() || loader.getResource(folder) != null;
    } catch (ClassGraphException e) {
      throw new IOException(e);
    }
  }

  private static String origin(Resource resource) {
    URI uri = resource.getURI();
    return "file".equals(uri.getScheme()) ? Path.of(uri).normalize().toString() : uri.toString();
  }

  /** ClassGraph may ask the parent that holds a class, and so pass over a child-first loader. */
  private static Class<?> load(ClassInfo type, ClassLoader loader) {
    try {
      return Class.forName(type.getName(), false, loader);
    } catch (ClassNotFoundException e) {
      return type.loadClass();
    }
  }
}
