package io.github.emberway.junit;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.cloud.firestore.Firestore;
import com.google.firestore.v1.Value;
import io.github.emberway.EmberwayBuilder;
import io.github.emberway.MigrateResult;
import io.github.emberway.Migration;
import io.github.emberway.UndoResult;
import io.github.emberway.internal.testkit.KitDatabase;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;

/**
 * One test's database.
 *
 * <p>Documents are written in YAML, as a mapping from paths to data, with values as in a migration:
 * {@code users/ann: {name: Ann, joined: !timestamp 2024-01-05}}. Environment variables have no
 * effect here. Not thread-safe.
 */
public final class MigrationTester {
  private final Firestore client;
  private final KitDatabase database;
  private final Runnable closer;

  MigrationTester(Firestore client, List<String> locations, Runnable closer) {
    this.client = client;
    this.database = new KitDatabase(client, locations);
    this.closer = closer;
  }

  /** Returns a client for this test's database. Do not close it. */
  public Firestore firestore() {
    return client;
  }

  /**
   * Applies settings by name, as {@link EmberwayBuilder#settings} does, such as {@code
   * params.tenant}.
   */
  public MigrationTester settings(Map<String, String> byName) {
    database.set(byName);
    return this;
  }

  /** Adds Java migrations that you have created, such as those that need arguments. */
  public MigrationTester migrations(Migration... migrations) {
    database.add(List.of(migrations));
    return this;
  }

  /**
   * Marks the database as being at this version, so that the migrations up to it do not run. It
   * gets the indexes that the YAML files among them declare.
   */
  public MigrationTester startAt(String version) {
    database.baseline(version);
    return this;
  }

  /** Writes these documents, in place of any with the same paths. */
  public MigrationTester load(String yaml) {
    return write(read("the fixture", yaml));
  }

  /** Like {@link #load}, from a file on the classpath. */
  public MigrationTester loadResource(String name) {
    return write(readResource(name));
  }

  /** Applies the versions up to this one, and no repeatable migration. */
  public MigrateResult migrateTo(String version) {
    return database.migrateVersionsTo(version);
  }

  /** Applies everything that is pending. */
  public MigrateResult migrate() {
    return database.migrate();
  }

  /** Reverts the newest migration. */
  public UndoResult undo() {
    return database.undo();
  }

  /**
   * Asserts that the database holds exactly these documents, apart from the history. Types count: 1
   * is not 1.0. {@code !serverTimestamp} stands for any timestamp, and {@code {}} for no documents.
   *
   * @throws AssertionError with a line for each difference
   */
  public void assertDocuments(String yaml) {
    Comparison.check(read("the expected documents", yaml), database.contents());
  }

  /** Like {@link #assertDocuments}, from a file on the classpath. */
  public void assertResource(String name) {
    Comparison.check(readResource(name), database.contents());
  }

  void close() {
    closer.run();
  }

  private Map<String, Map<String, Value>> read(String name, String yaml) {
    return database.parse(name, UTF_8.encode(yaml));
  }

  private Map<String, Map<String, Value>> readResource(String name) {
    try (InputStream in = database.loader().getResourceAsStream(name.replaceFirst("^/", ""))) {
      if (in == null) {
        throw new IllegalArgumentException(
            "The classpath has no file " + name + ". Put it under src/test/resources.");
      }
      return database.parse(name, ByteBuffer.wrap(in.readAllBytes()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private MigrationTester write(Map<String, Map<String, Value>> documents) {
    database.write(documents);
    return this;
  }
}
