package io.github.emberway.endtoend.indexes;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.emberway.Emberway;
import io.github.emberway.ErrorCode;
import io.github.emberway.InspectResult;
import io.github.emberway.MigrationState;
import io.github.emberway.testing.Project;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Index files and entries as people write them, on an embedded database. */
class IndexFileTest {
  private static final String STEP = "steps: [{indexFile: firestore.indexes.json}]";
  private static final String ORDERS =
      "{\"indexes\": [{\"collectionGroup\": \"orders\", \"fields\": [{\"fieldPath\": \"a\","
          + " \"order\": \"ASCENDING\"}, {\"fieldPath\": \"b\", \"arrayConfig\": \"CONTAINS\"}]}]}";

  @TempDir Path folder;

  @Test
  void commentsOldKeysTabsAndOtherKeysMeanTheSame() throws IOException {
    write("V1__a.yaml", STEP);
    write("firestore.indexes.json", ORDERS);
    emberway().migrate();

    write(
        "firestore.indexes.json",
        """
        \ufeff{
        \t// An example: "indexes": [ {
        \t"//": "see https://example.com/* too", /* one
        \tmore */ "indexes":[{"collectionId":"orders","queryScope":"COLLECTION","state":"READY",
        \t\t"fields":[{"fieldPath":"`a`","mode":"ASCENDING"},{"fieldPath":"b","mode":"ARRAY_CONTAINS"}]}],
        \t"fieldOverrides": []
        } // the end\
        """
            .replace("\n", "\r\n"));

    assertThat(emberway().info().migrations())
        .singleElement()
        .satisfies(
            one -> {
              assertThat(one.state()).isEqualTo(MigrationState.APPLIED);
              assertThat(one.checksum())
                  .as("released, so it must never change")
                  .hasValue("b3bf30789ec8ca3c5f7a589880411d28cad2789ea14f8515baf19c3d551b2a72");
            });
  }

  @Test
  void anEditedFileChangesTheChecksumAndNothingIsDropped() throws IOException {
    write("R__a.yaml", STEP);
    write("firestore.indexes.json", ORDERS);
    emberway().migrate();
    assertThat(emberway().migrate().applied()).isEmpty();

    write("firestore.indexes.json", ORDERS.replace("orders", "users"));
    assertThat(states())
        .containsExactly(InspectResult.IndexStatus.NOT_DECLARED, InspectResult.IndexStatus.MISSING);
    assertThat(emberway().inspect().toText()).contains("R__a.yaml (pending)");
    assertThat(emberway().migrate().applied()).hasSize(1);

    assertThat(states())
        .containsExactly(InspectResult.IndexStatus.NOT_DECLARED, InspectResult.IndexStatus.READY);
    assertThat(emberway().inspect().toJson())
        .contains("\"state\": \"NOT_DECLARED\"", "\"declaredBy\": null");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "\"order\": \"ASCENDING\" | \"order\": \"ASC\" | firestore.indexes.json:3: | ASCENDING",
        "\"fields\" | \"queryscope\": \"COLLECTION_GROUP\", \"fields\" | firestore.indexes.json:3:"
            + " | queryScope",
        "\"fieldPath\": \"a\", | '' | firestore.indexes.json:3: | needs `fieldPath`",
        "\"orders\" | \"users/*/orders\" | firestore.indexes.json:3: | one id",
        "\"orders\", | \"orders\" | firestore.indexes.json:3: | ''",
        "\"indexes\" | \"hosting\" | firestore.indexes.json:3: | neither",
        "{\"indexes\": | '' | V1__a.yaml:1: | JSON object"
      })
  void aBadEntryIsRefusedWithItsLine(String good, String bad, String where, String words)
      throws IOException {
    write("V1__a.yaml", STEP);
    write("firestore.indexes.json", "/* one\n two */\n" + ORDERS.replace(good, bad));

    Project.fails(ErrorCode.INVALID_MIGRATION, emberway()::migrate, where, words);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "indexFile: absent.json | no such file",
        "indexFile: ../outside.json | within the migration's location",
        "indexFile: /outside.json | within the migration's location",
        "indexs: [] | indexes",
        "indexes: [], collection: a | is not known here",
        "collection: a, delete: true, wait: false | only with a step about indexes",
        "fieldOverrides: [{collectionGroup: a, fieldPath: b}] | `indexes`, `ttl`, or both",
        "fieldOverrides: [{collectionGroup: a, fieldPath: '*', ttl: true}] | one field",
        "fieldOverrides: [{collectionGroup: a, fieldPath: b, ttl: 'false'}] | true or false",
        "fieldOverrides: [{collectionGroup: a, fieldPath: b, indexes: }] | Write []",
        "fieldOverrides: [{collectionGroup: a, fieldPath: b, ttl: true}, {collectionGroup: a,"
            + " fieldPath: b, ttl: false}] | contradicts",
        "indexes: [&x {collectionGroup: a, fields: [{fieldPath: b, order: ASCENDING}]}],"
            + " dropIndexes: [*x] | contradicts"
      })
  void aBadStepIsRefused(String step, String words) throws IOException {
    write("../outside.json", ORDERS);
    write("V1__a.yaml", "steps: [{" + step + "}]");

    Project.fails(ErrorCode.INVALID_MIGRATION, emberway()::migrate, "V1__a.yaml:1:", words);
  }

  @Test
  void theFileIsFoundInAJarToo() throws IOException {
    Path jar = folder.resolve("my app.jar");
    try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar))) {
      for (Map.Entry<String, String> file :
          Map.of(
                  "in/jar/2026/V1__a.yaml",
                  "steps: [{indexFile: '../é #1.json'}]",
                  "in/jar/é #1.json",
                  ORDERS)
              .entrySet()) {
        out.putNextEntry(new JarEntry(file.getKey()));
        out.write(file.getValue().getBytes(UTF_8));
      }
    }
    try (URLClassLoader loader = new URLClassLoader(new URL[] {jar.toUri().toURL()}, null)) {
      Emberway emberway =
          Emberway.configure()
              .classLoader(loader)
              .locations("classpath:in/jar")
              .embedded(folder.resolve("x.db"))
              .load();

      assertThat(emberway.inspect().toText()).contains("orders (a, b contains, __name__)");
    }
  }

  private List<InspectResult.IndexStatus> states() {
    return emberway().inspect().indexes().stream().map(InspectResult.IndexInfo::state).toList();
  }

  private Emberway emberway() {
    return Emberway.configure()
        .locations("filesystem:" + folder.resolve("db"))
        .embedded(folder.resolve("x.db"))
        .load();
  }

  private void write(String name, String text) throws IOException {
    Files.writeString(Files.createDirectories(folder.resolve("db")).resolve(name), text);
  }
}
