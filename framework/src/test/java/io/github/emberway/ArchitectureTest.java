package io.github.emberway;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Date;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArchitectureTest {
  private static final String INTERNAL = "io.github.emberway.internal.";
  private static final JavaClasses CORE =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("io.github.emberway");

  /** Each internal package, and the others that it may use. */
  private static final String ARROWS =
      """
      text:
      value: text
      wire: text value
      sandbox: text value wire
      step: text value
      expression: text value
      operation: text value step expression
      spec: text value step expression operation
      version: text
      discovery: text value version
      journal: text value wire step
      engine: text value wire step journal
      plan: text value step
      warning: text value wire step engine
      history: text value wire step engine version
      settings: text value version
      report: text wire plan
      walk: text value wire step operation engine history settings
      command: text value wire sandbox step expression spec version discovery engine history settings journal plan report walk warning
      frontend: wire settings report command
      """;

  @Test
  void packagesUseOnlyWhatLiesBeneathThem() {
    Map<String, List<String>> allowed = new HashMap<>();
    ARROWS
        .lines()
        .map(line -> List.of(line.split(":? |:")))
        .forEach(words -> allowed.put(words.get(0), words));
    Set<String> wrong = new TreeSet<>();
    for (JavaClass origin : CORE.that(resideInAPackage(INTERNAL + "*"))) {
      origin.getDirectDependenciesFromSelf().stream()
          .map(dependency -> dependency.getTargetClass().getPackageName())
          .filter(target -> target.startsWith(INTERNAL))
          .filter(
              target ->
                  !allowed
                      .getOrDefault(origin.getPackageName().substring(INTERNAL.length()), List.of())
                      .contains(target.substring(INTERNAL.length())))
          .forEach(target -> wrong.add(origin.getName() + " uses " + target));
    }
    assertThat(wrong).isEmpty();
  }

  @Test
  void internalPackagesHaveNoCycles() {
    slices().matching(INTERNAL + "(*)..").should().beFreeOfCycles().check(CORE);
  }

  @ParameterizedTest
  @CsvSource({
    "org.yaml.., spec",
    "dev.cel.., expression",
    "io.github.classgraph.., discovery",
    "org.h2.., sandbox"
  })
  void eachLibraryStaysInOnePackage(String library, String owner) {
    noClasses()
        .that()
        .resideOutsideOfPackage(INTERNAL + owner)
        .should()
        .dependOnClassesThat()
        .resideInAPackage(library)
        .check(CORE);
  }

  /** That is why a machine whose clock is wrong can do no harm. */
  @Test
  void onlyTheSandboxReadsTheWallClock() {
    noClasses()
        .that()
        .resideOutsideOfPackage(INTERNAL + "sandbox")
        .should()
        .callMethod(Instant.class, "now")
        .orShould()
        .callMethod(System.class, "currentTimeMillis")
        .orShould()
        .dependOnClassesThat()
        .belongToAnyOf(Clock.class, Date.class)
        .check(CORE);
  }

  @Test
  void publicSignaturesNameNothingInternal() {
    List<String> signatures = new ArrayList<>();
    for (JavaClass api : CORE) {
      Class<?> type = api.reflect();
      if (!type.getName().startsWith(INTERNAL) && Modifier.isPublic(type.getModifiers())) {
        Stream.of(type.getMethods(), type.getConstructors())
            .flatMap(Stream::of)
            .map(Executable::toGenericString)
            .forEach(signatures::add);
        Stream.of(type.getFields()).map(Field::toGenericString).forEach(signatures::add);
        signatures.add(
            type
                + " extends "
                + type.getGenericSuperclass()
                + List.of(type.getGenericInterfaces()));
      }
    }
    assertThat(signatures).isNotEmpty().noneMatch(signature -> signature.contains(INTERNAL));
  }
}
