package io.github.emberway.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import com.google.firestore.v1.Document;
import com.google.firestore.v1.Value;
import io.github.emberway.Emberway;
import io.github.emberway.EmberwayBuilder;
import io.github.emberway.EmberwayException;
import io.github.emberway.ErrorCode;
import io.github.emberway.MigrationInfo;
import io.github.emberway.MigrationState;
import io.github.emberway.internal.value.Values;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** A folder of migrations with an empty database. As an extension, it closes after each test. */
public final class Project implements AfterEachCallback, AutoCloseable {
  public static final String ADD_ONE = "steps: [{collection: items, derive: {n: doc.n + 1}}]";

  private final TestDatabase db;
  private final Path folder;

  public Project() {
    this(new TestDatabase());
  }

  public Project(TestDatabase db) {
    this.db = db;
    try {
      this.folder = Files.createTempDirectory("migrations");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** On a server of its own, which closes with it. */
  public static Project on(ModelServer server) {
    TestDatabase db = new TestDatabase(server.host());
    db.closeLast(server);
    return new Project(db);
  }

  public TestDatabase db() {
    return db;
  }

  public Path folder() {
    return folder;
  }

  public Project write(String file, String text) {
    return write(file, text.getBytes(UTF_8));
  }

  public Project write(String file, byte[] bytes) {
    try {
      Files.createDirectories(folder.resolve(file).getParent());
      Files.write(folder.resolve(file), bytes);
      return this;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public void delete(String file) {
    assertThat(folder.resolve(file).toFile().delete()).isTrue();
  }

  public void given(String yaml) {
    db.load(Fixtures.documents(Fixtures.read(yaml, db.rpc().root())));
  }

  /** Replaces these documents, and deletes those that are null. */
  public void applicationWrites(String yaml) {
    applicationWrites(Fixtures.read(yaml, db.rpc().root()));
  }

  public void applicationWrites(Value byPath) {
    Values.fields(byPath)
        .forEach(
            (path, data) -> {
              if (data.hasNullValue()) {
                TestDatabase.get(db.client().document(path).delete());
              } else {
                db.load(Map.of(path, Values.fields(data)));
              }
            });
  }

  public void assertContents(String yaml) {
    assertThat(db.contents()).isEqualTo(Fixtures.documents(Fixtures.read(yaml, db.rpc().root())));
  }

  /** With a size set, YAML steps take batches of 200, so a few hundred documents make several. */
  public EmberwayBuilder configure() {
    return withDefaultSizes().concurrency(32);
  }

  public EmberwayBuilder withDefaultSizes() {
    return Emberway.configure().firestore(db.client()).locations("filesystem:" + folder);
  }

  public EmberwayBuilder configure(FaultProxy proxy) {
    return configure().firestore(db.through(proxy));
  }

  public Emberway emberway() {
    return configure().load();
  }

  public List<MigrationState> states() {
    return states(configure());
  }

  public static List<MigrationState> states(EmberwayBuilder settings) {
    return settings.load().info().migrations().stream().map(MigrationInfo::state).toList();
  }

  /** Stands for the time it takes for a dead runner's lease to run out. */
  public void expireLock() {
    TestDatabase.get(db.client().document("_migrations/_lock").delete());
  }

  /** Runs a command that must fail in this way, with these words in its message. */
  public static EmberwayException fails(ErrorCode code, Runnable command, String... words) {
    EmberwayException failure = catchThrowableOfType(EmberwayException.class, command::run);
    assertThat(failure).as("a failure with " + code).isNotNull();
    assertThat(failure.code()).as(failure.getMessage()).isEqualTo(code);
    Stream.of(words).forEach(word -> assertThat(failure.getMessage()).contains(word));
    return failure;
  }

  /** Like {@link #fails}, and not one document may change, in the history either. */
  public EmberwayException refuses(ErrorCode code, Runnable command, String... words) {
    Map<String, Document> before = db.everything();
    EmberwayException failure = fails(code, command, words);
    assertThat(db.everything()).isEqualTo(before);
    return failure;
  }

  @Override
  public void afterEach(ExtensionContext context) throws Exception {
    close();
  }

  @Override
  public void close() throws Exception {
    db.close();
    MoreFiles.deleteRecursively(folder, RecursiveDeleteOption.ALLOW_INSECURE);
  }

  /**
   * Plans and then migrates. Both must give this warning, and the run no other; null is for none.
   */
  public void assertWarnsOnce(String warning) {
    List<String> planned = emberway().plan().warnings();
    List<String> said = emberway().migrate().warnings();

    assertThat(said)
        .hasSize(warning == null ? 0 : 1)
        .allSatisfy(one -> assertThat(one).contains(warning));
    assertThat(planned).containsAll(said);
  }
}
