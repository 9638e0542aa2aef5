<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.wabi</groupId>
    <artifactId>wabi-bundles</artifactId>
    <version>1.1.0</version>
  </parent>

  <artifactId>wabi-api</artifactId>
  <name>Wabi api</name>
  <description>The interfaces and records through which Wabi's bundles, and plugins, meet</description>

  <profiles>
    <!-- -Dbaseline=VERSION fails the build if a package's version hides how it has changed since that release. -->
    <profile>
      <id>baseline</id>
      <activation>
        <property>
          <name>baseline</name>
        </property>
      </activation>
      <build>
        <plugins>
          <plugin>
            <groupId>biz.aQute.bnd</groupId>
            <artifactId>bnd-baseline-maven-plugin</artifactId>
            <version>7.1.0</version>
            <configuration>
              <base>
                <version>${baseline}</version>
              </base>
            </configuration>
            <executions>
              <execution>
                <goals>
                  <goal>baseline</goal>
                </goals>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
