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

  <artifactId>emberway-junit</artifactId>
  <name>Emberway test kit</name>
  <description>A JUnit Jupiter extension for testing Firestore migrations.</description>

  <properties>
    <module.name>io.github.emberway.junit</module.name>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.github.emberway</groupId>
      <artifactId>emberway-core</artifactId>
    </dependency>
    <dependency>
      <groupId>io.github.emberway</groupId>
      <artifactId>emberway-default-junit</artifactId>
      <version>${project.version}</version>
      <type>pom</type>
    </dependency>
    <dependency>
      <groupId>io.github.emberway</groupId>
      <artifactId>emberway-junit-emulator</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
