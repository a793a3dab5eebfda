package db.firestore;

import io.github.emberway.Migration;
import io.github.emberway.MigrationContext;
import java.sql.Connection;
import java.sql.ResultSet;
import java.util.Map;
import java.util.Properties;

/** Uses the application's H2, whose MVStore is older than Emberway's. */
public final class R__Sql implements Migration {
  @Override
  public void migrate(MigrationContext context) throws Exception {
    try (Connection h2 = new org.h2.Driver().connect("jdbc:h2:mem:", new Properties());
        ResultSet version = h2.createStatement().executeQuery("select h2version()")) {
      version.next();
      context.collection("users").update(Map.of("h2", version.getString(1)));
    }
  }

  @Override
  public boolean reversible() {
    return true;
  }

  @Override
  public String checksum() {
    return "1";
  }
}
