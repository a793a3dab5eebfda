package db.firestore;

import io.github.emberway.Migration;
import io.github.emberway.MigrationContext;
import java.util.Map;

/** Lies in a jar within the application's jar. */
public final class V3__Library_java implements Migration {
  @Override
  public void migrate(MigrationContext context) {
    context.collection("log").updateWithDerivedData(log -> Map.of("seen", log.get("seen") + "3"));
  }
}
