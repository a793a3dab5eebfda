package io.github.emberway.internal.discovery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.github.emberway.ErrorCode;
import io.github.emberway.internal.text.Problems;
import io.github.emberway.testing.Jars;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.jar.Attributes;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The quick search must find what ClassGraph finds, or decline. */
class QuickScanTest {
  private static final String FOLDER = "db/firestore";
  private static final String MIGRATION =
      "implements io.github.emberway.Migration {"
          + " public void migrate(io.github.emberway.MigrationContext c) {} ";

  @TempDir Path temp;

  @Test
  void findsWhatClassGraphFindsInFoldersJarsAndManifests() throws IOException {
    Path folder = root("my folder", "V1__a.yaml", "x/y/V2__b.yml", ".V9__hidden.yaml", "bad.yaml");
    compile(
        folder, "V3__Java", MIGRATION + "Object o = new Object() {}; static class V4__Inner {} }");
    compile(folder, "Misnamed", MIGRATION + "void m() { class V7__Local {} } interface V8__I {} }");
    Path jar = Jars.pack(root("jar", "V5__c.yaml", "V1__twin.yaml"), temp.resolve("a b.jar"));
    Jars.pack(root("referred", "V6__d.yaml"), temp.resolve("c.jar"));
    Manifest manifest = new Manifest();
    manifest.getMainAttributes().put(Attributes.Name.MANIFEST_VERSION, "1.0");
    manifest
        .getMainAttributes()
        .put(Attributes.Name.CLASS_PATH, "c.jar a%20b.jar gone.jar main.jar");
    Path main = temp.resolve("main.jar");
    new JarOutputStream(Files.newOutputStream(main), manifest).close();

    try (URLClassLoader loader = loader(folder, jar, main, folder, temp.resolve("absent"))) {
      List<String> quick =
          outcome(findings -> QuickScan.search(loader, FOLDER, findings).orElseThrow());

      assertThat(quick)
          .containsExactlyInAnyOrderElementsOf(
              outcome(findings -> FullScan.search(loader, FOLDER, findings)));
      assertThat(String.join("\n", quick))
          .contains(
              "V2__b", "V3__Java", "V5__c", "V6__d", "bad.yaml", "Misnamed", "both have version 1")
          .doesNotContain("V7__", "V8__", "V9__");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"BOOT-INF/classes", "WEB-INF/classes", "BOOT-INF/lib", "lib"})
  void leavesAnArchiveOfArchivesToClassGraph(String inner) throws IOException {
    Path app = root("app", "V1__outer.yaml");
    if (inner.endsWith("lib")) {
      Jars.pack(
          root("library", "V2__inner.yaml"),
          Files.createDirectories(app.resolve(inner)).resolve("l.jar"));
    } else {
      root("app/" + inner, "V2__inner.yaml");
    }

    try (URLClassLoader loader = loader(Jars.pack(app, temp.resolve("app.jar")))) {
      assertThat(files(loader)).containsExactly("V1__outer.yaml", "V2__inner.yaml");
    }
  }

  @Test
  void leavesALoaderOfAnotherKindToClassGraph() throws IOException {
    URL[] urls = {root("folder", "V1__a.yaml").toUri().toURL()};
    try (URLClassLoader loader = new URLClassLoader(urls, null) {}) {
      assertThat(QuickScan.search(loader, FOLDER, new ScriptCollector(new Problems()))).isEmpty();
      assertThat(files(loader)).containsExactly("V1__a.yaml");
    }
  }

  @Test
  void aClassThatCannotBeLoadedIsStillReported() throws IOException {
    Path folder = root("folder", "V1__a.yaml");
    compile(folder, "V2__Orphan", "extends Parent {} class Parent {}");
    Files.delete(folder.resolve(FOLDER + "/Parent.class"));
    Problems problems = new Problems();

    try (URLClassLoader loader = loader(folder)) {
      Discovery.find(List.of(FOLDER), false, loader, List.of(), problems);
    }

    assertThat(catchThrowable(() -> problems.refuseIfAny(ErrorCode.INVALID_MIGRATION)))
        .hasMessageContaining("V2__Orphan cannot be created");
  }

  private interface Search {
    boolean run(ScriptCollector findings) throws IOException;
  }

  /** Each migration's origin, and each line of the refusal. */
  private static List<String> outcome(Search search) throws IOException {
    Problems problems = new Problems();
    ScriptCollector findings = new ScriptCollector(problems);
    assertThat(search.run(findings)).isTrue();
    Stream<String> origins = findings.finish().stream().map(Script::origin);
    Throwable refusal = catchThrowable(() -> problems.refuseIfAny(ErrorCode.INVALID_MIGRATION));
    return Stream.concat(origins, refusal.getMessage().lines()).toList();
  }

  private static List<String> files(ClassLoader loader) {
    return Discovery.find(List.of(FOLDER), false, loader, List.of(), new Problems()).stream()
        .map(Script::file)
        .toList();
  }

  private Path root(String name, String... files) throws IOException {
    for (String file : files) {
      Path path = temp.resolve(name).resolve(FOLDER).resolve(file);
      Files.createDirectories(path.getParent());
      Files.writeString(path, "steps: []");
    }
    return temp.resolve(name);
  }

  private static void compile(Path into, String name, String rest) throws IOException {
    Jars.compile(into, name, "package db.firestore; class " + name + " " + rest);
  }

  private static URLClassLoader loader(Path... entries) throws IOException {
    URL[] urls = new URL[entries.length];
    for (int i = 0; i < urls.length; i++) {
      urls[i] = entries[i].toUri().toURL();
    }
    return new URLClassLoader(urls, QuickScanTest.class.getClassLoader());
  }
}
