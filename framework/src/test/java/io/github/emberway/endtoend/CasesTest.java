package io.github.emberway.endtoend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import com.google.common.collect.Maps;
import com.google.firestore.v1.CommitResponse;
import com.google.firestore.v1.Value;
import io.github.emberway.Emberway;
import io.github.emberway.EmberwayBuilder;
import io.github.emberway.EmberwayException;
import io.github.emberway.ErrorCode;
import io.github.emberway.MigrationState;
import io.github.emberway.internal.value.Values;
import io.github.emberway.internal.value.Writes;
import io.github.emberway.testing.FaultProxy;
import io.github.emberway.testing.Fixtures;
import io.github.emberway.testing.Project;
import io.grpc.Status;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.TestFactory;

/**
 * Runs the cases in src/test/resources/cases. A case has {@code given} documents, a {@code spec},
 * {@code files} or both, perhaps {@code params}, and the documents {@code then} with what it {@code
 * warns} of; or else the words with which it is {@code refused} or {@code fails}. One that succeeds
 * is run again with a crash at each batch.
 */
class CasesTest {
  private static final Set<String> KEYS =
      Set.of("name", "given", "spec", "files", "params", "then", "refused", "fails", "warns");

  @TestFactory
  Stream<DynamicTest> cases() throws IOException {
    return cases(false);
  }

  @TestFactory
  @Tag("slow")
  Stream<DynamicTest> casesWithCrashes() throws IOException {
    return cases(true);
  }

  private static Stream<DynamicTest> cases(boolean crashing) throws IOException {
    List<DynamicTest> tests = new ArrayList<>();
    try (Stream<Path> files = Files.list(Path.of("src/test/resources/cases"))) {
      for (Path file : files.sorted().toList()) {
        String text = Files.readString(file);
        List<Value> cases = Values.elements(Fixtures.read(text, ""));
        for (int i = 0; i < cases.size(); i++) {
          int index = i;
          Map<String, Value> keys = Values.fields(cases.get(i));
          assertThat(keys.keySet()).isSubsetOf(KEYS);
          String name = file.getFileName() + ": " + keys.get("name").getStringValue();
          if (!crashing || !(keys.containsKey("refused") || keys.containsKey("fails"))) {
            tests.add(dynamicTest(name, () -> run(text, index, crashing)));
          }
        }
      }
    }
    return tests.stream();
  }

  private static void run(String text, int index, boolean crashing) throws Exception {
    try (Project project = new Project()) {
      Map<String, Value> keys =
          Values.fields(Values.elements(Fixtures.read(text, project.db().rpc().root())).get(index));
      project.db().load(Fixtures.documents(keys.get("given")));
      Map<String, Value> files =
          new HashMap<>(Values.fields(keys.getOrDefault("files", Values.NULL)));
      Optional.ofNullable(keys.get("spec")).ifPresent(spec -> files.put("V1__case.yaml", spec));
      files.forEach((name, spec) -> project.write(name, spec.getStringValue()));
      EmberwayBuilder settings =
          project
              .configure()
              .params(
                  Maps.transformValues(
                      Values.fields(keys.getOrDefault("params", Values.NULL)),
                      Value::getStringValue));
      if (keys.containsKey("refused")) {
        project.refuses(
            ErrorCode.INVALID_MIGRATION, settings.load()::migrate, words(keys.get("refused")));
      } else if (keys.containsKey("fails")) {
        Project.fails(
            ErrorCode.DOCUMENT_FAILED, settings.load()::migrate, words(keys.get("fails")));
      } else if (crashing) {
        crashUntilDone(project, settings);
      } else {
        List<String> warnings = settings.load().migrate().warnings();
        Stream.of(words(keys.getOrDefault("warns", Values.NULL)))
            .forEach(word -> assertThat(warnings).anyMatch(one -> one.contains(word)));
      }
      assertThat(project.db().contents())
          .isEqualTo(Fixtures.documents(keys.getOrDefault("then", keys.get("given"))));
    }
  }

  /**
   * Each run gets one commit with a checkpoint through, never hears of it, and can do nothing more.
   */
  private static void crashUntilDone(Project project, EmberwayBuilder settings) {
    FaultProxy proxy = project.db().proxy();
    AtomicBoolean dead = new AtomicBoolean();
    proxy.beforeEveryCall(
        request -> {
          if (dead.get()) {
            throw FaultProxy.error(Status.PERMISSION_DENIED, "crashed");
          }
        });
    proxy.onCommit(
        (request, forward) -> {
          CommitResponse response = forward.get();
          if (Writes.name(request.getWrites(0)).contains(".range.")) {
            dead.set(true);
            throw FaultProxy.error(Status.UNAVAILABLE, "crashed");
          }
          return response;
        });
    Emberway emberway = settings.firestore(project.db().through(proxy)).batchSize(1).load();
    int crashes = 0;
    while (catchThrowableOfType(EmberwayException.class, emberway::migrate) != null
        && dead.getAndSet(false)) {
      assertThat(++crashes).isLessThan(100);
      project.expireLock();
    }
    assertThat(crashes).isPositive();
    assertThat(project.states()).containsOnly(MigrationState.APPLIED);
  }

  private static String[] words(Value list) {
    return Values.elements(list).stream().map(Value::getStringValue).toArray(String[]::new);
  }
}
