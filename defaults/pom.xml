<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.github.emberway</groupId>
    <artifactId>emberway-parent</artifactId>
    <version>0.2.0</version>
  </parent>

  <!-- Of two versions of a library, Maven takes the one that is nearer to the application. These
       empty artifacts put our versions so far down that they count only where there is no other. -->
  <artifactId>emberway-defaults</artifactId>
  <packaging>pom</packaging>
  <name>Emberway defaults</name>
  <description>The libraries that an application gets if it has none of its own.</description>

  <modules>
    <module>sdk-1</module>
    <module>sdk-2</module>
    <module>sdk-3</module>
    <module>sdk-4</module>
    <module>junit</module>
    <module>boot</module>
    <module>beam</module>
  </modules>

  <properties>
    <!-- Each of these passes one library on as it is, with that library's own choice of versions. -->
    <enforcer.skip>true</enforcer.skip>
  </properties>
</project>
