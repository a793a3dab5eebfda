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

  <artifactId>emberway-spring-boot-starter</artifactId>
  <name>Emberway Spring Boot starter</name>
  <description>Runs Firestore migrations when a Spring Boot 3.5 or 4 application starts.</description>

  <properties>
    <module.name>io.github.emberway.spring</module.name>
    <boot4.version>4.2.0</boot4.version>
    <firebase.version>9.7.1</firebase.version>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.github.emberway</groupId>
      <artifactId>emberway-core</artifactId>
    </dependency>
    <dependency>
      <groupId>io.github.emberway</groupId>
      <artifactId>emberway-default-boot</artifactId>
      <version>${project.version}</version>
      <type>pom</type>
    </dependency>
    <dependency>
      <groupId>org.springframework.boot</groupId>
      <artifactId>spring-boot-actuator-autoconfigure</artifactId>
      <version>${boot3.version}</version>
      <optional>true</optional>
    </dependency>
    <dependency>
      <!-- Boot 4 has the health types in another package, and the starter compiles against both. -->
      <groupId>org.springframework.boot</groupId>
      <artifactId>spring-boot-health</artifactId>
      <version>${boot4.version}</version>
      <optional>true</optional>
      <exclusions>
        <exclusion>
          <groupId>*</groupId>
          <artifactId>*</artifactId>
        </exclusion>
      </exclusions>
    </dependency>

    <dependency>
      <groupId>io.micrometer</groupId>
      <artifactId>micrometer-core</artifactId>
      <version>1.15.12</version>
      <optional>true</optional>
    </dependency>
    <dependency>
      <!-- Named in the class files of the health types. -->
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-annotations</artifactId>
      <version>2.21</version>
      <scope>provided</scope>
    </dependency>

    <dependency>
      <groupId>org.springframework.boot</groupId>
      <artifactId>spring-boot-test</artifactId>
      <version>${boot3.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.github.emberway</groupId>
      <artifactId>emberway-core</artifactId>
      <type>test-jar</type>
    </dependency>
    <dependency>
      <groupId>io.github.emberway</groupId>
      <artifactId>emberway-junit-emulator</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-invoker-plugin</artifactId>
        <configuration>
          <scriptVariables>
            <javaCommand>${java.home}/bin/java</javaCommand>
          </scriptVariables>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
