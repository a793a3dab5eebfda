package io.github.emberway.internal.datafile;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.util.Iterator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Splits a text into records at one separator, and leaves out the empty ones. */
final class CsvRecords {
  /** Ends the text. No file holds it, so where it turns up in a cell, a quote was not closed. */
  static final String ENDING = "\n\0";

  private static final int LONGEST_ROW = 4 << 20;

  private final String file;
  private final Iterator<CsvRecord> records;
  private long line;

  /** The text must end in {@link #ENDING}. */
  CsvRecords(String file, Reader text, char separator, int linesToSkip) {
    CsvReader<CsvRecord> reader =
        CsvReader.builder()
            .fieldSeparator(separator)
            .skipEmptyLines(false)
            .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
            .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
            .maxBufferSize(LONGEST_ROW)
            .ofCsvRecord(text);
    reader.skipLines(linesToSkip);
    this.file = file;
    this.records = reader.iterator();
    this.line = linesToSkip;
  }

  /** Null at the end. */
  @Nullable CsvRecord next() throws IOException {
    while (true) {
      CsvRecord record = read();
      if (record == null || record.getFields().equals(List.of("\0"))) {
        return null;
      }
      line = record.getStartingLineNumber();
      if (record.getField(record.getFieldCount() - 1).endsWith("\0")) {
        throw Row.problem(
            file, line, "a quote in this row is never closed. Within quotes, write a quote twice.");
      }
      if (!record.getFields().stream().allMatch(String::isBlank)) {
        return record;
      }
    }
  }

  private @Nullable CsvRecord read() throws IOException {
    try {
      return records.hasNext() ? records.next() : null;
    } catch (UncheckedIOException e) {
      throw e.getCause();
    } catch (CsvParseException e) {
      // The library's own words quote the data.
      Matcher found = Pattern.compile("line (\\d{1,9})").matcher(String.valueOf(e.getMessage()));
      throw Row.problem(
          file,
          found.find() ? Long.parseLong(found.group(1)) : line + 1,
          "this row has text after a closing quote, a quote that is not closed, or a cell of more"
              + " than 4 MiB. Put the whole cell in quotes, and write each quote within it twice.");
    }
  }
}
