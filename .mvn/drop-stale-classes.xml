<?xml version="1.0" encoding="UTF-8"?>
<!--
  Deletes a module's classes when the compilers would wrongly keep them. Each build runs this before it compiles.

  kotlinc recompiles what a change to a Kotlin file affects, but never looks at its class path, so it would keep the old
  body of an inline function. Maven recompiles Java for a dependency that changed in the same build only, and not for a
  change of options, so Error Prone would miss what -Dquick compiled. Nothing removes the copy of a deleted resource.

  The main and the test classes each have a stamp, written when they were last deleted. It lists the options, the class
  path and the names of the sources. The classes are stale if that list differs, or if an input is newer than the stamp.
-->
<project default="drop" xmlns:if="ant:if" xmlns:select="antlib:org.apache.tools.ant.types.resources.selectors"
         xmlns:by="antlib:org.apache.tools.ant.types.resources.comparators">

  <macrodef name="drop-if-stale">
    <attribute name="set"/>
    <attribute name="classpath"/>
    <attribute name="goal"/>
    <element name="inputs"/>
    <element name="outputs"/>
    <sequential>
      <property name="@{set}.stamp" location="${target}/@{set}-classes.stamp"/>
      <property name="@{set}.javac" location="${target}/maven-status/maven-compiler-plugin/@{goal}"/>
      <restrict id="@{set}.dependencies">
        <path refid="@{classpath}"/>
        <select:not><select:name regex="^\Q${target}\E.(test-)?classes$"/></select:not>
      </restrict>
      <pathconvert property="@{set}.folders" pathsep=",">
        <restrict><resources refid="@{set}.dependencies"/><select:type type="dir"/></restrict>
        <!-- The list may not be empty. -->
        <file file="${root}/.mvn"/>
      </pathconvert>
      <pathconvert property="@{set}.names" pathsep="${line.separator}">
        <resources refid="@{set}.dependencies"/>
        <sort><fileset dir="${module}" includes="src/@{set}/**"/></sort>
        <!-- Another module is a folder in `mvn test` and a jar in `mvn verify`. -->
        <firstmatchmapper>
          <regexpmapper from="^(.*/target)/[^/]+$" to="\1" handledirsep="true"/>
          <identitymapper/>
        </firstmatchmapper>
      </pathconvert>
      <property name="@{set}.list" value="${options}${line.separator}${@{set}.names}"/>

      <condition property="@{set}.stale">
        <or>
          <not><resourcesmatch><file file="${@{set}.stamp}"/><string value="${@{set}.list}"/></resourcesmatch></not>
          <!-- Not <uptodate>, which overlooks a change made within a second. -->
          <resourcecount when="greater" count="0">
            <restrict>
              <resources>
                <file file="${root}/pom.xml"/>
                <file file="${module}/pom.xml"/>
                <resources refid="@{set}.dependencies"/>
                <multirootfileset basedirs="${@{set}.folders}" type="both"/>
                <inputs/>
              </resources>
              <select:compare when="greater">
                <control><file file="${@{set}.stamp}"/></control>
                <by:date/>
              </select:compare>
            </restrict>
          </resourcecount>
        </or>
      </condition>
      <sequential if:set="@{set}.stale">
        <delete file="${@{set}.stamp}" quiet="true"/>
        <delete dir="${@{set}.javac}"/>
        <outputs/>
        <echo file="${@{set}.stamp}" message="${@{set}.list}"/>
      </sequential>

      <!-- Java may call Kotlin that has changed. Without its list of sources, Maven compiles them all again. -->
      <dependset>
        <srcfileset dir="${module}" includes="src/@{set}/kotlin/**"/>
        <targetfileset dir="${@{set}.javac}" includes="*/inputFiles.lst" erroronmissingdir="false"/>
      </dependset>
    </sequential>
  </macrodef>

  <target name="drop">
    <drop-if-stale set="main" goal="compile" classpath="maven.compile.classpath">
      <inputs><fileset dir="${module}" includes="src/main/java/**"/></inputs>
      <outputs>
        <delete dir="${target}/classes"/>
        <delete dir="${target}/generated-sources"/>
        <delete dir="${target}/kotlin-ic/compile"/>
        <!-- If it joined the module path only in the next build, kotlinc would start over. -->
        <mkdir dir="${target}/classes"/>
      </outputs>
    </drop-if-stale>
    <drop-if-stale set="test" goal="testCompile" classpath="maven.test.classpath">
      <inputs>
        <file file="${main.stamp}"/>
        <fileset dir="${module}" includes="src/main/** src/test/java/**"/>
        <fileset dir="${borrowed}" erroronmissingdir="false"/>
      </inputs>
      <outputs>
        <delete dir="${target}/test-classes"/>
        <delete dir="${target}/kotlin-ic/test"/>
      </outputs>
    </drop-if-stale>
    <!-- Javadoc and Dokka keep the pages of deleted types. -->
    <delete dir="${apidocs}"/>
  </target>
</project>
