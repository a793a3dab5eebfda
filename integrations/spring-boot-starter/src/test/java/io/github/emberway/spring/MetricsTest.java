package io.github.emberway.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.github.emberway.Emberway;
import io.github.emberway.testing.FaultProxy;
import io.github.emberway.testing.Project;
import io.github.emberway.testing.TestDatabase;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.MeterBinder;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.FilteredClassLoader;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;

class MetricsTest {
  @RegisterExtension
  final Project project =
      new Project()
          .write("V1__add_one.yaml", Project.ADD_ONE.replace("derive", "onError: skip, derive"));

  private final TestDatabase db = project.db();
  private final FaultProxy proxy = db.proxy();
  private final MeterRegistry registry = new SimpleMeterRegistry();
  private final ApplicationContextRunner app =
      new ApplicationContextRunner()
          .withConfiguration(AutoConfigurations.of(EmberwayAutoConfiguration.class))
          .withPropertyValues(
              "emberway.locations=filesystem:" + project.folder(),
              "emberway.project-id=" + db.projectId(),
              "emberway.emulator-host=" + proxy.host());

  @Test
  void theMetersFollowABackgroundRunThatTheBeanSteers() {
    db.loadCounters(300);
    db.put("items/z", Map.of());
    AtomicBoolean first = new AtomicBoolean(true);
    proxy.onBatch(
        (request, forward) -> {
          if (first.getAndSet(false)) {
            db.put(TestDatabase.counter(0), Map.of("n", 0, "touched", true));
          }
          return forward.get();
        });

    app.withPropertyValues("emberway.mode=background", "emberway.max-writes-per-second=4")
        .run(
            context -> {
              context.getBean(MeterBinder.class).bindTo(registry);
              Emberway emberway = context.getBean(Emberway.class);
              await().until(() -> allowed() == 4);
              assertThat(states()).containsExactly("running");

              emberway.pause();
              assertThat(states()).containsExactly("paused");
              assertThat(allowed()).isZero();

              emberway.throttle(1_000);
              emberway.resume();
              await().until(() -> states().equals(List.of("idle")));
              assertThat(
                      Stream.of(
                              "documents.read",
                              "documents.written",
                              "documents.skipped",
                              "conflicts")
                          .map(name -> registry.get("emberway." + name).functionCounter().count()))
                  .containsExactly(301.0, 300.0, 1.0, 1.0);
            });
  }

  @Test
  void anApplicationWithoutMicrometerStarts() {
    app.withClassLoader(new FilteredClassLoader("io.micrometer"))
        .run(context -> assertThat(context).hasNotFailed().doesNotHaveBean("emberwayMeterBinder"));
  }

  private double allowed() {
    return registry.get("emberway.rate.allowed").gauge().value();
  }

  private List<String> states() {
    return registry.get("emberway.state").gauges().stream()
        .filter(gauge -> gauge.value() == 1)
        .map(gauge -> gauge.getId().getTag("state"))
        .toList();
  }
}
