package db.firestore;

import io.github.emberway.Migration;
import io.github.emberway.MigrationContext;

/** Is on the other branch alone. */
public final class V5__Purge implements Migration {
  @Override
  public void migrate(MigrationContext context) {
    context.collection("t").deleteDocuments();
  }
}
