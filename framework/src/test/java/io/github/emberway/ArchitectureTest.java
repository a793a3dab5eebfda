package io.github.emberway;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Date;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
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

  private static final Path SOURCES =
      Path.of(
          System.getProperty("repository"), "framework/src/main/java", INTERNAL.replace('.', '/'));

  @Test
  void packagesUseOnlyWhatLiesBeneathThem() throws IOException {
    Map<String, List<String>> allowed = new HashMap<>();
    for (String name : SOURCES.toFile().list()) {
      String info = Files.readString(SOURCES.resolve(name).resolve("package-info.java"));
      Matcher uses = Pattern.compile("May use:([^.]*)").matcher(info);
      assertThat(uses.find()).as(name + " says what it may use").isTrue();
      allowed.put(name, List.of((name + uses.group(1)).split("\\W+")));
    }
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
  void noPackageGrowsPastItsJob() {
    assertThat(SOURCES.toFile().listFiles())
        .allSatisfy(folder -> assertThat(folder.list()).hasSizeLessThanOrEqualTo(22));
  }

  @Test
  void nothingThatEmberwayCallsCallsItBack() {
    noClasses()
        .that()
        .resideInAPackage(INTERNAL + "*")
        .and()
        .resideOutsideOfPackage(INTERNAL + "frontend")
        .should()
        .dependOnClassesThat()
        .belongToAnyOf(Emberway.class, EmberwayBuilder.class)
        .check(CORE);
  }

  @Test
  void internalPackagesHaveNoCycles() {
    slices().matching(INTERNAL + "(*)..").should().beFreeOfCycles().check(CORE);
  }

  @ParameterizedTest
  @CsvSource({
    "org.yaml.., yaml",
    "dev.cel.., expression celruntime",
    "de.siegmar.., datafile",
    "io.github.classgraph.., discovery",
    "org.h2.., storage"
  })
  void eachLibraryStaysInItsOwnPackages(String library, String owners) {
    noClasses()
        .that()
        .resideOutsideOfPackages(
            Stream.of(owners.split(" ")).map(INTERNAL::concat).toArray(String[]::new))
        .should()
        .dependOnClassesThat()
        .resideInAPackage(library)
        .check(CORE);
  }

  /** That is why a machine whose clock is wrong can do no harm. */
  @Test
  void onlyTheSandboxsStoreReadsTheWallClock() {
    noClasses()
        .that()
        .resideOutsideOfPackage(INTERNAL + "storage")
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
