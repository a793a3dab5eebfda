package io.github.emberway.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.emberway.Emberway;
import io.github.emberway.ErrorCode;
import io.github.emberway.Migration;
import io.github.emberway.MigrationContext;
import io.github.emberway.scripted.V1__Scripted;
import io.github.emberway.testing.Project;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A resume does not silently take one Java step for another that looks the same. */
class JavaStepIdentityTest {
  @RegisterExtension final Project project = new Project();

  /** Its first step fails on the last document. */
  private static final class TwoSteps implements Migration {
    @Override
    public void migrate(MigrationContext context) {
      context.collection("p").updateWithDerivedData(p -> Map.of("n", p.getLong("n") * 100));
      context.collection("p").updateWithDerivedData(p -> Map.of("a", 1));
    }
  }

  /** The same after an edit that has taken the first step out. */
  private static final class SecondStepAlone implements Migration {
    @Override
    public void migrate(MigrationContext context) {
      context.collection("p").updateWithDerivedData(p -> Map.of("a", 1));
    }
  }

  @BeforeEach
  void given() {
    project.given("{p/a: {n: 1}, p/b: {n: 1}, p/c: {n: x}}");
  }

  @Test
  void anEditedClassIsWarnedOf() {
    Project.fails(ErrorCode.DOCUMENT_FAILED, load(new TwoSteps())::migrate);

    assertThat(load(new SecondStepAlone()).migrate().warnings())
        .singleElement()
        .asString()
        .contains("class has changed since step 1 began", "the 2 documents");
  }

  @Test
  void theSameCodeIsNotTakenForAnEdit() {
    Project.fails(ErrorCode.DOCUMENT_FAILED, load(new TwoSteps())::migrate);
    project.applicationWrites("{p/c: {n: 1}}");

    assertThat(load(new TwoSteps()).migrate().warnings())
        .singleElement()
        .asString()
        .contains("looks the same as step 1");
    project.assertContents("{p/a: {n: 100, a: 1}, p/b: {n: 100, a: 1}, p/c: {n: 100, a: 1}}");
  }

  @Test
  void aStepThatIsLeftOutOnResumeIsRefused() {
    AtomicBoolean first = new AtomicBoolean(true);
    Emberway emberway =
        load(
            context -> {
              if (first.getAndSet(false)) {
                context.collection("p").updateWithDerivedData(p -> Map.of("a", 1));
                throw new IllegalStateException("crash");
              }
              context.collection("p").updateWithDerivedData(p -> Map.of("b", 1));
            });
    Project.fails(ErrorCode.CALLBACK_FAILED, emberway::migrate);

    Project.fails(ErrorCode.PROGRESS_MISMATCH, emberway::migrate, "from another line");
    project.assertContents("{p/a: {n: 1, a: 1}, p/b: {n: 1, a: 1}, p/c: {n: x, a: 1}}");
  }

  private Emberway load(Migration migration) {
    return V1__Scripted.doing(project, migration).batchSize(1).concurrency(1).load();
  }

  @Test
  void aResumeSaysThatAStepWhichOnlyGathersIsNotCalledAgain() {
    project.given("{orders/a: {n: 5}, users/a: {}}");
    Emberway emberway =
        V1__Scripted.doing(
                project,
                context -> {
                  AtomicLong sum = new AtomicLong();
                  context
                      .collection("orders")
                      .withPredicate(order -> sum.addAndGet(order.getLong("n")) < 0)
                      .update(Map.of("seen", true));
                  context
                      .collection("users")
                      .updateWithDerivedData(user -> Map.of("n", user.getLong("n") + sum.get()));
                })
            .load();
    Project.fails(ErrorCode.DOCUMENT_FAILED, emberway::migrate);
    project.applicationWrites("{users/a: {n: 1}}");

    assertThat(emberway.migrate().warnings())
        .anyMatch(one -> one.contains("its code is not called again"));
  }
}
