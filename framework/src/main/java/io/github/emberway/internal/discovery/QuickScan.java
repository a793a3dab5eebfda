package io.github.emberway.internal.discovery;

import com.google.common.base.Splitter;
import com.google.common.collect.ImmutableList;
import com.google.common.io.Closer;
import io.github.emberway.internal.discovery.ClasspathRoots.Root;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.JarURLConnection;
import java.net.URISyntaxException;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Enumeration;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.jar.Attributes;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.jar.Manifest;

/**
 * Searches an ordinary classpath in a fraction of ClassGraph's time, which would otherwise be most
 * of what Emberway adds to a start. It declines whatever it might get wrong.
 *
 * <p>It reads every jar's index, because asking the loader for the folder would miss a jar that has
 * no entries for its folders.
 */
final class QuickScan {
  /** ClassGraph searches these as well, where a folder on the classpath has them. */
  private static final ImmutableList<String> INNER_ROOTS =
      ImmutableList.of(
          "BOOT-INF", "WEB-INF", "META-INF/lib", "lib", "main", "classes", "test-classes");

  private record Found(String path, String origin, ScriptCollector.Opener opener) {}

  private final ClassLoader loader;
  private final String prefix;
  private final Closer opened;
  private final Set<String> seen = new HashSet<>();
  private final List<Found> files = new ArrayList<>();
  private final Set<Class<?>> classes = new LinkedHashSet<>();
  private int rootsWithFolder;
  private boolean sure = true;

  private QuickScan(ClassLoader loader, String folder, Closer opened) {
    this.loader = loader;
    this.prefix = folder + "/";
    this.opened = opened;
  }

  /** Returns whether the classpath has such a folder; or nothing, having added nothing. */
  static Optional<Boolean> search(ClassLoader loader, String folder, ScriptCollector findings)
      throws IOException {
    try (Closer opened = Closer.create()) {
      QuickScan scan = new QuickScan(loader, folder, opened);
      if (!scan.listsAll(folder)) {
        return Optional.empty();
      }
      for (Found file : scan.files) {
        findings.addFile(file.path(), file.origin(), file.opener());
      }
      for (Class<?> type : scan.classes) {
        findings.addClass(type.getName(), () -> type);
      }
      return Optional.of(scan.rootsWithFolder > 0);
    }
  }

  private boolean listsAll(String folder) {
    try {
      Optional<List<Root>> roots = ClasspathRoots.of(loader);
      for (Root root : roots.orElse(List.of())) {
        list(root);
      }
      return sure
          && roots.isPresent()
          && rootsWithFolder >= Collections.list(loader.getResources(folder)).size();
    } catch (IOException
        | UncheckedIOException
        | URISyntaxException
        | IllegalArgumentException
        | ClassNotFoundException
        | LinkageError leftToClassGraph) {
      return false;
    }
  }

  private void list(Root root) throws IOException, URISyntaxException, ClassNotFoundException {
    URL url = root.url();
    if (url.getProtocol().equals("file")) {
      File file = new File(url.toURI()).getCanonicalFile();
      if (!seen.add(file.getPath())) {
        return;
      }
      if (file.isDirectory()) {
        listFolder(file, root.unpacked());
      } else if (file.exists()) {
        JarFile jar = opened.register(new JarFile(file, false));
        listJar(jar, "jar:" + file.toPath().toUri() + "!/", root.unpacked());
        listReferences(jar, url);
      }
    } else if (url.toString().startsWith("jar:nested:")
        && url.openConnection() instanceof JarURLConnection nested) {
      // Spring Boot shares an open jar unless its caches are off.
      JarFile jar = nested.getJarFile();
      listJar(nested.getUseCaches() ? jar : opened.register(jar), url.toString(), false);
    } else {
      sure = false;
    }
  }

  private void listFolder(File root, boolean unpacked) throws IOException, ClassNotFoundException {
    for (String inner : INNER_ROOTS) {
      sure &= unpacked || !new File(root, inner).isDirectory();
    }
    Path folder = new File(root, prefix).toPath();
    if (Files.isDirectory(folder)) {
      rootsWithFolder++;
      for (Map.Entry<String, Path> file : Discovery.filesUnder(folder).entrySet()) {
        Path path = file.getValue();
        add(new Found(file.getKey(), path.toString(), () -> Files.newInputStream(path)));
      }
    }
  }

  private void listJar(JarFile jar, String origin, boolean unpacked) throws ClassNotFoundException {
    boolean hasFolder = false;
    for (Enumeration<JarEntry> entries = jar.entries(); entries.hasMoreElements(); ) {
      JarEntry entry = entries.nextElement();
      String name = entry.getName();
      int at = name.indexOf(prefix);
      if (at == 0) {
        hasFolder = true;
        if (!entry.isDirectory()) {
          add(
              new Found(
                  name.substring(prefix.length()), origin + name, () -> jar.getInputStream(entry)));
        }
      } else if (!unpacked && (name.endsWith(".jar") || (at > 0 && isInnerRoot(name, at)))) {
        sure = false;
      }
    }
    rootsWithFolder += hasFolder ? 1 : 0;
  }

  private void listReferences(JarFile jar, URL base)
      throws IOException, URISyntaxException, ClassNotFoundException {
    Manifest manifest = jar.getManifest();
    String references =
        manifest == null ? null : manifest.getMainAttributes().getValue(Attributes.Name.CLASS_PATH);
    if (references != null) {
      for (String reference : Splitter.on(' ').omitEmptyStrings().split(references)) {
        list(new Root(base.toURI().resolve(reference).toURL(), false));
      }
    }
  }

  private void add(Found file) throws ClassNotFoundException {
    String path = file.path();
    if (!path.endsWith(".class")) {
      files.add(file);
    } else {
      String name = prefix + path.substring(0, path.length() - ".class".length());
      Class<?> type = Class.forName(name.replace('/', '.'), false, loader);
      if (!type.isInterface() && !type.isSynthetic() && !type.isAnonymousClass()) {
        classes.add(type);
      }
    }
  }

  private static boolean isInnerRoot(String name, int end) {
    return name.startsWith("classes/", end - "classes/".length()) || name.startsWith("META-INF/");
  }
}
