<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.wabi</groupId>
    <artifactId>wabi</artifactId>
    <version>1.1.0</version>
  </parent>

  <artifactId>wabi-bundles</artifactId>
  <packaging>pom</packaging>
  <name>Wabi bundles</name>

  <modules>
    <module>api</module>
    <module>servlet-api</module>
    <module>servlet-api-2.5</module>
    <module>servlet-api-4.0</module>
    <module>wiring</module>
    <module>boringssl</module>
    <module>http-connector</module>
    <module>listeners</module>
    <module>sessions</module>
    <module>sessions-redis</module>
    <module>dispatcher</module>
    <module>servlet-layer-4.0</module>
    <module>deployer</module>
    <module>jsp-common</module>
    <module>jsp</module>
    <module>jsp-4.0</module>
    <module>security</module>
    <module>naming</module>
    <module>http-service</module>
    <module>whiteboard-4.0</module>
    <module>console</module>
    <module>admin</module>
    <module>manager</module>
  </modules>

  <!-- A bundle's compile and runtime dependencies are shipped as bundles; what it embeds is "provided". -->
  <dependencies>
    <dependency>
      <groupId>javax.servlet</groupId>
      <artifactId>servlet-api</artifactId>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-api</artifactId>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.osgi</groupId>
      <artifactId>osgi.core</artifactId>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.osgi</groupId>
      <artifactId>osgi.annotation</artifactId>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.osgi</groupId>
      <artifactId>org.osgi.service.component.annotations</artifactId>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.osgi</groupId>
      <artifactId>org.osgi.service.metatype.annotations</artifactId>
      <scope>provided</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <groupId>biz.aQute.bnd</groupId>
        <artifactId>bnd-maven-plugin</artifactId>
        <extensions>true</extensions>
        <executions>
          <execution>
            <id>jar</id>
            <goals>
              <goal>jar</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
