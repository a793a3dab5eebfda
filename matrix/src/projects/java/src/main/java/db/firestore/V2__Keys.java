package db.firestore;

import com.google.cloud.firestore.Firestore;
import io.github.emberway.Migration;
import io.github.emberway.MigrationContext;
import java.util.Locale;
import java.util.Map;

/** Also notes which SDK it runs on. */
public final class V2__Keys implements Migration {
  @Override
  public void migrate(MigrationContext context) {
    String sdk = Firestore.class.getPackage().getImplementationVersion();
    context
        .collection("users")
        .updateWithDerivedData(
            user -> Map.of("key", user.getString("first").toLowerCase(Locale.ROOT), "sdk", sdk));
  }

  @Override
  public boolean reversible() {
    return true;
  }
}
