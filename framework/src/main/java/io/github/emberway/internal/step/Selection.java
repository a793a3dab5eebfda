package io.github.emberway.internal.step;

import com.google.firestore.v1.Document;
import com.google.firestore.v1.RunQueryRequest;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.value.Names;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The documents that a step visits. */
public sealed interface Selection {
  /** A few words for a report, with no stored value. */
  String describe();

  /** Whether a document with this full name lies where the step looks, whatever its filters. */
  default boolean reaches(String name) {
    return false;
  }

  /** The uppermost document that the step {@link #reaches}, of this one and those above it. */
  default @Nullable String rootOf(String name) {
    int end = Names.root(name).length();
    while (end < name.length()) {
      int slash = name.indexOf('/', name.indexOf('/', end + 1) + 1);
      end = slash <= end ? name.length() : slash;
      if (reaches(name.substring(0, end))) {
        return name.substring(0, end);
      }
    }
    return null;
  }

  /**
   * The documents of a query.
   *
   * @param pattern the parts that their collection's path must have, with "*" for any one id; empty
   *     for any path
   */
  record Matching(RunQueryRequest query, List<String> pattern) implements Selection {
    @Override
    public String describe() {
      if (!pattern.isEmpty()) {
        return String.join("/", pattern);
      }
      return isOneCollection()
          ? Names.relative(query.getParent() + "/" + collectionId())
          : "the group " + collectionId();
    }

    public boolean isOneCollection() {
      return !query.getStructuredQuery().getFrom(0).getAllDescendants();
    }

    public boolean isGroup() {
      return !isOneCollection() && pattern.isEmpty();
    }

    public String collectionId() {
      return query.getStructuredQuery().getFrom(0).getCollectionId();
    }

    @Override
    public boolean reaches(String name) {
      String collection = Names.parent(name);
      return Names.id(collection).equals(collectionId())
          && (isOneCollection()
              ? Names.parent(collection).equals(query.getParent())
              : fitsPattern(name));
    }

    public boolean fitsPattern(String name) {
      if (pattern.isEmpty()) {
        return true;
      }
      List<String> parts = Names.segments(Names.parent(Names.relative(name)));
      return parts.size() == pattern.size()
          && IntStream.range(0, parts.size())
              .allMatch(i -> pattern.get(i).equals("*") || pattern.get(i).equals(parts.get(i)));
    }
  }

  /**
   * These documents, by full name.
   *
   * @param evenIfAbsent whether the step also visits those that do not exist
   */
  record Named(List<String> names, boolean evenIfAbsent) implements Selection {
    @Override
    public String describe() {
      return evenIfAbsent ? Text.count(names.size(), "document") : Names.relative(names.get(0));
    }

    @Override
    public boolean reaches(String name) {
      return names.contains(name);
    }
  }

  /**
   * Lists of documents that are stored elsewhere, each with an editor of its own.
   *
   * @param sizes how many documents each part has, by its key, in the order in which to start them
   */
  record InParts(Map<String, Integer> sizes, Function<String, Part> open) implements Selection {
    @Override
    public String describe() {
      return "what it wrote";
    }
  }

  /**
   * The rows of a data file. Each travels as an absent document, whose name tells its line and
   * whose fields are `row` and `key`.
   *
   * @param sizes how many rows each of its parts has, in order
   */
  record Rows(String file, List<Integer> sizes, Supplier<Reader> open) implements Selection {
    /** The variables that a row gives to expressions. */
    public static final Set<String> VARIABLES = Set.of("row", "key");

    /** Thread-safe. */
    public interface Reader extends AutoCloseable {
      List<Document> part(int number);

      @Override
      void close();
    }

    @Override
    public String describe() {
      return file;
    }
  }

  /** Some documents, by path, whether or not they exist. */
  record Part(List<String> paths, Editor editor) {}
}
