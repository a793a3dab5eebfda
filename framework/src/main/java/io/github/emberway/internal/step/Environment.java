package io.github.emberway.internal.step;

import io.github.emberway.internal.value.Names;
import java.time.Instant;
import java.util.Map;

/**
 * What is the same for every document of a migration.
 *
 * @param root what the names of the database's documents start with
 * @param history the path of the history collection
 */
public record Environment(String root, String history, Map<String, String> params, Instant now) {

  public String name(String path) {
    return root + "/" + path;
  }

  public boolean isHistory(String path) {
    return path.equals(history) || Names.isUnder(path, history);
  }
}
