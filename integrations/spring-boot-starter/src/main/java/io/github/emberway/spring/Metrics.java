package io.github.emberway.spring;

import io.github.emberway.internal.frontend.RunMeter;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.binder.MeterBinder;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/**
 * Holds the figures of the application's own runs, and publishes them where Micrometer is present.
 */
final class Metrics {
  /** No bean itself, so that an application which asks for its one listener still gets that. */
  private final RunMeter meter = new RunMeter();

  RunMeter meter() {
    return meter;
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(name = "io.micrometer.core.instrument.binder.MeterBinder")
  static class Micrometer {
    @Bean
    MeterBinder emberwayMeterBinder(Metrics metrics) {
      RunMeter meter = metrics.meter();
      return registry -> {
        Map.<String, ToDoubleFunction<RunMeter>>of(
                "emberway.documents.read", RunMeter::read,
                "emberway.documents.written", RunMeter::written,
                "emberway.documents.skipped", RunMeter::skipped,
                "emberway.conflicts", RunMeter::conflicts)
            .forEach(
                (name, count) -> FunctionCounter.builder(name, meter, count).register(registry));
        Gauge.builder("emberway.rate.allowed", meter, RunMeter::allowedWritesPerSecond)
            .description("The most writes a second, by the cap and the ramp")
            .register(registry);
        for (String state : RunMeter.states()) {
          Gauge.builder("emberway.state", meter, one -> one.state().equals(state) ? 1 : 0)
              .description("1 for the state that the runner is in")
              .tag("state", state)
              .register(registry);
        }
      };
    }
  }
}
