package io.github.emberway.internal.datafile;

import com.google.common.base.CharMatcher;
import com.google.common.primitives.Longs;
import com.google.firestore.v1.Value;
import com.google.gson.Strictness;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonToken;
import com.google.gson.stream.MalformedJsonException;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.value.Limits;
import io.github.emberway.internal.value.Transforms;
import io.github.emberway.internal.value.Values;
import io.github.emberway.internal.yaml.SpecException;
import java.io.EOFException;
import java.io.IOException;
import java.io.LineNumberReader;
import java.io.Reader;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the entries of one JSON list or object, or a file with one JSON value on each line. */
final class JsonRows implements Row.Source {
  private static final Pattern LINE = Pattern.compile(" at line (\\d{1,9}) ");
  private static final int MOST_VALUES = 250_000;

  private final String file;
  private final JsonReader json;

  /** How many lines of the file come before the text. */
  private final long linesBefore;

  private boolean begun;
  private boolean keyed;
  private int values;

  JsonRows(String file, Reader text, long linesBefore) {
    this.file = file;
    this.json = new JsonReader(text);
    this.linesBefore = linesBefore;
    json.setStrictness(Strictness.STRICT);
  }

  static Row.Source ofLines(String file, Reader text) {
    LineNumberReader lines = new LineNumberReader(text);
    return () -> {
      String line = lines.readLine();
      while (line != null && line.isBlank()) {
        line = lines.readLine();
      }
      if (line == null) {
        return null;
      }
      JsonRows one = new JsonRows(file, new StringReader(line), lines.getLineNumber() - 1L);
      try {
        Row row = new Row(lines.getLineNumber(), null, one.value(0));
        one.end();
        return row;
      } catch (MalformedJsonException | EOFException e) {
        throw one.problem(
            "this line is not one valid JSON value. For a file with one list, or values of several"
                + " lines, use the ending .json.");
      }
    };
  }

  @Override
  public @Nullable Row next() throws IOException {
    try {
      if (!begun) {
        begin();
      }
      if (!json.hasNext()) {
        close(keyed);
        end();
        return null;
      }
      String key = keyed ? text(json.nextName()) : null;
      values = 0;
      // Looking at the value brings the reader to its line.
      return json.peek() == JsonToken.END_DOCUMENT ? null : new Row(line(), key, value(0));
    } catch (MalformedJsonException | EOFException e) {
      // The library's own words quote the data.
      throw problem(
          "this is not valid JSON. Look for a comment, a comma that is missing or one too many, or"
              + " a missing end. For one value on each line, use the ending .jsonl.");
    }
  }

  private void begin() throws IOException {
    begun = true;
    keyed = json.peek() == JsonToken.BEGIN_OBJECT;
    if (keyed) {
      json.beginObject();
    } else if (json.peek() == JsonToken.BEGIN_ARRAY) {
      json.beginArray();
    } else {
      throw problem("the file must hold a list of rows, or an object with a row for each id.");
    }
  }

  private void close(boolean object) throws IOException {
    if (object) {
      json.endObject();
    } else {
      json.endArray();
    }
  }

  private void end() throws IOException {
    if (json.peek() != JsonToken.END_DOCUMENT) {
      throw new MalformedJsonException("more follows");
    }
  }

  private Value value(int depth) throws IOException {
    if (depth > 2 * Limits.MAX_DEPTH || ++values > MOST_VALUES) {
      throw problem(
          "this row is nested more than 40 deep, or holds more than 250,000 values. The rows must"
              + " be the entries of the file's outermost list or object.");
    }
    return switch (json.peek()) {
      case BEGIN_OBJECT -> object(depth);
      case BEGIN_ARRAY -> {
        List<Value> elements = new ArrayList<>();
        for (json.beginArray(); json.hasNext(); ) {
          elements.add(value(depth + 1));
        }
        json.endArray();
        yield Values.array(elements);
      }
      case NUMBER -> number(json.nextString());
      case BOOLEAN -> Values.of(json.nextBoolean());
      case STRING -> Values.of(text(json.nextString()));
      default -> {
        json.nextNull();
        yield Values.NULL;
      }
    };
  }

  private Value object(int depth) throws IOException {
    Map<String, Value> fields = new LinkedHashMap<>();
    for (json.beginObject(); json.hasNext(); ) {
      String name = text(json.nextName());
      if (fields.containsKey(name)) {
        throw problem("the key " + Text.quote(name) + " is repeated in one object. Keep one.");
      }
      fields.put(name, value(depth + 1));
    }
    json.endObject();
    Value map = Values.map(fields);
    if (Transforms.isTransform(map)) {
      throw problem("Firestore reserves keys of the form `__x__`. Rename it.");
    }
    return map;
  }

  private Value number(String digits) {
    if (CharMatcher.anyOf(".eE").matchesNoneOf(digits)) {
      Long whole = Longs.tryParse(digits);
      if (whole == null) {
        throw problem(
            "an integer here does not fit 64 bits. Put it in quotes for a text, or add `.0` for a"
                + " double.");
      }
      return Values.of(whole);
    }
    double number = Double.parseDouble(digits);
    if (Double.isInfinite(number)) {
      throw problem("a number here is too large for a double. Put it in quotes for a text.");
    }
    return Values.of(number);
  }

  private String text(String text) {
    if (text.codePoints().anyMatch(c -> Character.getType(c) == Character.SURROGATE)) {
      throw problem("a text here holds half of a surrogate pair, which Firestore cannot store.");
    }
    return text;
  }

  private SpecException problem(String sentence) {
    return Row.problem(file, line(), sentence);
  }

  /** The reader tells its place only in words. */
  private long line() {
    Matcher found = LINE.matcher(json.toString());
    return linesBefore + (found.find() ? Long.parseLong(found.group(1)) : 1);
  }
}
