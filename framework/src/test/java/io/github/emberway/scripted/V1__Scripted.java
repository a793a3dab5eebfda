package io.github.emberway.scripted;

import io.github.emberway.EmberwayBuilder;
import io.github.emberway.Migration;
import io.github.emberway.MigrationContext;
import io.github.emberway.testing.Project;

/** A Java migration that does whatever the running test gives it. */
public final class V1__Scripted implements Migration {
  private final Migration body;

  private V1__Scripted(Migration body) {
    this.body = body;
  }

  public static Migration of(Migration migration) {
    return new V1__Scripted(migration);
  }

  /** Settings that find this migration, and nothing else. */
  public static EmberwayBuilder doing(Project project, Migration migration) {
    return project.withDefaultSizes().migrations(new V1__Scripted(migration));
  }

  /** The same, for a migration that keeps a journal. */
  public static EmberwayBuilder reversibly(Project project, Migration migration) {
    return doing(
        project,
        new Migration() {
          @Override
          public void migrate(MigrationContext context) throws Exception {
            migration.migrate(context);
          }

          @Override
          public boolean reversible() {
            return true;
          }
        });
  }

  @Override
  public void migrate(MigrationContext context) throws Exception {
    body.migrate(context);
  }

  @Override
  public boolean reversible() {
    return body.reversible();
  }

  @Override
  public String checksum() {
    return body.checksum();
  }
}
