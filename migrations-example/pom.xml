<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.github.emberway</groupId>
    <artifactId>emberway-parent</artifactId>
    <version>0.2.0</version>
  </parent>

  <artifactId>emberway-example</artifactId>
  <name>Emberway example</name>
  <description>The migrations of a small marketplace, with sample data and tests.</description>

  <properties>
    <module.name>com.example.shop</module.name>
    <maven.javadoc.skip>true</maven.javadoc.skip>
    <maven.install.skip>true</maven.install.skip>
    <maven.deploy.skip>true</maven.deploy.skip>
    <shop.database>${project.build.directory}/shop.db</shop.database>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.github.emberway</groupId>
      <artifactId>emberway-core</artifactId>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-simple</artifactId>
      <scope>runtime</scope>
    </dependency>

    <dependency>
      <groupId>io.github.emberway</groupId>
      <artifactId>emberway-junit</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <groupId>io.github.emberway</groupId>
        <artifactId>firestore-maven-plugin</artifactId>
        <version>${project.version}</version>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <profile>
      <!-- With no project named, work on a local file. -->
      <id>embedded</id>
      <activation>
        <property>
          <name>!firestore.projectId</name>
        </property>
      </activation>
      <properties>
        <firestore.embedded>${shop.database}</firestore.embedded>
      </properties>
    </profile>

    <profile>
      <id>demo</id>
      <build>
        <plugins>
          <plugin>
            <groupId>org.codehaus.mojo</groupId>
            <artifactId>exec-maven-plugin</artifactId>
            <version>3.6.4</version>
            <configuration>
              <mainClass>com.example.shop.Demo</mainClass>
              <cleanupDaemonThreads>false</cleanupDaemonThreads>
            </configuration>
            <executions>
              <execution>
                <id>load-sample-data</id>
                <phase>pre-integration-test</phase>
                <goals>
                  <goal>java</goal>
                </goals>
                <configuration>
                  <arguments>
                    <argument>before</argument>
                    <argument>${shop.database}</argument>
                  </arguments>
                </configuration>
              </execution>
              <execution>
                <id>show-result</id>
                <phase>post-integration-test</phase>
                <goals>
                  <goal>java</goal>
                </goals>
                <configuration>
                  <arguments>
                    <argument>after</argument>
                    <argument>${shop.database}</argument>
                  </arguments>
                </configuration>
              </execution>
            </executions>
          </plugin>
          <plugin>
            <groupId>io.github.emberway</groupId>
            <artifactId>firestore-maven-plugin</artifactId>
            <executions>
              <execution>
                <phase>integration-test</phase>
                <goals>
                  <goal>plan</goal>
                  <goal>migrate</goal>
                  <goal>info</goal>
                </goals>
                <configuration>
                  <embedded>${shop.database}</embedded>
                  <reports>target/plan.html,target/plan.md</reports>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
