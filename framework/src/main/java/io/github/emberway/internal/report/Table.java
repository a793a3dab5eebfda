package io.github.emberway.internal.report;

import static java.util.stream.Collectors.joining;

import io.github.emberway.internal.text.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Lays text out in columns. A heading that starts with "&gt;" aligns its column to the right. */
public final class Table {
  private final List<String> headings;
  private final List<List<String>> rows = new ArrayList<>();

  public Table(String... headings) {
    this.headings = List.of(headings);
    rows.add(Stream.of(headings).map(heading -> heading.replaceFirst("^>", "")).toList());
  }

  public void add(String... cells) {
    rows.add(Stream.of(cells).map(Text::safe).toList());
  }

  public List<String> lines() {
    int[] widths =
        IntStream.range(0, headings.size())
            .map(column -> rows.stream().mapToInt(row -> width(row.get(column))).max().orElse(0))
            .toArray();
    List<String> lines = new ArrayList<>();
    for (List<String> row : rows) {
      StringJoiner line = new StringJoiner("  ");
      for (int column = 0; column < widths.length; column++) {
        String gap = " ".repeat(widths[column] - width(row.get(column)));
        line.add(
            headings.get(column).startsWith(">") ? gap + row.get(column) : row.get(column) + gap);
      }
      lines.add(line.toString().stripTrailing());
    }
    lines.add(1, IntStream.of(widths).mapToObj("-"::repeat).collect(joining("  ")));
    return lines;
  }

  private static int width(String cell) {
    return cell.codePointCount(0, cell.length());
  }
}
