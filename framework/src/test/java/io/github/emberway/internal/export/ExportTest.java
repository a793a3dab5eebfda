package io.github.emberway.internal.export;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.common.primitives.Bytes;
import com.google.firestore.v1.Value;
import io.github.emberway.ErrorCode;
import io.github.emberway.internal.spec.DocumentYaml;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.Values;
import io.github.emberway.testing.ExportWriter;
import io.github.emberway.testing.Project;
import io.github.emberway.testing.RandomData;
import io.github.emberway.testing.TestDatabase;
import io.github.emberway.testing.TestServer;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ExportTest {
  private static final String ROOT = "projects/demo-night/databases/named/documents";
  private static final Path STORED = Path.of("src/test/resources/exports");
  private static final String OUTPUT = "all_namespaces/all_kinds/output-0";

  @TempDir Path temp;

  @Test
  void anExportThatTheEmulatorOnceWroteGivesEveryType() throws IOException {
    assertThat(read(STORED.resolve("night")))
        .isEqualTo(
            DocumentYaml.read(
                "", ByteBuffer.wrap(Files.readAllBytes(STORED.resolve("documents.yaml"))), ROOT));
  }

  @Test
  void generatedDocumentsComeThroughTheEmulatorsExportExactly() throws Exception {
    assumeTrue(TestServer.isGoogleEmulator(), "Google's emulator is not installed");
    try (TestDatabase db = new TestDatabase()) {
      RandomData random = new RandomData(7, db.rpc().root());
      Map<String, Map<String, Value>> documents = new HashMap<>();
      IntStream.range(0, 1_000)
          .forEach(
              i ->
                  documents.put(random.path() + (i % 9 == 0 ? "" : "/more/" + i), random.fields()));
      documents.put(
          "large/one",
          Map.of(
              "list",
              Values.array(
                  List.of(
                      Values.of("é".repeat(90_000)),
                      Values.of(1L),
                      Values.bytes(new byte[3_000]),
                      Values.of("short"))),
              "elsewhere",
              Values.reference("projects/demo-other/databases/b/documents/a/b")));
      db.load(documents);

      assertThat(read(db.export(temp))).isEqualTo(db.contents());
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "night",
        "night/night.overall_export_metadata",
        "night/all_namespaces",
        "night/all_namespaces/all_kinds",
        "night/" + OUTPUT
      })
  void anyLevelOfItWillDo(String level) {
    assertThat(read(STORED.resolve(level))).hasSize(3);
  }

  @Test
  void twoExportsOrNoneAreRefused() throws IOException {
    Project.fails(ErrorCode.INVALID_SETTING, () -> Export.at(temp), "holds no export");
    Project.fails(
        ErrorCode.INVALID_SETTING, () -> Export.at(Path.of("gs://bucket/x")), "gcloud storage cp");
    copy(temp.resolve("monday"));
    copy(temp.resolve("tuesday/firestore_export"));
    Project.fails(
        ErrorCode.INVALID_SETTING, () -> Export.at(temp), "holds 2 exports", "monday", "tuesday");
  }

  @Test
  void noChangedByteAndNoCutMakesASmallerDatabase() throws IOException {
    Map<String, Map<String, Value>> whole = read(copy(temp));
    for (String name : List.of(OUTPUT, "night.overall_export_metadata")) {
      Path file = temp.resolve(name);
      byte[] bytes = Files.readAllBytes(file);
      for (int at = 0; at < bytes.length; at++) {
        byte[] changed = bytes.clone();
        changed[at] ^= (byte) (1 << at % 8);
        for (byte[] damaged : List.of(changed, Arrays.copyOf(bytes, at))) {
          Files.write(file, damaged);
          Project.fails(ErrorCode.UNREADABLE_EXPORT, () -> read(temp), file.toString());
        }
      }
      Files.write(file, bytes);
    }
    assertThat(read(temp)).isEqualTo(whole);
  }

  @Test
  void aMissingPartIsNamed() throws IOException {
    Files.delete(copy(temp.resolve("a")).resolve(OUTPUT));
    Project.fails(
        ErrorCode.UNREADABLE_EXPORT, () -> read(temp.resolve("a")), "output-0 is missing");
    new ExportWriter(temp.resolve("b"))
        .part(
            "kind_users",
            Stream.of("a", "b", "c")
                .map(id -> List.of(ExportWriter.document("users/" + id, Map.of())).iterator())
                .toList());
    assertThat(Export.at(temp.resolve("b")).groups()).containsExactly("users");
    Files.delete(temp.resolve("b/all_namespaces/kind_users/output-1"));
    Project.fails(
        ErrorCode.UNREADABLE_EXPORT,
        () -> read(temp.resolve("b")),
        "holds 2 documents",
        "output-1 is missing");
  }

  @Test
  void recordsOfAnySizeCrossBlocks() throws IOException {
    Map<String, Map<String, Value>> documents = new HashMap<>();
    IntStream.range(0, 80)
        .forEach(
            i ->
                documents.put(
                    "a/" + i, Map.of("s", Values.of("x".repeat(i == 0 ? 99_000 : 32_660 + i)))));
    for (String path : documents.keySet()) {
      new ExportWriter(temp)
          .part(
              "all_kinds",
              List.of(
                  List.of(
                          ExportWriter.document(path, documents.get(path)),
                          ExportWriter.document("b/b", Map.of()))
                      .iterator()));
      assertThat(read(temp)).isEqualTo(Map.of(path, documents.get(path), "b/b", Map.of()));
    }
  }

  @Test
  void datastoresTextAndBytesAreReadAndAnUnknownKindIsNot() throws IOException {
    byte[] hi = {0x1a, 2, 'h', 'i'};
    write(
        Bytes.concat(
            ExportWriter.document("a/b", Map.of()),
            ExportWriter.property("t", 15, false, hi),
            ExportWriter.property("b", 16, false, hi)));
    assertThat(read(temp).get("a/b"))
        .isEqualTo(Map.of("t", Values.of("hi"), "b", Values.bytes("hi".getBytes(UTF_8))));
    for (byte[] odd :
        List.of(
            ExportWriter.property("x", 99, false, hi),
            ExportWriter.property("x", 7, false, hi),
            ExportWriter.property("x", 19, false, new byte[0]),
            ExportWriter.property("x", 0, false, new byte[] {0x78, 1}))) {
      write(Bytes.concat(ExportWriter.document("a/b", Map.of()), odd));
      Project.fails(
          ErrorCode.UNREADABLE_EXPORT, () -> read(temp), "output-0", "in a/b", "does not know");
    }
  }

  /** These come with a right checksum, so they reach the decoder. */
  @Test
  void aMangledRecordIsADocumentOrAClearError() {
    List<byte[]> records = new ArrayList<>();
    try (RecordLog log = new RecordLog(STORED.resolve("night").resolve(OUTPUT))) {
      Stream.generate(log::next).takeWhile(Objects::nonNull).forEach(records::add);
    }
    Random random = new Random(1);
    int refused = 0;
    int rounds = Integer.getInteger("exportMutations", 30_000);
    for (int round = 0; round < rounds; round++) {
      byte[] record = records.get(random.nextInt(records.size())).clone();
      random
          .ints(1 + random.nextInt(3), 0, record.length)
          .forEach(
              at -> record[at] = (byte) (random.nextBoolean() ? random.nextInt() : record[at] + 1));
      try {
        assertThat(DocumentDecoder.decode(record).getName()).startsWith("projects/");
      } catch (IOException e) {
        refused++;
      }
    }
    assertThat(refused).isBetween(rounds / 2, rounds - 1);
  }

  private void write(byte[] record) throws IOException {
    new ExportWriter(temp).part("all_kinds", List.of(List.of(record).iterator()));
  }

  private static Path copy(Path into) throws IOException {
    Path from = STORED.resolve("night");
    try (Stream<Path> files = Files.walk(from)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        Path copy = into.resolve(from.relativize(file));
        Files.createDirectories(copy.getParent());
        Files.copy(file, copy);
      }
    }
    return into;
  }

  private static Map<String, Map<String, Value>> read(Path folder) {
    Map<String, Map<String, Value>> documents = new ConcurrentHashMap<>();
    Export.at(folder)
        .read(
            some ->
                some.forEach(
                    one -> documents.put(Names.relative(one.getName()), one.getFieldsMap())),
            done -> {});
    return documents;
  }
}
