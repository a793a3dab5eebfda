package io.github.emberway.internal.discovery;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.firestore.v1.Value;
import io.github.emberway.internal.value.Digest;
import io.github.emberway.internal.value.Values;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Tells two builds of a Java migration apart. */
public final class Bytecode {
  /**
   * A text of the constant pool, after its tag and its two bytes of length, that ends in an
   * extension. The name of the class's source is left out, since a build may or may not pack it.
   */
  private static final Pattern FILE_NAME =
      Pattern.compile(
          "(?s)(?<=\\x01\\x00.)[^\\x00-\\x1f]{1,255}\\.(?!java|kt|class)\\w{1,10}+(?=[\\x00-\\x1f])");

  private Bytecode() {}

  /**
   * Of the class, those nested in it, those that they use in its package or below that, and the
   * resources whose names they spell out.
   */
  public static String digest(Class<?> migration) {
    Pattern neighbour =
        Pattern.compile(
            Pattern.quote(migration.getPackageName().replace('.', '/') + "/")
                + "[^\\x00-\\x20;<]+");
    SortedMap<String, Value> classes = new TreeMap<>();
    Set<String> files = new TreeSet<>();
    Deque<String> names = new ArrayDeque<>();
    Stream.of(migration.getNestMembers())
        .forEach(type -> names.add(type.getName().replace('.', '/')));
    while (!names.isEmpty()) {
      String name = names.remove();
      byte[] bytes =
          classes.containsKey(name) ? new byte[0] : read(migration, "/" + name + ".class");
      if (bytes.length > 0) {
        classes.put(name, Values.bytes(bytes));
        // A class file spells out the name of each class that it uses.
        found(neighbour, bytes).forEach(names::add);
        found(FILE_NAME, bytes).forEach(files::add);
      }
    }
    Stream<Value> resources =
        files.stream()
            .flatMap(file -> Stream.of(file, "/" + file))
            .map(file -> read(migration, file))
            .filter(bytes -> bytes.length > 0)
            .map(Values::bytes);
    return Digest.of(Values.array(Stream.concat(classes.values().stream(), resources).toList()));
  }

  private static Stream<String> found(Pattern name, byte[] classFile) {
    return name.matcher(new String(classFile, ISO_8859_1))
        .results()
        .map(match -> new String(match.group().getBytes(ISO_8859_1), UTF_8));
  }

  /** Empty for a text that only looks like the name of a class or a resource. */
  private static byte[] read(Class<?> neighbour, String name) {
    try (InputStream in = neighbour.getResourceAsStream(name)) {
      return in == null ? new byte[0] : in.readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
