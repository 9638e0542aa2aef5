<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.wabi</groupId>
    <artifactId>wabi</artifactId>
    <version>1.1.0</version>
    <relativePath>../..</relativePath>
  </parent>

  <!-- A module of its own, since Jib skips one whose packaging is "pom". -->
  <artifactId>wabi-image</artifactId>
  <name>Wabi container image</name>
  <description>The installation as a container image, in target/wabi-image.tar</description>

  <dependencies>
    <dependency>
      <groupId>dev.wabi</groupId>
      <artifactId>wabi-distribution</artifactId>
      <version>${project.version}</version>
      <type>pom</type>
      <scope>provided</scope>
    </dependency>
  </dependencies>

  <build>
    <!-- Jib insists on a folder of classes. This makes an empty one. -->
    <resources>
      <resource>
        <directory>src/root</directory>
        <excludes>
          <exclude>**</exclude>
        </excludes>
      </resource>
    </resources>
    <plugins>
      <plugin>
        <groupId>com.google.cloud.tools</groupId>
        <artifactId>jib-maven-plugin</artifactId>
        <version>3.5.2</version>
        <configuration>
          <from>
            <image>eclipse-temurin:17-jre</image>
          </from>
          <to>
            <image>wabi:${project.version}</image>
          </to>
          <outputPaths>
            <tar>${project.build.directory}/wabi-image.tar</tar>
          </outputPaths>
          <extraDirectories>
            <paths>
              <path>
                <from>${project.basedir}/../target/wabi</from>
                <into>/opt/wabi</into>
                <excludes>repository,repository/**,data,data/**,deploy,deploy/**,etc,etc/**,logs,logs/**</excludes>
              </path>
              <path>
                <from>${project.basedir}/src/root</from>
              </path>
            </paths>
            <permissions>
              <permission>
                <file>/opt/wabi/bin/wabi</file>
                <mode>755</mode>
              </permission>
              <!-- The base belongs to the group 0, so that the image runs under any user id in that group. -->
              <permission>
                <file>/var/lib/wabi{,/deploy}</file>
                <mode>775</mode>
              </permission>
            </permissions>
          </extraDirectories>
          <container>
            <user>10001:0</user>
            <workingDirectory>/var/lib/wabi</workingDirectory>
            <entrypoint>/opt/wabi/bin/wabi,--base,/var/lib/wabi,--host,0.0.0.0,--no-console</entrypoint>
            <ports>
              <port>8080</port>
            </ports>
          </container>
        </configuration>
        <executions>
          <execution>
            <phase>package</phase>
            <goals>
              <goal>buildTar</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
