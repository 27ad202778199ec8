package dev.cistern.checks

import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import java.io.File

class KtorVersionSpec : FunSpec({
    test("every jar of Ktor's has the version that is being tried") {
        val jars = System.getProperty("java.class.path").split(File.pathSeparator).map(::File)
        val versions = jars.filter { it.name.startsWith("ktor-") }.map { it.parentFile.name }
        versions.toSet() shouldBe setOf(System.getProperty("ktor.version"))
    }
})
