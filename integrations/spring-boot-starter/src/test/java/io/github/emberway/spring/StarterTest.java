package io.github.emberway.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.google.cloud.firestore.Firestore;
import com.google.gson.JsonElement;
import com.google.gson.JsonParser;
import io.github.emberway.Emberway;
import io.github.emberway.Migration;
import io.github.emberway.MigrationContext;
import io.github.emberway.MigrationInfo;
import io.github.emberway.MigrationListener;
import io.github.emberway.testing.Project;
import io.github.emberway.testing.TestDatabase;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.springframework.boot.actuate.health.HealthIndicator;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.annotation.Bean;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.env.SystemEnvironmentPropertySource;

class StarterTest {
  @RegisterExtension
  final Project project = new Project().write("V1__add_one.yaml", Project.ADD_ONE);

  private final TestDatabase db = project.db();
  private final ApplicationContextRunner bare =
      new ApplicationContextRunner()
          .withConfiguration(AutoConfigurations.of(EmberwayAutoConfiguration.class));
  private final ApplicationContextRunner app =
      bare.withPropertyValues("emberway.locations[0]=filesystem:" + project.folder());
  private final ApplicationContextRunner connected =
      app.withPropertyValues(
          "emberway.projectId=" + db.projectId(), "emberway.emulator-host=" + db.host());

  /** Needs an argument, so only a bean will do. */
  record V2__Greet(String greeting) implements Migration {
    @Override
    public void migrate(MigrationContext context) {
      context.collection("items").update(Map.of("note", greeting + context.params()));
    }
  }

  static class Beans {
    @Bean
    @DependsOnMigrations
    List<Object> cache(Firestore firestore) {
      return List.of(TestDatabase.get(firestore.document("items/a").get()).getData());
    }
  }

  @Test
  void usesTheApplicationsClientAndBeansAndRunsBeforeThoseThatDependOnIt() {
    project.given("{items/a: {n: 1}}");

    app.withUserConfiguration(Beans.class)
        .withBean(Firestore.class, () -> db.connect(db.host(), "(default)"))
        .withBean(V2__Greet.class, () -> new V2__Greet("hi"))
        .withPropertyValues("emberway.params.tenantId=acme")
        .withInitializer(
            context ->
                context
                    .getEnvironment()
                    .getPropertySources()
                    .addLast(
                        new SystemEnvironmentPropertySource(
                            "systemEnvironment",
                            Map.of("EMBERWAY_PARAMS", "a=1", "EMBERWAY_SERVICE_HOST", "x"))))
        .run(
            context -> {
              assertThat(context.getBean("cache"))
                  .isEqualTo(List.of(Map.of("n", 2L, "note", "hi{tenantId=acme}")));
              assertThat(context.getBean(Emberway.class).isApplied("2")).isTrue();
            });
  }

  @Test
  void validateRefusesToStartWhileSomethingIsPendingAndOffDoesNothing() {
    connected
        .withPropertyValues("emberway.mode=validate")
        .run(
            context ->
                assertThat(context)
                    .getFailure()
                    .hasRootCauseMessage(
                        "emberway.mode is validate, and these have yet to run: V1__add_one.yaml."
                            + " Run migrate, and start the application again."));
    bare.withPropertyValues("emberway.mode=false")
        .run(context -> assertThat(context).hasNotFailed());
    assertThat(db.everything()).isEmpty();

    connected.run(context -> assertThat(context).hasNotFailed());
    connected
        .withPropertyValues("emberway.mode=validate")
        .run(context -> assertThat(context).hasNotFailed());
  }

  @Test
  void aBackgroundRunStopsWithTheContextBeforeItsClientAndTheNextStartResumes() {
    db.loadCounters(300);

    app.withBean(Firestore.class, () -> db.connect(db.host(), "(default)"))
        .withPropertyValues("emberway.mode=background", "emberway.max-writes-per-second=5")
        .run(
            context -> {
              HealthIndicator health = context.getBean(HealthIndicator.class);
              await().until(() -> (long) health.health().getDetails().get("documentsWritten") > 0);
              assertThat(health.health().getDetails())
                  .containsEntry("state", "running")
                  .containsEntry("migration", "V1__add_one.yaml");
            });

    assertThat(db.data("_migrations/V1")).containsEntry("state", "INTERRUPTED");
    connected
        .withPropertyValues("emberway.lock-wait=0s")
        .run(context -> assertThat(context).hasNotFailed());
    db.assertEachGrewByOne(300);
  }

  @Test
  void aFailedBackgroundRunIsDown() {
    project.given("{items/a: {}}");

    connected
        .withPropertyValues("emberway.mode=background")
        .run(
            context ->
                await()
                    .untilAsserted(
                        () ->
                            assertThat(context.getBean(HealthIndicator.class).health().toString())
                                .contains("DOWN", "DOCUMENT_FAILED")));
  }

  @Test
  void mistakesInTheConfigurationAreRefused() {
    connected
        .withPropertyValues("emberway.databse-id=x")
        .run(
            context ->
                assertThat(context)
                    .getFailure()
                    .hasMessageContaining("Did you mean emberway.database-id?"));
    connected
        .withInitializer(
            context ->
                context
                    .getEnvironment()
                    .getPropertySources()
                    .addFirst(new MapPropertySource("yaml", Map.of("emberway.target", 1.10))))
        .run(
            context ->
                assertThat(context).getFailure().hasMessageContaining("Put the version in quotes"));
  }

  @Test
  void fortyInstancesStartAtOnceAndItIsAppliedOnce() {
    db.loadCounters(500);
    CyclicBarrier together = new CyclicBarrier(40);
    AtomicInteger applied = new AtomicInteger();
    MigrationListener listener =
        new MigrationListener() {
          @Override
          public void beforeRun(List<MigrationInfo> pending) {
            assertThat(pending).hasSize(1);
            org.junit.jupiter.api.Assertions.assertDoesNotThrow(() -> together.await());
          }

          @Override
          public void afterMigration(MigrationInfo migration) {
            applied.incrementAndGet();
          }
        };

    Stream.generate(
            () ->
                CompletableFuture.runAsync(
                    () ->
                        connected
                            .withBean(MigrationListener.class, () -> listener)
                            .run(context -> assertThat(context).hasNotFailed()),
                    task -> new Thread(task).start()))
        .limit(40)
        .toList()
        .forEach(CompletableFuture::join);

    assertThat(applied).hasValue(1);
    db.assertEachGrewByOne(500);
  }

  @Test
  void theMetadataHasEverySettingWithTheCoresDefault() throws IOException {
    Map<String, String> defaults = new HashMap<>();
    JsonParser.parseString(
            Files.readString(
                Path.of("src/main/resources/META-INF/spring-configuration-metadata.json")))
        .getAsJsonObject()
        .getAsJsonArray("properties")
        .asList()
        .stream()
        .map(JsonElement::getAsJsonObject)
        .forEach(
            property ->
                defaults.put(
                    property.get("name").getAsString(),
                    property.has("defaultValue")
                        ? property.get("defaultValue").getAsString()
                        : null));
    Map<String, String> expected =
        new HashMap<>(
            Map.of("emberway.mode", "migrate", "management.health.emberway.enabled", "true"));
    SpringSettings.SETTINGS.forEach(
        setting -> expected.put(SpringSettings.property(setting), setting.fallback()));

    assertThat(defaults).isEqualTo(expected);
  }
}
