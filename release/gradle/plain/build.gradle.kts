plugins {
    kotlin("jvm")
    application
}

application { mainClass = "MainKt" }
