package io.github.emberway.internal.datafile;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.collect.Lists;
import com.google.firestore.v1.Document;
import com.google.firestore.v1.Value;
import io.github.emberway.internal.step.Selection;
import io.github.emberway.internal.text.Position;
import io.github.emberway.internal.value.Values;
import io.github.emberway.internal.yaml.SpecException;
import io.github.emberway.internal.yaml.YamlNode;
import io.github.emberway.testing.Fixtures;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.commons.csv.CSVFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Data files as people save them. */
class DataFileTest {
  private static final List<List<String>> TABLE =
      List.of(
          List.of("zip", "name", "note"),
          List.of("0150", "Tromsø, \"nord\"", "two\nlines; €\t"),
          List.of("9007199254740993", " Zürich", ""));

  @Test
  void everyWayToSaveATableGivesTheSameRowsAndChecksum() throws IOException {
    Set<String> digests = new HashSet<>();
    for (char separator : Lists.charactersOf(",;\t")) {
      for (String end : List.of("\n", "\r\n", "\r")) {
        for (String start :
            List.of("", "sep=" + separator + "\n", "\n" + separator + separator + "\n")) {
          for (String encoding :
              List.of("UTF-8", "+UTF-8", "+UTF-16LE", "+UTF-16BE", "windows-1252")) {
            StringBuilder text =
                new StringBuilder(encoding.startsWith("+") ? "\ufeff" : "").append(start);
            // Another library than ours writes it.
            CSVFormat format =
                CSVFormat.EXCEL
                    .builder()
                    .setDelimiter(separator)
                    .setRecordSeparator(start.isEmpty() ? "\n" : "\n\n")
                    .get();
            format.print(text).printRecords(TABLE);
            DataFile file =
                read(
                    "a.csv",
                    text.toString().replace("\n", end).getBytes(encoding.replace("+", "")));

            assertThat(rows(file))
                .as(encoding + text)
                .extracting(
                    row ->
                        TABLE.get(0).stream()
                            .map(name -> Values.fields(row).get(name).getStringValue())
                            .toList())
                .isEqualTo(TABLE.subList(1, 3));
            assertThat(file.warnings().stream().anyMatch(one -> one.contains("not UTF-8")))
                .isEqualTo(encoding.startsWith("w"));
            digests.add(file.digest());
          }
        }
      }
    }
    assertThat(digests).hasSize(1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "a.csv | a,b,,~1,2,,~3,4 | [{a: '1', b: '2'}, {a: '3', b: '4'}]",
        "a.csv | a ;b, c~1;2 | [{a: '1', 'b, c': '2'}]",
        "a.csv | a~\"x, y\"~5\" nail | [{a: 'x, y'}, {a: '5\" nail'}]",
        "a.tsv | a~x, y | [{a: 'x, y'}]",
        "a.CSV | \"a\";\"b\"~\"\";\"#\" | [{a: '', b: '#'}]",
        "a.json | [1, 1.0, -0, 1e2, 9223372036854775807, null, \"\\u00e9\"] | [1, 1.0, 0, 100.0,"
            + " 9223372036854775807, null, é]",
        "a.jsonl | {\"a\": {\"b\": [true]}}~~[1]~ | [{a: {b: [true]}}, [1]]"
      })
  void reads(String name, String text, String expected) {
    assertThat(rows(read(name, text.replace('~', '\n').getBytes(UTF_8))))
        .isEqualTo(Values.elements(Fixtures.read(expected, "")));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "a.csv | Towns~~zip;name~1;Oslo | a.csv:1 | title",
        "a.csv | Towns;~zip;name~1;Oslo | a.csv:1 | title",
        "a.csv | Towns, 2024~zip,name,n~1,Oslo,2 | a.csv:1 | title",
        "a.csv | a,b,a~1,2,3 | a.csv:1 | is repeated",
        "a.csv | a,b~\"x~y\",2~1,2,3 | a.csv:4 | 3 cells",
        "a.csv | sep=;~a;b~1 | a.csv:3 | 1 cell",
        "a.csv | a,b;c~1,2;3 | a.csv:1 | sep=",
        "a.csv | a, b~1, 2 | a.csv:1 | starts with a space",
        "a.csv | a,b~1,2~a,b | a.csv:3 | repeats the header",
        "a.csv | a,b~1,\"open~2,3 | a.csv:2 | never closed",
        "a.csv | a,b~1,2~\"x\"y,secret | a.csv:3 | after a closing quote",
        "a.csv | ~ | a.csv:1 | empty",
        "a.csv | a~Ã¸~ø | a.csv:3 | two encodings",
        "a.csv | a~b\u0081 | a.csv:2 | not valid",
        "a.csv | a\u0000b | a.csv:1 | zero byte",
        "a.json | [~{\"a\": 1},~{\"secret\": 2,}] | a.json:3 | not valid JSON",
        "a.json | {\"a\": 1}~{\"a\": 2} | a.json:2 | .jsonl",
        "a.json | [~{\"a\": 1, \"a\": 2}] | a.json:2 | is repeated",
        "a.json | [9223372036854775808] | a.json:1 | 64 bits",
        "a.json | [1e999] | a.json:1 | too large",
        "a.json | [\"\\ud800\"] | a.json:1 | surrogate",
        "a.json | 7 | a.json:1 | list of rows",
        "a.jsonl | {}~~{} {} | a.jsonl:3 | one valid JSON value"
      })
  void refuses(String name, String latin1, String where, String cause) {
    assertThatThrownBy(
            () -> read(name, latin1.replace('~', '\n').getBytes(StandardCharsets.ISO_8859_1)))
        .isInstanceOf(SpecException.class)
        .hasMessageStartingWith(where + ":")
        .hasMessageContaining(cause)
        .hasMessageNotContaining("secret");
  }

  @Test
  void partsComeInAnyOrderAndNeverFromAFileThatHasChanged() {
    byte[] bytes =
        IntStream.range(0, 40_000)
            .mapToObj(Integer::toString)
            .collect(joining("\n", "n\n", ""))
            .getBytes(UTF_8);
    try (Selection.Rows.Reader reader = read("a.csv", bytes).asSelection("").open().get()) {
      for (int part : List.of(2, 0, 39, 38, 1, 1)) {
        assertThat(reader.part(part))
            .hasSize(1_000)
            .first()
            .extracting(Document::getName)
            .isEqualTo("/a.csv:" + (part * 1_000 + 2));
      }
      bytes[bytes.length - 1]--;
      assertThatThrownBy(() -> reader.part(39)).hasMessageContaining("has changed");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      textBlock =
          """
          id,name,city~1,Bo,Oslo~2, "Lee, Ann" # a.csv:3 has a cell with a space before
          id|name~1|Ann # a.csv:2 is read as one column
          sep=|~id|name~1|Ann #
          tags~a|b #
          id,size~1,a 5" nail #
          """)
  void aFileThatSeemsMisreadIsWarnedOf(String lines, String warning) {
    assertThat(read("a.csv", lines.replace('~', '\n').getBytes(UTF_8)).warnings())
        .hasSize(warning == null ? 0 : 1)
        .allMatch(one -> one.startsWith(warning));
  }

  private static DataFile read(String name, byte[] bytes) {
    return DataFile.read(
        new YamlNode.Scalar(new Position("V1__a.yaml", 1, 1), null, name, true),
        path -> new ByteArrayInputStream(bytes));
  }

  private static List<Value> rows(DataFile file) {
    try (Selection.Rows.Reader reader = file.asSelection("").open().get()) {
      return reader.part(0).stream().map(row -> row.getFieldsOrThrow("row")).toList();
    }
  }
}
