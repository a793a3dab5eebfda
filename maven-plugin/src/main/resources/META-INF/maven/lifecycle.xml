<?xml version="1.0" encoding="UTF-8"?>
<lifecycles>
  <!-- The build that a goal starts before it reads the migrations. -->
  <lifecycle>
    <id>fresh-migrations</id>
    <phases>
      <phase>
        <id>initialize</id>
        <executions>
          <execution>
            <goals>
              <goal>remove-stale</goal>
            </goals>
          </execution>
        </executions>
      </phase>
    </phases>
  </lifecycle>
</lifecycles>
