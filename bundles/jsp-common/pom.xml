<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.wabi</groupId>
    <artifactId>wabi-bundles</artifactId>
    <version>1.1.0</version>
  </parent>

  <artifactId>wabi-jsp-common</artifactId>
  <name>Wabi jsp common</name>
  <description>Pages, tag libraries and stamps. Each line of Jasper embeds this jar, which is not shipped itself</description>

  <dependencies>
    <dependency>
      <groupId>dev.wabi</groupId>
      <artifactId>wabi-api</artifactId>
    </dependency>
    <dependency>
      <groupId>org.eclipse.jdt</groupId>
      <artifactId>ecj</artifactId>
      <version>3.46.0</version>
    </dependency>
    <!-- For the patcher, which runs during the build. -->
    <dependency>
      <groupId>org.ow2.asm</groupId>
      <artifactId>asm</artifactId>
      <version>9.11.1</version>
    </dependency>
    <dependency>
      <groupId>org.apache.tomcat</groupId>
      <artifactId>el-api</artifactId>
      <version>6.0.53</version>
      <scope>provided</scope>
    </dependency>
  </dependencies>
</project>
