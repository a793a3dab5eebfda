package io.github.emberway.spring;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.ToNumberPolicy;
import io.github.emberway.Emberway;
import java.util.Map;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.actuate.autoconfigure.endpoint.condition.ConditionalOnAvailableEndpoint;
import org.springframework.boot.actuate.endpoint.annotation.Endpoint;
import org.springframework.boot.actuate.endpoint.annotation.ReadOperation;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** The health indicator and the endpoint, where Actuator is present. */
final class Actuator {
  private static final String HEALTH_SWITCH = "management.health.emberway.enabled";

  private Actuator() {}

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(name = "org.springframework.boot.actuate.health.HealthIndicator")
  @ConditionalOnProperty(name = HEALTH_SWITCH, matchIfMissing = true)
  static class Boot3Health {
    @Bean
    org.springframework.boot.actuate.health.HealthIndicator emberwayHealthIndicator(
        Startup startup) {
      return () -> {
        Startup.Report report = startup.report();
        return org.springframework.boot.actuate.health.Health.status(report.up() ? "UP" : "DOWN")
            .withDetails(report.details())
            .build();
      };
    }
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(name = "org.springframework.boot.health.contributor.HealthIndicator")
  @ConditionalOnProperty(name = HEALTH_SWITCH, matchIfMissing = true)
  static class Boot4Health {
    @Bean
    HealthIndicator emberwayHealthContributor(Startup startup) {
      return () -> {
        Startup.Report report = startup.report();
        return Health.status(report.up() ? "UP" : "DOWN").withDetails(report.details()).build();
      };
    }
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(
      name =
          "org.springframework.boot.actuate.autoconfigure.endpoint.condition.ConditionalOnAvailableEndpoint")
  static class Endpoints {
    @Bean
    @ConditionalOnAvailableEndpoint
    InfoEndpoint emberwayEndpoint(ObjectProvider<Emberway> emberway) {
      return new InfoEndpoint(emberway);
    }
  }

  /** The JSON of {@code info}, at /actuator/emberway. */
  @Endpoint(id = "emberway")
  static final class InfoEndpoint {
    private static final Gson GSON =
        new GsonBuilder().setObjectToNumberStrategy(ToNumberPolicy.LONG_OR_DOUBLE).create();

    private final ObjectProvider<Emberway> emberway;

    InfoEndpoint(ObjectProvider<Emberway> emberway) {
      this.emberway = emberway;
    }

    @ReadOperation
    public Map<?, ?> info() {
      return GSON.fromJson(emberway.getObject().info().toJson(), Map.class);
    }
  }
}
