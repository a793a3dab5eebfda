<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>com.example</groupId>
  <artifactId>parent</artifactId>
  <version>1</version>
  <packaging>pom</packaging>

  <modules>
    <module>orders</module>
    <module>users</module>
  </modules>

  <build>
    <plugins>
      <plugin>
        <groupId>io.github.emberway</groupId>
        <artifactId>firestore-maven-plugin</artifactId>
        <version>@project.version@</version>
        <configuration>
          <embedded>local.db</embedded>
          <locations>
            <location>filesystem:migrations</location>
          </locations>
        </configuration>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <profile>
      <id>typo</id>
      <build>
        <plugins>
          <plugin>
            <groupId>io.github.emberway</groupId>
            <artifactId>firestore-maven-plugin</artifactId>
            <configuration>
              <databaseID>other</databaseID>
            </configuration>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
