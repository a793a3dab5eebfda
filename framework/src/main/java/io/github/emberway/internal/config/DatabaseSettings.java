package io.github.emberway.internal.config;

import com.google.common.collect.Sets;
import io.github.emberway.internal.settings.Setting;
import java.util.Set;

/** The keys of the settings that together name a database, and so come from one place or none. */
public final class DatabaseSettings {
  /** Each of these says where the data is. */
  static final Set<String> PLACES =
      Set.of(
          Setting.PROJECT_ID.key(),
          Setting.EMULATOR_HOST.key(),
          Setting.EMBEDDED.key(),
          Setting.FROM_EXPORT.key());

  /** Credentials are not among them, since they choose no database. */
  public static final Set<String> CHOOSING = Sets.union(PLACES, Set.of(Setting.DATABASE_ID.key()));

  public static final Set<String> ALL = Sets.union(CHOOSING, Set.of(Setting.CREDENTIALS.key()));

  private DatabaseSettings() {}
}
