package io.github.emberway.matrix;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.nio.file.Path;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Lies in the last module, since it reads the classes that the others have compiled. */
class FrontEndsTest {
  private static final String INTERNAL = "io.github.emberway.internal.";

  @ParameterizedTest
  @CsvSource({
    "maven-plugin, frontend",
    "integrations/cli, frontend",
    "integrations/spring-boot-starter, frontend",
    "integrations/junit, frontend testkit",
    "integrations/beam, frontend cluster"
  })
  void eachUsesOnlyItsOwnWayIn(String module, String packages) {
    JavaClasses classes =
        new ClassFileImporter()
            .importPath(Path.of(System.getProperty("repository"), module, "target/classes"));

    assertThat(
            classes.stream()
                .flatMap(type -> type.getDirectDependenciesFromSelf().stream())
                .map(dependency -> dependency.getTargetClass().getPackageName())
                .filter(name -> name.startsWith(INTERNAL))
                .map(name -> name.substring(INTERNAL.length()))
                .distinct())
        .containsExactlyInAnyOrder(packages.split(" "));
  }
}
