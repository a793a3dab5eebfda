package io.github.emberway.matrix;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** The core's jar meets nothing of an application's, and credits what it bundles. */
class CoreJarIT {
  private static final Path JAR =
      Path.of(
          System.getProperty("repository"),
          "framework/target/emberway-core-" + SampleProject.VERSION + ".jar");
  private static final String LICENCES = "META-INF/emberway/";

  @Test
  void allOfItLiesUnderOurNames() throws IOException {
    try (JarFile jar = new JarFile(JAR.toFile())) {
      assertThat(
              jar.stream()
                  .filter(entry -> !entry.isDirectory())
                  .map(JarEntry::getName)
                  .filter(
                      name ->
                          !name.matches(
                              "io/github/emberway/.*|META-INF/(MANIFEST.MF|emberway/.*|maven/io.github.emberway/.*)")))
          .isEmpty();
      assertThat(jar.getManifest().getMainAttributes().getValue("Automatic-Module-Name"))
          .isEqualTo("io.github.emberway");
    }
  }

  @Test
  void theNoticeNamesEachBundledLibraryAndAFileWithItsLicence() throws IOException {
    List<String> bundled =
        Pattern.compile("<include>([\\w.]+:[\\w.-]+)</include>")
            .matcher(Files.readString(JAR.getParent().resolveSibling("pom.xml")))
            .results()
            .map(match -> match.group(1))
            .toList();
    try (JarFile jar = new JarFile(JAR.toFile())) {
      String notice =
          new String(
              jar.getInputStream(jar.getEntry(LICENCES + "NOTICE.txt")).readAllBytes(), UTF_8);

      assertThat(bundled)
          .isNotEmpty()
          .allSatisfy(
              library -> {
                Matcher row = Pattern.compile(Pattern.quote(library) + " +(\\S+)").matcher(notice);
                assertThat(row.find()).as(library).isTrue();
                assertThat(jar.getEntry(LICENCES + row.group(1))).as(row.group(1)).isNotNull();
              });
    }
  }
}
