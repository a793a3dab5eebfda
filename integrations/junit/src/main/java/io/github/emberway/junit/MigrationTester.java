package io.github.emberway.junit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.google.cloud.firestore.Firestore;
import com.google.firestore.v1.Document;
import com.google.firestore.v1.Value;
import com.google.firestore.v1.Write;
import com.google.protobuf.ByteString;
import io.github.emberway.EmberwayBuilder;
import io.github.emberway.MigrateResult;
import io.github.emberway.Migration;
import io.github.emberway.UndoResult;
import io.github.emberway.internal.command.Baseline;
import io.github.emberway.internal.command.Migrate;
import io.github.emberway.internal.command.Undo;
import io.github.emberway.internal.settings.Setting;
import io.github.emberway.internal.settings.Settings;
import io.github.emberway.internal.spec.Fixture;
import io.github.emberway.internal.value.Diff;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.Writes;
import io.github.emberway.internal.wire.Queries;
import io.github.emberway.internal.wire.Wire;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * One test's database.
 *
 * <p>Documents are written in YAML, as a mapping from paths to data, with values as in a migration:
 * {@code users/ann: {name: Ann, joined: !timestamp 2024-01-05}}. Environment variables have no
 * effect here. Not thread-safe.
 */
public final class MigrationTester {
  private final Firestore client;
  private final Wire wire;
  private final Runnable closer;
  private Settings settings;

  MigrationTester(Firestore client, Settings settings, Runnable closer) {
    this.client = client;
    this.wire = new Wire(client);
    this.settings = settings.withClient(client).complete(Map.of());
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
    settings = settings.withAll(byName);
    return this;
  }

  /** Adds Java migrations that you have created, such as those that need arguments. */
  public MigrationTester migrations(Migration... migrations) {
    settings = settings.withMigrations(List.of(migrations));
    return this;
  }

  /** Marks the database as being at this version, so that the migrations up to it do not run. */
  public MigrationTester startAt(String version) {
    Baseline.run(settings.with(Setting.BASELINE_VERSION, version));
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
    return new Migrate(settings.with(Setting.TARGET, version)).runVersionsOnly();
  }

  /** Applies everything that is pending. */
  public MigrateResult migrate() {
    return new Migrate(settings).run();
  }

  /** Reverts the newest migration. */
  public UndoResult undo() {
    return Undo.run(settings);
  }

  /**
   * Asserts that the database holds exactly these documents, apart from the history. Types count: 1
   * is not 1.0. {@code !serverTimestamp} stands for any timestamp, and {@code {}} for no documents.
   *
   * @throws AssertionError with a line for each difference
   */
  public void assertDocuments(String yaml) {
    Comparison.check(read("the expected documents", yaml), contents());
  }

  /** Like {@link #assertDocuments}, from a file on the classpath. */
  public void assertResource(String name) {
    Comparison.check(readResource(name), contents());
  }

  void close() {
    closer.run();
  }

  private Map<String, Map<String, Value>> read(String name, String yaml) {
    return Fixture.read(name, UTF_8.encode(yaml), wire.root());
  }

  private Map<String, Map<String, Value>> readResource(String name) {
    try (InputStream in =
        requireNonNull(settings.loader()).getResourceAsStream(name.replaceFirst("^/", ""))) {
      if (in == null) {
        throw new IllegalArgumentException(
            "The classpath has no file " + name + ". Put it under src/test/resources.");
      }
      return Fixture.read(name, ByteBuffer.wrap(in.readAllBytes()), wire.root());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private MigrationTester write(Map<String, Map<String, Value>> documents) {
    List<Write> writes =
        documents.entrySet().stream()
            .map(
                one ->
                    requireNonNull(
                            Diff.between(Writes.absent(wire.name(one.getKey())), one.getValue()))
                        .toBuilder()
                        .clearUpdateMask()
                        .clearCurrentDocument()
                        .build())
            .toList();
    if (!writes.isEmpty()) {
      wire.commit(writes, ByteString.EMPTY);
    }
    return this;
  }

  private Map<String, Map<String, Value>> contents() {
    return wire.all(Queries.group(wire.root(), "")).documents().stream()
        .filter(document -> !Names.isUnder(document.getName(), wire.name(settings.history())))
        .collect(
            Collectors.toMap(
                document -> Names.relative(document.getName()), Document::getFieldsMap));
  }
}
