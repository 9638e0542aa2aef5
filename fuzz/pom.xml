<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.wabi</groupId>
    <artifactId>wabi</artifactId>
    <version>1.1.0</version>
  </parent>

  <artifactId>wabi-fuzz</artifactId>
  <name>Wabi fuzz targets</name>
  <description>Jazzer on each parser that reads a client's bytes, an archive or a stored file</description>

  <dependencies>
    <dependency>
      <groupId>dev.wabi</groupId>
      <artifactId>wabi-http-connector</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dev.wabi</groupId>
      <artifactId>wabi-dispatcher</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dev.wabi</groupId>
      <artifactId>wabi-deployer</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dev.wabi</groupId>
      <artifactId>wabi-jsp</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dev.wabi</groupId>
      <artifactId>wabi-security</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dev.wabi</groupId>
      <artifactId>wabi-sessions</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dev.wabi</groupId>
      <artifactId>wabi-sessions-redis</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>javax.servlet</groupId>
      <artifactId>servlet-api</artifactId>
    </dependency>
    <dependency>
      <groupId>org.osgi</groupId>
      <artifactId>osgi.core</artifactId>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-api</artifactId>
    </dependency>
    <dependency>
      <groupId>com.code-intelligence</groupId>
      <artifactId>jazzer</artifactId>
      <version>0.30.0</version>
      <scope>runtime</scope>
    </dependency>
  </dependencies>

  <build>
    <finalName>fuzz</finalName>
    <plugins>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <executions>
          <execution>
            <id>libraries</id>
            <phase>package</phase>
            <goals>
              <goal>copy-dependencies</goal>
            </goals>
            <configuration>
              <includeScope>runtime</includeScope>
              <outputDirectory>${project.build.directory}/lib</outputDirectory>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
