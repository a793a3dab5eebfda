package com.example.shop;

import static java.util.Objects.requireNonNull;

import io.github.emberway.EmbeddedDatabase;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/** The two ends of the demo. Between them, Maven runs the plugin's goals. */
public final class Demo {
  private static final String SHOWN = "users/u0004";

  private Demo() {}

  /** Takes "before" or "after", and the file of the embedded database. */
  public static void main(String[] arguments) throws Exception {
    boolean before = arguments[0].equals("before");
    Path file = Path.of(arguments[1]);
    if (before) {
      Files.deleteIfExists(file);
    }
    try (EmbeddedDatabase database = EmbeddedDatabase.open(file)) {
      if (before) {
        System.out.printf(
            Locale.ROOT, "Loaded %,d sample documents.%n", SampleData.load(database.firestore()));
      }
      System.out.printf("%n%s %s:%n", SHOWN, arguments[0]);
      Map<String, Object> fields =
          new TreeMap<>(requireNonNull(database.firestore().document(SHOWN).get().get().getData()));
      fields.forEach(
          (name, value) ->
              System.out.printf(
                  "  %s: %s%n", name, value instanceof String ? "\"" + value + "\"" : value));
      System.out.println();
    }
  }
}
