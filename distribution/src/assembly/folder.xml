<?xml version="1.0" encoding="UTF-8"?>
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0">
  <id>folder</id>
  <formats>
    <format>dir</format>
  </formats>
  <includeBaseDirectory>false</includeBaseDirectory>

  <fileSets>
    <fileSet>
      <directory>src/bin</directory>
      <outputDirectory>bin</outputDirectory>
      <fileMode>0755</fileMode>
    </fileSet>
    <fileSet>
      <directory>..</directory>
      <outputDirectory>.</outputDirectory>
      <includes>
        <include>README.md</include>
        <include>LICENSE</include>
        <include>docs/**</include>
      </includes>
    </fileSet>
  </fileSets>

  <dependencySets>
    <dependencySet>
      <outputDirectory>lib</outputDirectory>
      <outputFileNameMapping>${artifact.artifactId}.jar</outputFileNameMapping>
      <useProjectArtifact>false</useProjectArtifact>
      <includes>
        <include>dev.wabi:wabi-launcher</include>
        <include>dev.wabi:wabi-servlet-api-*</include>
        <include>org.apache.felix:org.apache.felix.framework</include>
        <include>org.osgi:org.osgi.service.cm</include>
        <include>org.osgi:org.osgi.service.log</include>
      </includes>
    </dependencySet>
    <dependencySet>
      <outputDirectory>bundles</outputDirectory>
      <!-- Without a version, so that a bundle keeps its identity in a base folder from one release to the next. -->
      <outputFileNameMapping>${artifact.artifactId}${dashClassifier?}.jar</outputFileNameMapping>
      <useProjectArtifact>false</useProjectArtifact>
      <excludes>
        <exclude>dev.wabi:wabi-launcher</exclude>
        <exclude>dev.wabi:wabi-servlet-api-*</exclude>
        <exclude>org.apache.felix:org.apache.felix.framework</exclude>
        <exclude>org.osgi:org.osgi.service.cm</exclude>
        <exclude>org.osgi:org.osgi.service.log</exclude>
      </excludes>
    </dependencySet>
  </dependencySets>
</assembly>
