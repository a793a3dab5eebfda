package io.github.emberway.internal.datafile;

import static java.util.Objects.requireNonNull;

import com.google.common.io.Closeables;
import com.google.firestore.v1.Document;
import io.github.emberway.EmberwayException;
import io.github.emberway.ErrorCode;
import io.github.emberway.internal.step.Selection;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.value.Values;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Reads a file's parts with one pass over it. Workers ask for them nearly in order, so the last few
 * that were passed over are kept. For any other, the pass starts again.
 */
final class PartReader implements Selection.Rows.Reader {
  private static final int MOST_KEPT = 32;

  private final DataFile file;
  private final List<Integer> sizes;
  private final String root;
  private final NavigableMap<Integer, List<Document>> passedOver = new TreeMap<>();
  private @Nullable Reader text;
  private Row.@Nullable Source rows;
  private int nextPart;
  private long nextRow;

  PartReader(DataFile file, List<Integer> sizes, String root) {
    this.file = file;
    this.sizes = sizes;
    this.root = root;
  }

  @Override
  public synchronized List<Document> part(int number) {
    try {
      if (rows == null || (number < nextPart && !passedOver.containsKey(number))) {
        close();
        text = file.open();
        rows = file.rows(text);
      }
      while (nextPart <= number) {
        passedOver.put(nextPart, read(rows, sizes.get(nextPart)));
        passedOver.headMap(nextPart++ - MOST_KEPT).clear();
      }
      return requireNonNull(passedOver.remove(number));
    } catch (IOException e) {
      close();
      throw new EmberwayException(
          ErrorCode.DOCUMENT_FAILED,
          Text.safe(
              "Cannot go on with "
                  + file.path()
                  + ": "
                  + e.getMessage()
                  + ". Put it back as it was, and run migrate again."),
          e);
    }
  }

  @Override
  public synchronized void close() {
    Closeables.closeQuietly(text);
    passedOver.clear();
    rows = null;
    nextPart = 0;
    nextRow = 0;
  }

  private List<Document> read(Row.Source source, int count) throws IOException {
    List<Document> part = new ArrayList<>(count);
    for (; part.size() < count; nextRow++) {
      Row row = requireNonNull(source.next());
      part.add(
          Document.newBuilder()
              .setName(root + "/" + file.label(row, nextRow))
              .putFields("row", row.value())
              .putFields("key", row.key() == null ? Values.of(nextRow) : Values.of(row.key()))
              .build());
    }
    return part;
  }
}
