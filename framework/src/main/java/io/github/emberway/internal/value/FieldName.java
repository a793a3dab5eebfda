package io.github.emberway.internal.value;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.firestore.v1.StructuredQuery;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Stream;

/** The path of a field within a document. Dots nest, and backticks quote. */
public record FieldName(List<String> segments) implements Comparable<FieldName> {
  /** The pseudo-field that holds a document's name in queries. */
  public static final FieldName KEY = of("__name__");

  /** The document itself, inside which every field lies. */
  public static final FieldName WHOLE = of();

  public FieldName {
    segments = List.copyOf(segments);
  }

  public static FieldName of(String... segments) {
    return new FieldName(List.of(segments));
  }

  public static FieldName of(StructuredQuery.FieldReference reference) {
    return parse(reference.getFieldPath());
  }

  public static FieldName parse(String text) {
    List<String> segments = new ArrayList<>();
    int at = 0;
    while (at <= text.length()) {
      StringBuilder segment = new StringBuilder();
      at = text.startsWith("`", at) ? readQuoted(text, at, segment) : readPlain(text, at, segment);
      if (segment.isEmpty()) {
        throw new InvalidDataException("a part of it is empty");
      }
      segments.add(segment.toString());
      at++;
    }
    return new FieldName(segments);
  }

  /** Returns this path if Firestore lets a client write to it. */
  public FieldName writable() {
    segments.forEach(Limits::checkFieldName);
    if (String.join(".", segments).getBytes(UTF_8).length > Limits.MAX_FIELD_BYTES) {
      throw new InvalidDataException("a field path can have at most 1,500 bytes");
    }
    if (segments.size() > Limits.MAX_DEPTH + 1) {
      throw new InvalidDataException(Limits.TOO_DEEP);
    }
    return this;
  }

  /** The top-level field that this path starts in. */
  public FieldName top() {
    return prefix(Math.min(1, segments.size()));
  }

  /**
   * What to read for this path: its top-level field, and the one that it would start in if its dots
   * meant the opposite, to warn of that.
   */
  public Stream<FieldName> topAndNamesake() {
    String text = String.join(".", segments);
    return Stream.concat(
        Stream.of(top()),
        Stream.of(text)
            .filter(name -> name.contains("."))
            .map(name -> segments.size() > 1 ? name : name.substring(0, name.indexOf('.')))
            .filter(name -> !name.isEmpty() && Limits.isFieldName(name))
            .map(FieldName::of));
  }

  public FieldName prefix(int length) {
    return new FieldName(segments.subList(0, length));
  }

  public FieldName child(String name) {
    if (segments.isEmpty()) {
      return of(name);
    }
    List<String> longer = new ArrayList<>(segments);
    longer.add(name);
    return new FieldName(longer);
  }

  /** The field that lies at this path within this one. */
  public FieldName resolve(FieldName inner) {
    return new FieldName(Stream.concat(segments.stream(), inner.segments.stream()).toList());
  }

  /** Whether this is {@code other} or lies inside it. */
  public boolean startsWith(FieldName other) {
    return segments.size() >= other.segments.size() && prefix(other.segments.size()).equals(other);
  }

  /** Whether one of the two is the other or lies inside it. */
  public boolean overlaps(FieldName other) {
    return startsWith(other) || other.startsWith(this);
  }

  public StructuredQuery.FieldReference reference() {
    return StructuredQuery.FieldReference.newBuilder().setFieldPath(toString()).build();
  }

  @Override
  public int compareTo(FieldName other) {
    return ValueOrder.compareLists(segments, other.segments, ValueOrder::compareText);
  }

  /** The form that Firestore's API takes, and that {@link #parse} reads. */
  @Override
  public String toString() {
    if (segments.size() == 1 && isSimple(segments.get(0))) {
      return segments.get(0);
    }
    StringJoiner path = new StringJoiner(".");
    for (String segment : segments) {
      path.add(
          isSimple(segment)
              ? segment
              : '`' + segment.replace("\\", "\\\\").replace("`", "\\`") + '`');
    }
    return path.toString();
  }

  private static boolean isSimple(String name) {
    for (int i = 0; i < name.length(); i++) {
      char c = name.charAt(i);
      if (!(c == '_'
          || (c >= 'a' && c <= 'z')
          || (c >= 'A' && c <= 'Z')
          || (i > 0 && c >= '0' && c <= '9'))) {
        return false;
      }
    }
    return !name.isEmpty();
  }

  private static int readPlain(String text, int start, StringBuilder segment) {
    int dot = text.indexOf('.', start);
    int end = dot < 0 ? text.length() : dot;
    segment.append(text, start, end);
    if (segment.indexOf("`") >= 0) {
      throw new InvalidDataException("backticks must enclose a whole name, as in a.`b.c`");
    }
    return end;
  }

  private static int readQuoted(String text, int start, StringBuilder segment) {
    int at = start + 1;
    while (at < text.length() && text.charAt(at) != '`') {
      if (text.charAt(at) == '\\' && at + 1 < text.length()) {
        at++;
      }
      segment.append(text.charAt(at++));
    }
    if (at == text.length()) {
      throw new InvalidDataException("a backtick is not closed");
    }
    if (at + 1 < text.length() && text.charAt(at + 1) != '.') {
      throw new InvalidDataException("a dot must follow the closing backtick");
    }
    return at + 1;
  }
}
