package io.github.emberway.matrix;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.firestore.v1.Document;
import com.tngtech.archunit.core.domain.AccessTarget;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import io.github.emberway.matrix.SampleProject.Place;
import io.github.emberway.testing.TestDatabase;
import java.io.IOException;
import java.lang.reflect.Executable;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** What happens at the oldest supported SDK, and below it. */
class OldSdkIT {
  private static final String SENTENCE =
      "Emberway needs google-cloud-firestore 3.13.0 or newer, which comes with firebase-admin"
          + " 9.2.0, and this classpath has 3.7.0.";

  @RegisterExtension final TestDatabase db = new TestDatabase();

  @Test
  void anOlderOneIsRefusedInOneSentence() throws IOException {
    SampleProject project = new SampleProject(Sample.TOO_OLD, Place.FIRST).write();
    db.put("users/a", Map.of("name", "Ann Lee", "visits", 1));
    Map<String, Document> before = db.everything();

    for (Run run :
        List.of(project.maven("dependency:build-classpath", "test"), project.start(db))) {
      assertThat(run.exitCode()).isNotZero();
      assertThat(run.output()).contains(SENTENCE).doesNotContain("NoClassDefFoundError", "NoSuch");
    }
    assertThat(db.everything()).isEqualTo(before);

    // These two have an SDK of their own to fall back on.
    assertThat(project.migrateWithMaven(db).succeeded()).contains(SENTENCE);
    assertThat(db.data("users/a")).containsEntry("key", "ann");
    assertThat(project.migrateWithCommandLine(db).succeeded()).contains(SENTENCE);
  }

  @Test
  void librariesThatDoNotFitTheSdkAreNamedAsTheCause() throws IOException {
    Sample storage =
        new Sample(
            "old-storage",
            "",
            Sample.OLDEST.parts(),
            List.of(),
            List.of(
                "com.google.cloud:google-cloud-storage:2.14.0",
                "org.junit.jupiter:junit-jupiter:5.14.5:test"));
    SampleProject project = new SampleProject(storage, Place.FIRST).write();
    String cause = "does not fit the other Google libraries";

    assertThat(project.maven("test").output()).contains(cause);
    db.put("users/a", Map.of("name", "Ann Lee", "visits", 1));
    assertThat(project.migrateWithMaven(db).output()).contains(cause, "BUILD SUCCESS");
    assertThat(db.data("users/a")).containsEntry("key", "ann");
  }

  /** The samples run only some of our code, so this looks at all of it. */
  @Test
  void weUseNothingNewerExceptBehindACheck() throws IOException {
    SampleProject project = new SampleProject(Sample.OLDEST, Place.LAST).write();
    project.maven("dependency:build-classpath").succeeded();
    List<URL> urls = new ArrayList<>();
    Set<String> missing = new TreeSet<>();
    for (Path jar : project.jars()) {
      urls.add(jar.toUri().toURL());
    }
    try (URLClassLoader oldest =
        new URLClassLoader(urls.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())) {
      new ClassFileImporter()
              .withImportOption(
                  location -> location.contains("/emberway-") && !location.contains("/bundled/"))
              .importUrls(
                  urls.stream().filter(url -> url.getPath().contains("/emberway-")).toList())
              .stream()
              .flatMap(type -> type.getAccessesFromSelf().stream())
              .filter(
                  access ->
                      access
                              .getTargetOwner()
                              .getName()
                              .matches("(com\\.google|io\\.grpc|org\\.slf4j|org\\.junit)\\..*")
                          && !has(oldest, access.getTarget()))
              .forEach(
                  access ->
                      missing.add(
                          access.getOriginOwner().getSimpleName() + " uses " + access.getName()));
    }

    assertThat(missing)
        .containsExactly(
            "Aggregations uses getAvg",
            "Aggregations uses getField",
            "Aggregations uses getSum",
            "Aggregations uses hasAvg",
            "Aggregations uses hasSum",
            "CallContexts uses setLogicalTimeout",
            "CallContexts uses withTimeoutDuration",
            "Sender uses setOnReadyThreshold");
  }

  private static boolean has(ClassLoader loader, AccessTarget target) {
    try {
      Class<?> owner = Class.forName(target.getOwner().getName(), false, loader);
      if (!(target instanceof AccessTarget.CodeUnitAccessTarget call)) {
        return Stream.of(owner.getFields())
            .anyMatch(field -> field.getName().equals(target.getName()));
      }
      List<String> parameters =
          call.getRawParameterTypes().stream().map(JavaClass::getName).toList();
      Stream<? extends Executable> candidates =
          call.getName().equals("<init>")
              ? Stream.of(owner.getDeclaredConstructors())
              : Stream.concat(Stream.of(owner.getMethods()), Stream.of(Object.class.getMethods()))
                  .filter(
                      method ->
                          method.getName().equals(call.getName())
                              && method
                                  .getReturnType()
                                  .getName()
                                  .equals(call.getRawReturnType().getName()));
      return candidates.anyMatch(
          one ->
              Stream.of(one.getParameterTypes()).map(Class::getName).toList().equals(parameters));
    } catch (ClassNotFoundException e) {
      return false;
    }
  }
}
