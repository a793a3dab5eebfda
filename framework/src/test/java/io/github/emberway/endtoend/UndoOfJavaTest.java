package io.github.emberway.endtoend;

import com.google.cloud.firestore.FieldValue;
import io.github.emberway.Emberway;
import io.github.emberway.Migration;
import io.github.emberway.MigrationContext;
import io.github.emberway.scripted.V1__Scripted;
import io.github.emberway.testing.Project;
import io.github.emberway.testing.TestDatabase;
import java.util.Map;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Java code does not say what a value was made from, and undo must not guess. */
class UndoOfJavaTest {
  @RegisterExtension final Project project = new Project();

  @ParameterizedTest
  @ValueSource(ints = {2, 77})
  void aValueThatEqualsTheOldOneIsNotTakenForItsCopy(int schema) {
    project.given("{u/a: {price: 2}}");
    Emberway emberway =
        V1__Scripted.doing(
                project,
                new Migration() {
                  @Override
                  public void migrate(MigrationContext context) {
                    context
                        .collection("u")
                        .updateWithDerivedData(
                            u ->
                                Map.of(
                                    "cents",
                                    u.getLong("price") * 100,
                                    "price",
                                    FieldValue.delete(),
                                    "schema",
                                    schema));
                  }

                  @Override
                  public boolean reversible() {
                    return true;
                  }
                })
            .load();
    emberway.migrate();
    TestDatabase.get(project.db().client().document("u/a").update("price", 7));

    emberway.undo();

    project.assertContents("{u/a: {price: 7, cents: 200, schema: " + schema + "}}");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aConstantStaysWhereTheFieldThatChoseItIsGone(boolean byPredicate) {
    project.given("{u/a: {admin: true}, u/b: {admin: true}}");
    Emberway emberway =
        V1__Scripted.doing(
                project,
                new Migration() {
                  @Override
                  public void migrate(MigrationContext context) {
                    (byPredicate
                            ? context.collection("u").withPredicate(u -> u.getBoolean("admin"))
                            : context.query(
                                context.firestore().collection("u").whereEqualTo("admin", true)))
                        .update(Map.of("role", "admin"));
                  }

                  @Override
                  public boolean reversible() {
                    return true;
                  }
                })
            .load();
    emberway.migrate();
    project.applicationWrites("{u/a: {role: admin}}");

    emberway.undo();

    project.assertContents("{u/a: {role: admin}, u/b: {admin: true}}");
  }
}
