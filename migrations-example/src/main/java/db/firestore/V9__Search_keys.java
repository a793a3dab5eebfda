package db.firestore;

import io.github.emberway.Migration;
import io.github.emberway.MigrationContext;
import java.text.Normalizer;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;

/** Lets "emile" find Émile. Stripping accents takes a library, so this one is in Java. */
public final class V9__Search_keys implements Migration {
  @Override
  public void migrate(MigrationContext context) {
    context
        .collection("users")
        .withPredicate(user -> user.contains("firstName"))
        .updateWithDerivedData(
            user -> {
              String lastName = Objects.toString(user.get("lastName"), "");
              return Map.of("searchKey", plain(user.get("firstName") + " " + lastName));
            });
  }

  @Override
  public boolean reversible() {
    return true;
  }

  private static String plain(String name) {
    String decomposed = Normalizer.normalize(name.strip(), Normalizer.Form.NFKD);
    return decomposed.replaceAll("\\p{M}", "").toLowerCase(Locale.ROOT);
  }
}
