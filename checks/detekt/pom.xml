<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.cistern</groupId>
    <artifactId>cistern-parent</artifactId>
    <version>0.1.0-SNAPSHOT</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>cistern-detekt</artifactId>
  <packaging>pom</packaging>
  <description>Runs detekt once on all Kotlin code. Here, unlike in the parent, no other module waits for it.</description>

  <properties>
    <maven.deploy.skip>true</maven.deploy.skip>
    <maven.install.skip>true</maven.install.skip>
  </properties>

  <profiles>
    <profile>
      <id>lint</id>
      <activation>
        <property><name>!quick</name></property>
      </activation>
      <build>
        <plugins>
          <plugin>
            <!-- detekt embeds an older Kotlin compiler, so it gets a JVM of its own. -->
            <artifactId>maven-antrun-plugin</artifactId>
            <executions>
              <execution>
                <id>detekt</id>
                <phase>verify</phase>
                <goals><goal>run</goal></goals>
                <configuration>
                  <target>
                    <java taskname="detekt" classname="io.gitlab.arturbosch.detekt.cli.Main"
                          classpathref="maven.plugin.classpath" fork="true" failonerror="true" logError="true">
                      <jvmarg line="-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -Xms256m"/>
                      <arg value="--build-upon-default-config"/>
                      <arg value="--config"/>
                      <arg file="${maven.multiModuleProjectDirectory}/detekt.yml"/>
                      <arg value="--input"/>
                      <arg file="${maven.multiModuleProjectDirectory}"/>
                      <arg value="--excludes"/>
                      <arg value="**/target/**"/>
                    </java>
                  </target>
                </configuration>
              </execution>
            </executions>
            <dependencies>
              <dependency>
                <groupId>io.gitlab.arturbosch.detekt</groupId>
                <artifactId>detekt-cli</artifactId>
                <version>1.23.8</version>
              </dependency>
            </dependencies>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
