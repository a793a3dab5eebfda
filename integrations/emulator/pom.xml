<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.github.emberway</groupId>
    <artifactId>emberway-parent</artifactId>
    <version>0.2.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <!-- Apart from the test kit, because the core's own tests need it before the kit is built. -->
  <artifactId>emberway-junit-emulator</artifactId>
  <name>Emberway emulator starter</name>
  <description>Finds and starts Google's Firestore emulator for tests.</description>

  <properties>
    <module.name>io.github.emberway.junit.emulator</module.name>
  </properties>

  <dependencies>
    <dependency>
      <!-- Whoever starts an emulator has the Firestore SDK, which brings this. -->
      <groupId>com.google.guava</groupId>
      <artifactId>guava</artifactId>
      <scope>provided</scope>
    </dependency>
  </dependencies>
</project>
