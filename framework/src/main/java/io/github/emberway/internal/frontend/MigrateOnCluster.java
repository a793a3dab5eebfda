package io.github.emberway.internal.frontend;

import io.github.emberway.MigrateResult;
import io.github.emberway.internal.cluster.Cluster;
import io.github.emberway.internal.command.Migrate;
import java.util.Map;

/** {@code migrate}, for a front end that brings other machines. */
public final class MigrateOnCluster {
  private MigrateOnCluster() {}

  public static MigrateResult run(Map<String, String> settings, Cluster cluster) {
    return new Migrate(SettingsText.complete(settings)).runOn(cluster);
  }
}
