package db.firestore;

import io.github.emberway.Migration;
import io.github.emberway.MigrationContext;
import java.util.Map;

/** Only found if the plugin compiles the project first. */
public final class V2__Add_one implements Migration {
  @Override
  public void migrate(MigrationContext context) {
    context.collection("users").updateWithDerivedData(user -> Map.of("n", user.getLong("n") + 1));
  }
}
