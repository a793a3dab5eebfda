<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.github.emberway</groupId>
    <artifactId>emberway-parent</artifactId>
    <version>0.2.0</version>
  </parent>

  <artifactId>emberway-benchmarks</artifactId>
  <name>Emberway benchmarks</name>
  <description>Measures Emberway and its rivals. Start it with benchmarks/run.</description>

  <properties>
    <module.name>io.github.emberway.benchmarks</module.name>
    <maven.javadoc.skip>true</maven.javadoc.skip>
    <maven.install.skip>true</maven.install.skip>
    <maven.deploy.skip>true</maven.deploy.skip>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.github.emberway</groupId>
      <artifactId>emberway-core</artifactId>
    </dependency>
    <dependency>
      <!-- Writes the export that is loaded. -->
      <groupId>io.github.emberway</groupId>
      <artifactId>emberway-core</artifactId>
      <type>test-jar</type>
      <scope>compile</scope>
    </dependency>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-csv</artifactId>
      <version>1.14.1</version>
    </dependency>
    <dependency>
      <!-- Named in the class files of commons-csv. -->
      <groupId>com.github.spotbugs</groupId>
      <artifactId>spotbugs-annotations</artifactId>
      <version>4.8.6</version>
      <scope>provided</scope>
    </dependency>
  </dependencies>
</project>
