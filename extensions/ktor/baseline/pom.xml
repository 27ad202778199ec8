<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.cistern</groupId>
    <artifactId>cistern-parent</artifactId>
    <version>0.1.0-SNAPSHOT</version>
    <relativePath>../../../pom.xml</relativePath>
  </parent>

  <!--
    Gradle takes the highest version that anybody asks for, so Cistern asks for the lowest. Maven takes the nearest, and
    of two equally near the first. Through this POM Cistern's request lies one step further away than an engine's.
    It has an empty jar, since Gradle puts a dependency of type pom on the class path, where it breaks fat jars.
  -->
  <artifactId>cistern-ktor-baseline</artifactId>
  <description>The oldest Ktor that cistern-ktor runs on. It gives way to the application's own.</description>

  <properties>
    <module.name>dev.cistern.ktor.baseline</module.name>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.ktor</groupId>
      <artifactId>ktor-server-core-jvm</artifactId>
      <version>${ktor.oldest}</version>
    </dependency>
  </dependencies>
</project>
