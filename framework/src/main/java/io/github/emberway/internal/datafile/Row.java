package io.github.emberway.internal.datafile;

import com.google.firestore.v1.Value;
import io.github.emberway.internal.text.Position;
import io.github.emberway.internal.yaml.SpecException;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * One row of a data file.
 *
 * @param line where it begins
 * @param key its key in a JSON object, or null if it has only its index
 */
record Row(long line, @Nullable String key, Value value) {
  /** Reads a file from its start. Throws {@link SpecException} at what is wrong with it. */
  interface Source {
    /** Null at the end. */
    @Nullable Row next() throws IOException;
  }

  static SpecException problem(String file, long line, String sentence) {
    return new SpecException(new Position(file, (int) line, 1), sentence);
  }
}
