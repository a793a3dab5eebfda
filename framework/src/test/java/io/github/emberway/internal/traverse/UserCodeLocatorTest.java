package io.github.emberway.internal.traverse;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.emberway.Migration;
import io.github.emberway.MigrationContext;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;

class UserCodeLocatorTest {
  @Test
  void aMigrationIsSeenOnTheStack() throws Exception {
    AtomicBoolean seen = new AtomicBoolean();
    new V1__Probe(seen).migrate(null);

    assertThat(seen).isTrue();
    assertThat(UserCodeLocator.includeAMigration()).isFalse();
  }

  private record V1__Probe(AtomicBoolean seen) implements Migration {
    @Override
    public void migrate(MigrationContext context) {
      seen.set(UserCodeLocator.includeAMigration());
    }
  }
}
