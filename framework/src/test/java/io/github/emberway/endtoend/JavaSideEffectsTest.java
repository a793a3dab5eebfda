package io.github.emberway.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.emberway.Emberway;
import io.github.emberway.ErrorCode;
import io.github.emberway.Migration;
import io.github.emberway.MigrationContext;
import io.github.emberway.scripted.V1__Scripted;
import io.github.emberway.testing.Project;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Code that counts or collects as it goes gets other results after a retry or a resume. */
class JavaSideEffectsTest {
  @RegisterExtension final Project project = new Project();

  private static final class Numbering implements Migration {
    private long next = 1000;

    @Override
    public void migrate(MigrationContext context) {
      context.collection("u").updateWithDerivedData(user -> Map.of("number", next++));
    }
  }

  @BeforeEach
  void twoUsers() {
    project.given("{u/a: {mail: x, n: 1}, u/b: {mail: x, n: 2}}");
  }

  @Test
  void aPlanWarnsOfASearchForDuplicates() {
    Emberway emberway =
        load(
            context -> {
              Set<String> seen = ConcurrentHashMap.newKeySet();
              context
                  .collection("u")
                  .withPredicate(user -> !seen.add(user.getString("mail")))
                  .deleteDocuments();
            });

    assertThat(emberway.plan().warnings()).anyMatch(one -> one.contains("a variable outside it"));
  }

  @Test
  void aNumberingInAFieldIsNamed() {
    assertThat(load(new Numbering()).migrate().warnings())
        .singleElement()
        .asString()
        .contains("changes the field next");
  }

  @Test
  void aTotalInAnArrayIsWarnedOf() {
    Migration migration =
        context -> {
          long[] total = {0};
          context
              .collection("u")
              .updateWithDerivedData(user -> Map.of("soFar", total[0] += user.getLong("n")));
        };

    assertThat(load(migration).migrate().warnings()).singleElement().asString().contains("long[]");
  }

  @Test
  void aNumberingInAMapWhoseSizeStaysIsWarnedOf() {
    Migration migration =
        context -> {
          Map<String, Long> next = new HashMap<>(Map.of("x", 0L));
          context
              .collection("u")
              .updateWithDerivedData(user -> Map.of("no", next.merge("x", 1L, Long::sum)));
        };

    assertThat(load(migration).migrate().warnings()).singleElement().asString().contains("HashMap");
  }

  @Test
  void soIsACounterInAList() {
    Migration migration =
        context -> {
          List<AtomicLong> next = List.of(new AtomicLong());
          context
              .collection("u")
              .updateWithDerivedData(user -> Map.of("no", next.get(0).incrementAndGet()));
        };

    assertThat(load(migration).migrate().warnings())
        .singleElement()
        .asString()
        .contains("a variable outside it");
  }

  @Test
  void soIsAnIterator() {
    Migration migration =
        context -> {
          Iterator<String> codes = List.of("A", "B").iterator();
          context.collection("u").updateWithDerivedData(user -> Map.of("code", codes.next()));
        };

    assertThat(load(migration).migrate().warnings())
        .singleElement()
        .asString()
        .contains("an iterator");
  }

  @Test
  void aTableThatIsOnlyReadAndACountThatAHookKeepsAreFine() {
    Migration migration =
        context -> {
          Map<String, Long> rates = new HashMap<>(Map.of("x", 3L));
          AtomicLong done = new AtomicLong();
          context
              .collection("u")
              .withPredicate(user -> done.get() < 100)
              .withAfterBatch((users, index) -> done.addAndGet(users.size()))
              .updateWithDerivedData(user -> Map.of("rate", rates.get(user.getString("mail"))));
        };

    assertThat(load(migration).migrate().warnings()).isEmpty();
  }

  @Test
  void aResumeSaysThatTheTotalOfAFinishedStepIsMissing() {
    project.given("{stats/all: {}}");
    Emberway emberway =
        load(
            context -> {
              LongAdder total = new LongAdder();
              context
                  .collection("u")
                  .updateWithDerivedData(
                      user -> {
                        total.add(user.getLong("n"));
                        return Map.of("counted", true);
                      });
              context
                  .collection("stats")
                  .updateWithDerivedData(all -> Map.of("n", all.getLong("n") + total.sum()));
            });
    Project.fails(ErrorCode.DOCUMENT_FAILED, emberway::migrate);
    project.applicationWrites("{stats/all: {n: 0}}");

    List<String> warnings = emberway.migrate().warnings();

    assertThat(warnings).anyMatch(one -> one.contains("its code is not called again"));
  }

  private Emberway load(Migration migration) {
    return V1__Scripted.doing(project, migration).load();
  }
}
