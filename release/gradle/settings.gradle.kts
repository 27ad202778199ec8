// A new Gradle build that knows Cistern only from a repository. check-install adds the snippets of docs/install.md
// to the scripts of its two projects.
pluginManagement {
    repositories { mavenCentral() }
}
include("plain", "ktor")
