package io.github.emberway.matrix;

import java.util.List;

/**
 * An application as it is before it adds Emberway.
 *
 * @param sdk the version of the Firestore SDK that it must end up with
 * @param parts the folders and plugins under src/projects that it is made of
 * @param boms what it imports, as group:artifact:version
 * @param dependencies the same, where a BOM may give the version
 */
record Sample(
    String name, String sdk, List<String> parts, List<String> boms, List<String> dependencies) {
  private static final List<String> PLAIN = List.of("common", "java", "plain");
  private static final String OUR_SDK = "3.37.0";
  private static final String JUNIT = "org.junit.jupiter:junit-jupiter:5.14.5:test";

  static final Sample OLDEST =
      firebase("9.2.0", "3.13.0", "org.junit.jupiter:junit-jupiter:5.9.3:test");
  static final Sample TOO_OLD = firebase("9.1.1", "3.7.0", JUNIT);

  private static final List<Sample> ALL =
      List.of(
          OLDEST,
          firebase("9.3.0", "3.21.1", JUNIT),
          firebase("9.7.0", "3.32.2", JUNIT),
          firebase("9.11.0", "3.47.0", "org.junit.jupiter:junit-jupiter:6.0.1:test"),
          new Sample(
              "bom-26.88.1",
              "3.47.0",
              PLAIN,
              List.of("com.google.cloud:libraries-bom:26.88.1"),
              List.of("com.google.cloud:google-cloud-firestore", JUNIT)),
          spring("6.1.1", "3.30.11"),
          spring("7.4.4", "3.36.0"),
          new Sample(
              "h2",
              OUR_SDK,
              List.of("common", "java", "plain", "h2"),
              List.of(),
              List.of("com.h2database:h2:2.1.214", "org.yaml:snakeyaml:1.33", JUNIT)),
          new Sample(
              "kotlin",
              OUR_SDK,
              List.of("common", "kotlin", "plain"),
              List.of(),
              List.of("org.jetbrains.kotlin:kotlin-stdlib:2.4.21", JUNIT)),
          new Sample(
              "beam",
              OUR_SDK,
              List.of("common", "java", "beam"),
              List.of(),
              List.of(
                  "org.apache.beam:beam-runners-direct-java:2.76.0",
                  "org.slf4j:slf4j-simple:2.0.17",
                  JUNIT)));

  /** All, or those whose names match the regular expression in the property {@code samples}. */
  static List<Sample> chosen() {
    return ALL.stream()
        .filter(sample -> sample.name().matches(System.getProperty("samples", ".*")))
        .toList();
  }

  boolean isBoot() {
    return parts.contains("boot");
  }

  /** The artifact of ours that it adds, beside the test kit. */
  String artifact() {
    return isBoot()
        ? "emberway-spring-boot-starter"
        : parts.contains("beam") ? "emberway-beam" : "emberway-core";
  }

  private static Sample firebase(String version, String sdk, String junit) {
    return new Sample(
        "firebase-" + version,
        sdk,
        PLAIN,
        List.of(),
        List.of("com.google.firebase:firebase-admin:" + version, junit));
  }

  private static Sample spring(String version, String sdk) {
    return new Sample(
        "spring-gcp-" + version,
        sdk,
        List.of("common", "java", "boot"),
        List.of(
            "org.springframework.boot:spring-boot-dependencies:3.5.16",
            "com.google.cloud:spring-cloud-gcp-dependencies:" + version),
        List.of(
            "com.google.cloud:spring-cloud-gcp-starter-data-firestore",
            "org.springframework.boot:spring-boot-starter",
            "org.junit.jupiter:junit-jupiter::test"));
  }
}
