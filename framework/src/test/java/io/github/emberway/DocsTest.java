package io.github.emberway;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import io.github.emberway.testing.Project;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

/**
 * Runs the manual's examples. A YAML block that ends in "# before:" and "# after:" comments is run
 * on that data, and on the lines of a file that "# NAME.csv:" comments give. Any other YAML or Java
 * block must stand, word for word, in a file that the build runs, and have the imports that it
 * needs. ManualIT runs FirstNamesTest from its page.
 */
class DocsTest {
  private static final Path REPOSITORY = Path.of(System.getProperty("repository"));
  private static final Pattern BLOCK = Pattern.compile("```(yaml|java)\n(.*?)```", Pattern.DOTALL);
  private static final Pattern FILE_LINE = Pattern.compile("(?m)^# (\\w+\\.csv): (.*)$");
  private static final Pattern IMPORT = Pattern.compile("(?m)^import .*;$");
  private static final Pattern LINK = Pattern.compile("]\\(([^):#]*)(#[^)]*)?\\)");

  @TestFactory
  Stream<DynamicTest> examples() {
    List<String> sources =
        files(".*/src/.*\\.(java|yaml)|.*/docs/.*\\.ya?ml")
            .map(DocsTest::read)
            .map(DocsTest::squeeze)
            .toList();
    return files(".*\\.md")
        .flatMap(
            page ->
                BLOCK
                    .matcher(read(page))
                    .results()
                    .map(
                        block ->
                            dynamicTest(
                                page.getFileName() + " at " + block.start(),
                                () -> {
                                  if (block.group(2).contains("# after:")) {
                                    run(block.group(2));
                                  } else if (!block.group(2).contains("class FirstNamesTest")) {
                                    assertIsRun(block.group(2), sources);
                                  }
                                })));
  }

  @Test
  void linksLeadToAPageAndItsHeading() {
    List<String> broken = new ArrayList<>();
    files(".*\\.md")
        .forEach(
            page ->
                LINK.matcher(read(page))
                    .results()
                    .forEach(
                        link -> {
                          Path target =
                              link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
                          if (!Files.exists(target)
                              || (link.group(2) != null
                                  && read(target)
                                      .lines()
                                      .filter(line -> line.startsWith("#"))
                                      .map(DocsTest::anchor)
                                      .noneMatch(link.group(2)::equals))) {
                            broken.add(page.getFileName() + ": " + link.group());
                          }
                        }));
    assertThat(broken).isEmpty();
  }

  private static String anchor(String heading) {
    return "#"
        + heading
            .replaceFirst("^#+ ", "")
            .toLowerCase(Locale.ROOT)
            .replaceAll("[^\\w -]", "")
            .replace(' ', '-');
  }

  private static void assertIsRun(String block, List<String> sources) {
    String code = IMPORT.matcher(block).replaceAll("");
    // A class may have more members in its file than on the page.
    String start =
        squeeze(code.contains("class ") ? code.substring(0, code.lastIndexOf('}')) : code);
    String source = sources.stream().filter(text -> text.contains(start)).findFirst().orElse("");
    assertThat(source).as("no file that is run holds:%n%s", code).isNotEmpty();
    String names = code.replaceAll("(?s)\"\"\".*?\"\"\"|\"[^\"]*\"", "");
    Pattern.compile("import(?:static)?[\\w.]+\\.(\\w+);")
        .matcher(source)
        .results()
        .filter(
            line -> Pattern.compile("(?<![.\\w])" + line.group(1) + "\\b").matcher(names).find())
        .forEach(line -> assertThat(squeeze(block)).contains(line.group()));
  }

  private static void run(String example) throws Exception {
    try (Project project = new Project().write("V1__example.yaml", example)) {
      project.given(data(example, "before"));
      FILE_LINE
          .matcher(example)
          .results()
          .collect(
              Collectors.groupingBy(
                  line -> line.group(1), Collectors.mapping(line -> line.group(2), joining("\n"))))
          .forEach(project::write);
      project.configure().params(Map.of("tenant", "acme")).load().migrate();
      project.assertContents(data(example, "after"));
    }
  }

  private static String data(String example, String when) {
    return example
        .lines()
        .filter(line -> line.startsWith("# " + when + ":"))
        .map(line -> line.substring(when.length() + 3))
        .collect(joining(",", "{", "}"));
  }

  private static Stream<Path> files(String pattern) {
    try (Stream<Path> all = Files.walk(REPOSITORY)) {
      return all
          .filter(
              file -> {
                String path =
                    "/" + REPOSITORY.relativize(file).toString().replace(File.separatorChar, '/');
                return path.matches(pattern) && !path.matches(".*/(target|node_modules|\\.git)/.*");
              })
          .sorted()
          .toList()
          .stream();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String read(Path file) {
    return org.assertj.core.util.Files.contentOf(file.toFile(), UTF_8);
  }

  private static String squeeze(String code) {
    return code.replaceAll("\\s+", "");
  }
}
