plugins {
    kotlin("jvm")
    application
    id("com.gradleup.shadow")
}

application { mainClass = "app.MainKt" }

// The program of the Maven project beside this build.
kotlin.sourceSets.main { kotlin.srcDir("../../ktor/src/main/kotlin") }

dependencies {
    for (name in listOf("ktor", "jdbc", "cache", "check", "config", "events", "inject", "services")) {
        implementation("dev.cistern:cistern-$name")
    }
    implementation("io.ktor:ktor-server-netty:3.1.0")
    implementation("com.fasterxml.jackson.module:jackson-module-kotlin:2.23.0")
    runtimeOnly("com.h2database:h2:2.5.252")
}
