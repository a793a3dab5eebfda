package com.example.shop;

import io.github.emberway.EmbeddedDatabase;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;

/** Starts the demo. After it, Maven runs the plugin's goals. */
public final class Demo {
  private Demo() {}

  /** Takes the file of the embedded database, and fills it afresh. */
  public static void main(String[] arguments) throws Exception {
    Path file = Path.of(arguments[0]);
    Files.deleteIfExists(file);
    try (EmbeddedDatabase database = EmbeddedDatabase.open(file)) {
      System.out.printf(
          Locale.ROOT,
          "Loaded %,d sample documents. The demo now inspects the users, plans and applies the"
              + " migrations, shows one user, and undoes the last migration.%n%n",
          SampleData.load(database.firestore()));
    }
  }
}
