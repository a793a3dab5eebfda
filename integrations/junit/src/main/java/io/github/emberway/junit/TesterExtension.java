package io.github.emberway.junit;

import com.google.cloud.firestore.Firestore;
import com.google.cloud.firestore.FirestoreOptions;
import io.github.emberway.EmbeddedDatabase;
import io.github.emberway.junit.emulator.GoogleEmulator;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolutionException;
import org.junit.jupiter.api.extension.ParameterResolver;

/** Opens a test's database when it is first asked for, and closes it after the test. */
final class TesterExtension implements ParameterResolver, AfterEachCallback {
  private static final ExtensionContext.Namespace NAMESPACE =
      ExtensionContext.Namespace.create(TesterExtension.class);

  @Override
  public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
    return parameter.getParameter().getType() == MigrationTester.class;
  }

  @Override
  public Object resolveParameter(ParameterContext parameter, ExtensionContext context) {
    if (context.getTestMethod().isEmpty()) {
      throw new ParameterResolutionException(
          "Each test has its own database, so take the MigrationTester as a parameter of the test"
              + " or of a @BeforeEach method.");
    }
    return context
        .getStore(NAMESPACE)
        .getOrComputeIfAbsent(MigrationTester.class, key -> open(context));
  }

  @Override
  public void afterEach(ExtensionContext context) {
    Optional.ofNullable(
            context.getStore(NAMESPACE).remove(MigrationTester.class, MigrationTester.class))
        .ifPresent(MigrationTester::close);
  }

  private static MigrationTester open(ExtensionContext context) {
    EmberwayTest options =
        Stream.iterate(
                Optional.of(context), Optional::isPresent, level -> level.orElseThrow().getParent())
            .flatMap(
                level ->
                    level
                        .flatMap(ExtensionContext::getTestClass)
                        .map(type -> type.getAnnotation(EmberwayTest.class))
                        .stream())
            .findFirst()
            .orElseThrow();
    List<String> locations = List.of(options.locations());
    if (options.checkIndexes() && options.emulator()) {
      throw new ParameterResolutionException(
          "Google's emulator checks no indexes. Remove emulator or checkIndexes.");
    }
    if (!options.emulator()) {
      EmbeddedDatabase database = EmbeddedDatabase.inMemory();
      if (options.checkIndexes()) {
        database.checkIndexes();
      }
      return new MigrationTester(database.firestore(), locations, database::close);
    }
    Firestore client =
        FirestoreOptions.newBuilder()
            .setProjectId("demo-" + UUID.randomUUID().toString().substring(0, 18))
            .setEmulatorHost(emulatorHost(context))
            .setCredentials(new FirestoreOptions.EmulatorCredentials())
            .build()
            .getService();
    return new MigrationTester(client, locations, client::shutdownNow);
  }

  private static String emulatorHost(ExtensionContext context) {
    return Optional.ofNullable(System.getenv("FIRESTORE_EMULATOR_HOST"))
        .filter(host -> !host.isBlank())
        .orElseGet(
            () ->
                context
                    .getRoot()
                    .getStore(NAMESPACE)
                    .getOrComputeIfAbsent(
                        GoogleEmulator.class,
                        key ->
                            GoogleEmulator.start(
                                GoogleEmulator.find()
                                    .orElseThrow(
                                        () ->
                                            new ParameterResolutionException(
                                                "This test asks for Google's emulator, and none was"
                                                    + " found. Set FIRESTORE_EMULATOR_HOST, or run"
                                                    + " `gcloud components install"
                                                    + " cloud-firestore-emulator`."))),
                        GoogleEmulator.class)
                    .host());
  }
}
