package io.github.emberway.internal.datafile;

import com.google.common.base.CharMatcher;
import com.google.firestore.v1.MapValue;
import com.google.firestore.v1.Value;
import de.siegmar.fastcsv.reader.CsvRecord;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.value.Limits;
import io.github.emberway.internal.value.Values;
import java.io.IOException;
import java.io.Reader;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Makes a map of texts from each record of a CSV file, with the first record's cells as its keys.
 */
final class CsvRows implements Row.Source {
  private final String file;
  private final CsvRecords records;
  private final List<String> header;
  private final long headerLine;
  private final List<String> names;

  CsvRows(String file, Reader text, CsvLayout layout) throws IOException {
    this.file = file;
    this.records = new CsvRecords(file, text, layout.separator(), layout.linesToSkip());
    CsvRecord first = records.next();
    if (first == null) {
      throw Row.problem(file, 1, "the file is empty. Its first row must name the columns.");
    }
    this.header = first.getFields();
    this.headerLine = first.getStartingLineNumber();
    this.names = header.stream().map(CharMatcher.whitespace()::trimTrailingFrom).toList();
    for (int i = 0; i < names.size(); i++) {
      String name = names.get(i);
      if (!name.isEmpty() && names.indexOf(name) < i) {
        throw Row.problem(
            file,
            headerLine,
            "the column "
                + Text.quote(name)
                + " is repeated: it is number "
                + (names.indexOf(name) + 1)
                + " and "
                + (i + 1)
                + ". Rename one of them.");
      }
      if (!name.isEmpty() && CharMatcher.whitespace().matches(name.charAt(0))) {
        throw Row.problem(
            file,
            headerLine,
            "the name of column "
                + (i + 1)
                + " starts with a space. If spaces follow the separators, take them out, since they"
                + " would be stored with the cells."
                + CsvLayout.TITLE);
      }
      if (!name.isEmpty() && !Limits.isFieldName(name)) {
        throw Row.problem(
            file,
            headerLine,
            "column " + (i + 1) + " has a name that no field can have. Rename it.");
      }
    }
  }

  @Override
  public @Nullable Row next() throws IOException {
    CsvRecord record = records.next();
    if (record == null) {
      return null;
    }
    long line = record.getStartingLineNumber();
    List<String> cells = record.getFields();
    if (cells.size() > names.size()
        || !names.subList(cells.size(), names.size()).stream().allMatch(String::isEmpty)) {
      throw Row.problem(
          file,
          line,
          "this row has "
              + Text.count(cells.size(), "cell")
              + ", and the header on line "
              + headerLine
              + " has "
              + names.size()
              + ". A cell that holds the separator needs quotes."
              + CsvLayout.TITLE);
    }
    if (cells.size() > 1
        && cells.get(0).replace("\ufeff", "").equals(header.get(0))
        && cells.subList(1, cells.size()).equals(header.subList(1, header.size()))) {
      throw Row.problem(
          file, line, "this row repeats the header, as where two files were joined. Remove it.");
    }
    MapValue.Builder row = MapValue.newBuilder();
    for (int i = 0; i < cells.size(); i++) {
      if (!names.get(i).isEmpty()) {
        row.putFields(names.get(i), Values.of(cells.get(i)));
      } else if (!cells.get(i).isBlank()) {
        throw Row.problem(
            file,
            headerLine,
            "column "
                + (i + 1)
                + " has no name in the header, and has a value on line "
                + line
                + ". Name it."
                + CsvLayout.TITLE);
      }
    }
    return new Row(line, null, Value.newBuilder().setMapValue(row).build());
  }
}
