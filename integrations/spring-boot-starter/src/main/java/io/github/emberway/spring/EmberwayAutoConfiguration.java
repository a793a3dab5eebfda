package io.github.emberway.spring;

import com.google.cloud.firestore.Firestore;
import io.github.emberway.Emberway;
import io.github.emberway.EmberwayBuilder;
import io.github.emberway.Migration;
import io.github.emberway.MigrationListener;
import java.util.Optional;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.Lazy;

/**
 * Provides an {@link Emberway} bean, and runs it while the context starts, which is before a web
 * server takes traffic. It uses the application's {@link Firestore} bean if there is one, and takes
 * in all beans that are a {@link Migration} or a {@link MigrationListener}.
 */
@AutoConfiguration
@Import({
  Actuator.Boot3Health.class,
  Actuator.Boot4Health.class,
  Actuator.Endpoints.class,
  Metrics.Micrometer.class
})
public final class EmberwayAutoConfiguration {
  EmberwayAutoConfiguration() {}

  @Bean
  Metrics emberwayMetrics() {
    return new Metrics();
  }

  @Bean
  @Lazy
  @ConditionalOnMissingBean
  Emberway emberway(ApplicationContext context, Metrics metrics) {
    EmberwayBuilder builder =
        Emberway.configure()
            .settings(SpringSettings.read(context.getEnvironment()))
            .migrations(context.getBeanProvider(Migration.class).stream().toArray(Migration[]::new))
            .listeners(
                context
                    .getBeanProvider(MigrationListener.class)
                    .orderedStream()
                    .toArray(MigrationListener[]::new))
            .listeners(metrics.meter());
    Optional.ofNullable(context.getClassLoader()).ifPresent(builder::classLoader);
    context.getBeanProvider(Firestore.class).ifAvailable(builder::firestore);
    return builder.load();
  }

  /** Never lazy, even if the application makes all beans so. */
  @Bean(Startup.BEAN_NAME)
  @Lazy(false)
  Startup emberwayStartup(ApplicationContext context, ObjectProvider<Emberway> emberway) {
    Mode mode = SpringSettings.mode(context.getEnvironment());
    // Asking here, and not later, has it created first and destroyed last, with its client.
    return new Startup(mode, mode == Mode.OFF ? null : emberway.getObject());
  }
}
