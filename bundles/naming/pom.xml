<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.wabi</groupId>
    <artifactId>wabi-bundles</artifactId>
    <version>1.1.0</version>
  </parent>

  <artifactId>wabi-naming</artifactId>
  <name>Wabi naming</name>
  <description>java:comp/env and data sources</description>

  <dependencies>
    <dependency>
      <groupId>dev.wabi</groupId>
      <artifactId>wabi-api</artifactId>
    </dependency>
    <dependency>
      <groupId>com.zaxxer</groupId>
      <artifactId>HikariCP</artifactId>
      <version>7.1.0</version>
    </dependency>
    <dependency>
      <groupId>javax.mail</groupId>
      <artifactId>mail</artifactId>
      <version>1.4.7</version>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
