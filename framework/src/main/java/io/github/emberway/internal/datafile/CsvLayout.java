package io.github.emberway.internal.datafile;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import com.google.common.collect.Sets;
import de.siegmar.fastcsv.reader.CsvRecord;
import io.github.emberway.internal.yaml.SpecException;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * How a CSV file is laid out. Where that is open to doubt, the file is refused.
 *
 * @param linesToSkip 1 if it starts with Excel's `sep=` line
 */
record CsvLayout(char separator, int linesToSkip) {
  private static final Pattern DECLARED =
      Pattern.compile("\"?sep=([^\"\\w])\"?[,;\\t ]*\\n", Pattern.CASE_INSENSITIVE);
  private static final int ROWS_TRIED = 100;
  static final String TITLE = " If a title stands above the names of the columns, remove it.";

  /** {@code usual} is the separator that the file's name suggests. */
  static CsvLayout of(String file, DataText text, char usual) throws IOException {
    char[] start = new char[1_000];
    try (Reader in = text.open("\n")) {
      Matcher declared =
          DECLARED.matcher(new String(start, 0, Math.max(0, new BufferedReader(in).read(start))));
      if (declared.lookingAt()) {
        return new CsvLayout(declared.group(1).charAt(0), 1);
      }
    }
    Map<Character, List<Integer>> widths = new LinkedHashMap<>();
    for (char separator : Lists.charactersOf(",;\t")) {
      widths.put(separator, widths(file, text, separator));
    }
    Set<Character> splitting =
        Maps.filterValues(widths, all -> !all.isEmpty() && all.get(0) > 1).keySet();
    Set<Character> fitting =
        Sets.filter(splitting, one -> Set.copyOf(requireNonNull(widths.get(one))).size() == 1);
    if (usual == '\t' && splitting.contains(usual)) {
      return new CsvLayout(usual, 0);
    }
    if (splitting.size() == 1 || fitting.size() == 1) {
      return new CsvLayout((splitting.size() == 1 ? splitting : fitting).iterator().next(), 0);
    }
    if (!splitting.isEmpty()) {
      throw Row.problem(
          file,
          1,
          "the separator is not clear, since the first row holds more than one of comma, semicolon"
              + " and tab. Add a first line such as `sep=;`.");
    }
    if (usual != '\t'
        && widths.values().stream()
            .anyMatch(
                all ->
                    all.size() > 1
                        && all.subList(1, Math.min(all.size(), 4)).stream()
                            .anyMatch(width -> width > 1))) {
      throw Row.problem(
          file,
          1,
          "the first row has one column, and a row after it seems to have more."
              + TITLE
              + " If the file has one column, put its cells in quotes.");
    }
    return new CsvLayout(usual, 0);
  }

  /** Those of the first rows, and 0 for one at which this separator leads to an error. */
  private static List<Integer> widths(String file, DataText text, char separator)
      throws IOException {
    List<Integer> widths = new ArrayList<>();
    try (Reader in = text.open(CsvRecords.ENDING)) {
      CsvRecords records = new CsvRecords(file, in, separator, 0);
      for (CsvRecord row = records.next();
          row != null && widths.size() < ROWS_TRIED;
          row = records.next()) {
        widths.add(row.getFieldCount());
      }
    } catch (SpecException e) {
      widths.add(0);
    }
    return widths;
  }
}
