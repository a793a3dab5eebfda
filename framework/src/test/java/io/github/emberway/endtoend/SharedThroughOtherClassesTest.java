package io.github.emberway.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.emberway.Emberway;
import io.github.emberway.ErrorCode;
import io.github.emberway.testing.Jars;
import io.github.emberway.testing.Project;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a step's functions share lies in a base class, a subclass or a class that they use. */
class SharedThroughOtherClassesTest {
  /** A call lingers, so that calls which may overlap do, and fails if it meets another. */
  private static final String SOURCE =
      """
      package db.firestore;
      import com.google.cloud.firestore.*;
      import io.github.emberway.*;
      import io.github.emberway.traverse.*;
      import java.text.*;
      import java.util.*;
      import java.util.function.*;
      abstract class Base implements Migration {
        %s
        abstract Map<String, Object> change(DocumentSnapshot d);
        Migrator users(MigrationContext c) {
          return c.collection("u").withBatchSize(%d).withConcurrency(%d);
        }
        public void migrate(MigrationContext c) { users(c).updateWithDerivedData(this::change); }
      }
      class V1__J extends Base { %s }
      class Dates { %s }
      class Far { %s }
      class Alone {
        static final java.util.concurrent.Semaphore FREE = new java.util.concurrent.Semaphore(1);
        static Map<String, Object> with(Object helper) {
          if (!FREE.tryAcquire()) { throw new IllegalStateException("two at once"); }
          java.util.concurrent.locks.LockSupport.parkNanos(5_000_000);
          FREE.release();
          return Map.of("done", true);
        }
      }
      """;

  private static final String CHANGE = "Map<String, Object> change(DocumentSnapshot d) { %s }";

  @RegisterExtension final Project project = new Project();
  @TempDir Path classes;
  private URLClassLoader loader;

  @AfterEach
  void close() throws IOException {
    loader.close();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          | static final Object F = new SimpleDateFormat(); | F | |
          final Object f = new SimpleDateFormat(); | | f | |
          static final Object F = new SimpleDateFormat(); | | F | |
          | DateFormat f; | f == null ? f = new SimpleDateFormat() : f | |
          | final List<Object> all = List.of(new SimpleDateFormat()); | all | |
          | | Dates.F | static final DateFormat F = new SimpleDateFormat(); |
          | | Dates.ALL | static final DateFormat[] ALL = {}; |
          | | Dates.ALL | static final Map<String, Calendar> ALL = Map.of(); |
          | final Object dates = new Dates(); | dates | final DateFormat f = new SimpleDateFormat(); |
          | | Dates.f() | static Object f() { return Far.F; } | static final Calendar F = null;
          """)
  void functionsTakeTurns(String base, String own, String helper, String dates, String far)
      throws IOException {
    givenManyUsers();
    String change = CHANGE.formatted("return Alone.with(" + helper + ");");

    assertThat(
            load(base, 4, text(own) + change, dates, far)
                .migrate()
                .applied()
                .get(0)
                .documentsWritten())
        .isEqualTo(60);
  }

  @Test
  void alsoWhereTheFunctionIsMadeFromOthers() throws IOException {
    givenManyUsers();
    String own =
        CHANGE.formatted("return null;")
            + """
            public void migrate(MigrationContext c) {
              DateFormat day = new SimpleDateFormat();
              Function<QueryDocumentSnapshot, Map<String, Object>> first = d -> Alone.with(day);
              users(c).updateWithDerivedData(first.andThen(map -> map));
            }
            """;

    assertThat(load(null, 4, own, null, null).migrate().applied().get(0).documentsWritten())
        .isEqualTo(60);
  }

  @Test
  void withAThreadLocalTheyDoNot() throws IOException {
    givenManyUsers();
    Emberway emberway =
        load(
            null,
            4,
            CHANGE.formatted("return Alone.with(Dates.F);"),
            "static final ThreadLocal<DateFormat> F = new ThreadLocal<>();",
            null);

    Project.fails(ErrorCode.DOCUMENT_FAILED, emberway::migrate, "two at once");
  }

  @ParameterizedTest
  @CsvSource({
    "new com.fasterxml.jackson.databind.ObjectMapper()",
    "new com.google.gson.Gson()",
    "org.slf4j.LoggerFactory.getLogger(Base.class)"
  })
  void norWithAnObjectOfALibrary(String object) throws IOException {
    givenManyUsers();
    String own =
        "static final Object F = " + object + ";" + CHANGE.formatted("return Alone.with(F);");

    Project.fails(
        ErrorCode.DOCUMENT_FAILED, load(null, 4, own, null, null)::migrate, "two at once");
  }

  @ParameterizedTest
  @CsvSource({"true", "false"})
  void aCollectionThatIsFilledIsWarnedOf(boolean isInherited) throws IOException {
    project.given("{u/a: {}}");
    String field = "final Set<String> seen = new HashSet<>();";
    String change = CHANGE.formatted("return Map.of(\"first\", seen.add(d.getId()));");

    assertThat(
            load(isInherited ? field : null, 1, (isInherited ? "" : field) + change, null, null)
                .migrate()
                .warnings())
        .singleElement()
        .asString()
        .contains("changes the field seen");
  }

  @Test
  void soIsAFieldOfASubclassThatDiffersOnResume() throws IOException {
    project.given("{u/a: {n: 1}, u/b: {n: x}}");
    String own =
        "final String run = UUID.randomUUID().toString();"
            + CHANGE.formatted("return Map.of(\"run\", run, \"m\", d.getLong(\"n\"));");
    Project.fails(ErrorCode.DOCUMENT_FAILED, load(null, 1, own, null, null)::migrate, "u/b");
    project.applicationWrites("{u/b: {n: 2}}");

    assertThat(emberway().migrate().warnings())
        .singleElement()
        .asString()
        .contains("another value");
  }

  private void givenManyUsers() {
    project.given(
        IntStream.range(0, 60)
            .mapToObj(i -> "u/d" + i + ": {n: 1}")
            .collect(Collectors.joining(", ", "{", "}")));
  }

  private Emberway load(String base, int workers, String own, String dates, String far)
      throws IOException {
    Jars.compile(
        classes,
        "V1__J",
        SOURCE.formatted(text(base), workers, workers, own, text(dates), text(far)));
    loader = new URLClassLoader(new URL[] {classes.toUri().toURL()}, getClass().getClassLoader());
    return emberway();
  }

  private Emberway emberway() {
    return project.configure().classLoader(loader).locations("db/firestore").load();
  }

  private static String text(String cell) {
    return cell == null ? "" : cell;
  }
}
