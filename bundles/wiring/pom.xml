<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.wabi</groupId>
    <artifactId>wabi-bundles</artifactId>
    <version>1.1.0</version>
  </parent>

  <artifactId>wabi-wiring</artifactId>
  <name>Wabi wiring</name>
  <description>Keeps apps and plugins on the Servlet API that Wabi runs on</description>
</project>
