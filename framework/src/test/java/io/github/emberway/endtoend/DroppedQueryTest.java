package io.github.emberway.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.cloud.firestore.Query;
import io.github.emberway.Migration;
import io.github.emberway.MigrationContext;
import io.github.emberway.testing.Project;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The SDK's queries are immutable, so a filter whose result is dropped chooses nothing. */
class DroppedQueryTest {
  @RegisterExtension final Project project = new Project();

  public static final class V1__Drops implements Migration {
    @Override
    public void migrate(MigrationContext context) {
      Query query = context.firestore().collection("u");
      query.whereEqualTo("n", 1);
      context.query(query).update(Map.of("k", 1));
    }
  }

  public static final class V1__Keeps implements Migration {
    @Override
    public void migrate(MigrationContext context) {
      Query query = context.firestore().collection("u");
      query = query.whereEqualTo("n", 1);
      context.query(query).update(Map.of("k", 1));
    }
  }

  @Test
  void aDroppedFilterIsWarnedOf() {
    assertThat(warningsOf(new V1__Drops())).singleElement().asString().contains("drops the result");
  }

  @Test
  void aKeptOneIsNot() {
    assertThat(warningsOf(new V1__Keeps())).isEmpty();
  }

  private List<String> warningsOf(Migration migration) {
    project.given("{u/a: {n: 1}, u/b: {n: 2}}");
    return project.configure().migrations(migration).load().migrate().warnings();
  }
}
