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
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Tells two builds of a Java migration apart. */
public final class Bytecode {
  private Bytecode() {}

  /** Of the class, those nested in it, and those that they use in its package or below that. */
  public static String digest(Class<?> migration) {
    Pattern neighbour =
        Pattern.compile(
            Pattern.quote(migration.getPackageName().replace('.', '/') + "/")
                + "[^\\x00-\\x20;<]+");
    SortedMap<String, Value> classes = new TreeMap<>();
    Deque<String> names = new ArrayDeque<>();
    Stream.of(migration.getNestMembers())
        .forEach(type -> names.add(type.getName().replace('.', '/')));
    while (!names.isEmpty()) {
      String name = names.remove();
      byte[] bytes = classes.containsKey(name) ? new byte[0] : read(migration, name);
      if (bytes.length > 0) {
        classes.put(name, Values.bytes(bytes));
        // A class file spells out the name of each class that it uses.
        neighbour
            .matcher(new String(bytes, ISO_8859_1))
            .results()
            .forEach(match -> names.add(new String(match.group().getBytes(ISO_8859_1), UTF_8)));
      }
    }
    return Digest.of(Values.array(List.copyOf(classes.values())));
  }

  /** Empty for a text that only looks like the name of a class. */
  private static byte[] read(Class<?> neighbour, String name) {
    try (InputStream in = neighbour.getResourceAsStream("/" + name + ".class")) {
      return in == null ? new byte[0] : in.readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
