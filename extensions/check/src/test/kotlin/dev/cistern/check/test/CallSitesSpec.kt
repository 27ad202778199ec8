package dev.cistern.check.test

import dev.cistern.check.LambdaChecks
import dev.cistern.check.test.routes.routeLines
import dev.cistern.check.test.sound.modules
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.StringSpec
import io.kotest.matchers.collections.shouldBeEmpty
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain

private fun checksOf(name: String) = LambdaChecks.BINDINGS.callSitesIn("dev.cistern.check.test.$name")

class CallSitesSpec :
    StringSpec({
        "a request in a named package needs its binding" {
            val refusal = refusal(checksOf("routes")) { }
            titles(refusal) shouldBe missing(
                "Service",
                "Database",
                "Cache named \"captured\"",
                "Cache named \"running\"",
                "Cache named \"current\"",
            )
            refusal shouldContain "Nothing provides Service.\n     asked at  ${routeLines + 3}\n"
        }

        "a call site may be conditional or computed, and may ask for scoped objects" {
            val report = accepted(checksOf("routes")) {
                scoped { Service() }
                single { Database() }
                listOf("captured", "running", "current").forEach { provide(it, Cache()) }
            }
            report.toString() shouldBe "2 lambdas and 7 call sites checked, 1 not: ${routeLines + 5} computes a name"
            report.warnings().single() shouldContain "asked at  ${routeLines + 4}"
        }

        "factories, their helpers and the bodies of inline functions are no call sites" {
            val report = accepted(checksOf("sound").strict()) { include(modules) }
            report.toString() shouldBe "2 lambdas and 1 call site checked"
            report.warnings().shouldBeEmpty()
        }

        "where children are made, a container may be one of them" {
            accepted(checksOf("children").strict()) { }.warnings().map { it.lines().first() } shouldBe missing("Cache")
        }

        "Java's call sites are found too" {
            titles(refusal(checksOf("handlers")) { }) shouldBe missing("Cache", "Database", "List<Cache>", "Session")
        }

        "a package without classes is reported, and a name that is none is refused" {
            accepted(checksOf("typo")) { }.notChecked() shouldBe
                listOf("the package dev.cistern.check.test.typo has no classes")
            shouldThrow<IllegalArgumentException> { LambdaChecks.BINDINGS.callSitesIn("") }
        }
    })
