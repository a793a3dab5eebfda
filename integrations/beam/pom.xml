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

  <artifactId>emberway-beam</artifactId>
  <name>Emberway on Apache Beam</name>
  <description>Runs Emberway's migrations across many machines.</description>

  <properties>
    <module.name>io.github.emberway.beam</module.name>
    <beam.version>2.76.0</beam.version>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.github.emberway</groupId>
      <artifactId>emberway-core</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.beam</groupId>
      <artifactId>beam-sdks-java-core</artifactId>
      <version>${beam.version}</version>
    </dependency>

    <dependency>
      <groupId>org.apache.beam</groupId>
      <artifactId>beam-runners-direct-java</artifactId>
      <version>${beam.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.github.emberway</groupId>
      <artifactId>emberway-core</artifactId>
      <type>test-jar</type>
    </dependency>
  </dependencies>
</project>
