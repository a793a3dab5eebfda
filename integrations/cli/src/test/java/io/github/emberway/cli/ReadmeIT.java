package io.github.emberway.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Types the README's first commands in an empty folder, and holds them to the output that it shows.
 */
class ReadmeIT {
  @TempDir Path folder;

  @Test
  void fiveCommandsAndNoFlagLeadToAMigratedDocument() throws IOException {
    String readme = Files.readString(Path.of(System.getProperty("repository"), "README.md"));
    List<MatchResult> commands =
        Pattern.compile("(?m)^\\$ emberway (.*)\n((?:[^$`].*\n|\n)*)")
            .matcher(readme)
            .results()
            .toList();
    assertThat(commands)
        .extracting(command -> command.group(1).split(" ")[0])
        .containsExactly("init", "create", "plan", "migrate", "inspect");

    for (MatchResult command : commands) {
      Command run = new Command(folder, Map.of(), List.of(command.group(1).split(" "))).exits(0);

      assertThat(withoutTimes(run.out()).lines())
          .containsSubsequence(
              withoutTimes(command.group(2))
                  .lines()
                  .filter(line -> !line.isBlank() && !line.strip().equals("..."))
                  .toList());
      if (command.group(1).startsWith("create")) {
        uncommentTheExample();
      } else if (!command.group(1).equals("init")) {
        assertThat(run.err()).contains("Using the environment local", "local.db");
      }
    }
  }

  private void uncommentTheExample() throws IOException {
    Path file = folder.resolve("migrations/V1__add_first_names.yaml");
    String text = Files.readString(file);
    assertThat(
            file.resolveSibling(
                text.lines()
                    .findFirst()
                    .orElseThrow()
                    .replace("# yaml-language-server: $schema=", "")))
        .content()
        .contains("collectionGroup");
    assertThat(new Command(file.getParent(), Map.of(), List.of("info")).exits(0).out())
        .contains("unfinished");
    Files.writeString(file, text.replaceAll("(?m)^  # ", "  "));
  }

  private static String withoutTimes(String text) {
    return text.replaceAll(" in [0-9.]+m?s", "");
  }
}
