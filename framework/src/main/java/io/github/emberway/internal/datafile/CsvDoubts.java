package io.github.emberway.internal.datafile;

import com.google.common.base.CharMatcher;
import com.google.firestore.v1.Value;
import io.github.emberway.internal.value.Values;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** Notices rows that can be read, but probably not as their author meant. Not thread-safe. */
final class CsvDoubts {
  private static final Pattern QUOTE_AFTER_A_SPACE = Pattern.compile("[ \\t]++\"");

  private enum Kind {
    JOINED_ROWS(
        "has a cell that starts with a quote and runs on over a line break and a tab, so it may"
            + " have taken in the next row. If that quote is plain text, put the cell in quotes and"
            + " write the quote twice."),
    SPACE_BEFORE_A_QUOTE(
        "has a cell with a space before its first quote, so the quotes are stored as text, and a"
            + " separator between them ends the cell. Take out the space."),
    OTHER_SEPARATOR(
        "is read as one column, and has as many `|` as the header. If those separate the columns,"
            + " add the first line `sep=|`.");

    private final String clause;

    Kind(String clause) {
      this.clause = clause;
    }
  }

  private final CsvLayout layout;
  private final Map<Kind, Long> firstLines = new EnumMap<>(Kind.class);

  CsvDoubts(CsvLayout layout) {
    this.layout = layout;
  }

  void see(Row row) {
    Map<String, Value> cells = Values.fields(row.value());
    cells.forEach(
        (column, value) -> {
          String cell = value.getStringValue();
          // Many tools write tab-separated files with no quoting, so a quote there may be plain
          // text.
          if (layout.separator() == '\t' && cell.contains("\n") && cell.contains("\t")) {
            firstLines.putIfAbsent(Kind.JOINED_ROWS, row.line());
          }
          if (cell.indexOf('"') > 0 && QUOTE_AFTER_A_SPACE.matcher(cell).lookingAt()) {
            firstLines.putIfAbsent(Kind.SPACE_BEFORE_A_QUOTE, row.line());
          }
          if (cells.size() == 1 && bars(column) > 0 && bars(column) == bars(cell)) {
            firstLines.putIfAbsent(Kind.OTHER_SEPARATOR, row.line());
          }
        });
  }

  List<String> warnings(String file) {
    return firstLines.entrySet().stream()
        .map(first -> file + ":" + first.getValue() + " " + first.getKey().clause)
        .toList();
  }

  private static int bars(String text) {
    return CharMatcher.is('|').countIn(text);
  }
}
