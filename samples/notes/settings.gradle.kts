pluginManagement {
    repositories { mavenCentral() }
}

rootProject.name = "notes"
