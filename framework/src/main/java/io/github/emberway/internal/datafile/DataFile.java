package io.github.emberway.internal.datafile;

import com.google.common.collect.ImmutableList;
import io.github.emberway.internal.step.Selection;
import io.github.emberway.internal.text.NearbyFiles;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.value.Digest;
import io.github.emberway.internal.value.Values;
import io.github.emberway.internal.yaml.NodeReader;
import io.github.emberway.internal.yaml.SpecException;
import io.github.emberway.internal.yaml.YamlNode;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A data file that has been checked whole. It keeps no rows, and reads them again for a step. */
public final class DataFile {
  private static final Set<String> ENDINGS = Set.of("csv", "tsv", "json", "jsonl");
  private static final int MOST_ROWS = 5_000_000;
  private static final int ROWS_PER_PART = 1_000;
  private static final int BYTES_PER_PART = 256 << 10;

  /** Numbers and dates, mail addresses, booleans, and codes that end in digits. */
  private static final ImmutableList<Pattern> KINDS_OF_CELL =
      Stream.of(
              "[-+]?\\d[-\\d.,:/T Z]*+", "[^@\\s]++@\\S++", "(?i)true|false", "\\p{L}++[-_]?\\d++")
          .map(Pattern::compile)
          .collect(ImmutableList.toImmutableList());

  private final String path;
  private final String ending;
  private final DataText text;
  private final @Nullable CsvLayout layout;
  private final List<Integer> sizes = new ArrayList<>();
  private final String digest;
  private final @Nullable CsvDoubts doubts;
  private boolean headerReadsAsARow;

  private DataFile(String path, String ending, NearbyFiles files) throws IOException {
    this.path = path;
    this.ending = ending;
    this.text = DataText.of(path, new UnchangedBytes(files, path));
    this.layout =
        ending.startsWith("json")
            ? null
            : CsvLayout.of(path, text, ending.equals("tsv") ? '\t' : ',');
    this.doubts = layout == null ? null : new CsvDoubts(layout);
    Digest all = new Digest();
    try (Reader in = open()) {
      Row.Source rows = rows(in);
      int count = 0;
      long bytes = BYTES_PER_PART;
      for (Row row = rows.next(); row != null; row = rows.next()) {
        if (++count > MOST_ROWS) {
          throw Row.problem(
              path,
              row.line(),
              "the file has more than the limit of 5,000,000 rows. Split it into several.");
        }
        if (bytes >= BYTES_PER_PART || sizes.get(sizes.size() - 1) == ROWS_PER_PART) {
          sizes.add(0);
          bytes = 0;
        }
        sizes.set(sizes.size() - 1, sizes.get(sizes.size() - 1) + 1);
        bytes += row.value().getSerializedSize();
        all.add(Values.of(row.key()));
        all.add(row.value());
        if (count == 1 && layout != null) {
          headerReadsAsARow = looksLikeItsHeader(row);
        }
        if (doubts != null) {
          doubts.see(row);
        }
      }
    }
    this.digest = all.finish();
  }

  /** {@code name} is the value of `file`. */
  public static DataFile read(YamlNode name, NearbyFiles files) {
    String path = NodeReader.text(name, "`file`");
    String ending = path.substring(path.lastIndexOf('.') + 1).toLowerCase(Locale.ROOT);
    try {
      if (!ENDINGS.contains(ending)) {
        throw new IOException(
            "its name must end in .csv, .tsv, .json or .jsonl. Save a spreadsheet as CSV");
      }
      return new DataFile(path, ending, files);
    } catch (IOException e) {
      throw new SpecException(name, "cannot use " + Text.quote(path) + ": " + e.getMessage() + ".");
    }
  }

  public String path() {
    return path;
  }

  /** Of the rows alone, however they were saved. */
  public String digest() {
    return digest;
  }

  /** The signs that it is not read as its author meant, each as whole sentences. */
  public List<String> warnings() {
    List<String> all = new ArrayList<>();
    if (text.charset().name().equals(DataText.WESTERN)) {
      all.add(
          path
              + " is not UTF-8, so it is read as Windows-1252, which suits Western European"
              + " languages. If it is in another encoding, save it as UTF-8.");
    }
    if (doubts != null) {
      all.addAll(doubts.warnings(path));
    }
    return all;
  }

  /** Whether a column's name is a value of the same kind as the cell below it, such as a date. */
  public boolean headerReadsAsARow() {
    return headerReadsAsARow;
  }

  private static boolean looksLikeItsHeader(Row row) {
    return Values.fields(row.value()).entrySet().stream()
        .anyMatch(
            cell ->
                KINDS_OF_CELL.stream()
                    .anyMatch(
                        kind ->
                            kind.matcher(cell.getKey()).matches()
                                && kind.matcher(cell.getValue().getStringValue()).matches()));
  }

  /** {@code root} is what the names of the database's documents start with. */
  public Selection.Rows asSelection(String root) {
    return new Selection.Rows(
        path, List.copyOf(sizes), () -> new PartReader(this, List.copyOf(sizes), root));
  }

  Reader open() throws IOException {
    return text.open(layout == null ? "" : CsvRecords.ENDING);
  }

  Row.Source rows(Reader in) throws IOException {
    if (layout != null) {
      return new CsvRows(path, in, layout);
    }
    return ending.equals("jsonl") ? JsonRows.ofLines(path, in) : new JsonRows(path, in, 0);
  }

  /** No two rows have the same. JSON may have many on one line. */
  String label(Row row, long index) {
    return path + ":" + row.line() + (ending.equals("json") ? " (row " + (index + 1) + ")" : "");
  }
}
