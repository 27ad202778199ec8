package dev.cistern.check.test

import dev.cistern.check.LambdaChecks
import dev.cistern.check.LambdaReport
import dev.cistern.container.WiringException
import dev.cistern.dsl.ContainerBuilder
import dev.cistern.dsl.container
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.matchers.collections.shouldBeEmpty
import java.util.logging.Logger

/** Keeps the many expected warnings off the console. The logging system holds a logger only weakly. */
val logger: Logger = Logger.getLogger("dev.cistern.check").apply { useParentHandlers = false }

class Database

class Cache

class Session

class Service(vararg val parts: Any?)

class Repo<T>(val item: T)

/** The report of a registry that must be accepted. */
fun accepted(checks: LambdaChecks = LambdaChecks.BINDINGS, declare: ContainerBuilder.() -> Unit): LambdaReport {
    lateinit var report: LambdaReport
    container {
        include(checks.reportingTo { report = it })
        declare()
    }.close()
    return report
}

/** Accepted, with every lambda read and no warning. */
fun clean(declare: ContainerBuilder.() -> Unit): LambdaReport =
    accepted(LambdaChecks.BINDINGS.strict(), declare).also { it.warnings().shouldBeEmpty() }

fun refusal(checks: LambdaChecks = LambdaChecks.BINDINGS, declare: ContainerBuilder.() -> Unit): String =
    shouldThrow<WiringException> { accepted(checks, declare) }.message.orEmpty()

/** The first line of each problem of a registry that must be refused. Strict, so that a gap shows among them. */
fun errors(declare: ContainerBuilder.() -> Unit): List<String> =
    titles(refusal(LambdaChecks.BINDINGS.strict(), declare))

fun titles(refusal: String): List<String> =
    Regex("(?m)^\\d+\\. (.*)").findAll(refusal).map { it.groupValues[1] }.toList()

/** The first line of each warning of a registry that must be accepted, with every lambda read. */
fun warnings(declare: ContainerBuilder.() -> Unit): List<String> =
    accepted(LambdaChecks.BINDINGS.strict(), declare).warnings().map { it.lines().first() }

fun missing(vararg keys: String): List<String> = keys.sorted().map { "Nothing provides $it." }

/** Gives places relative to the line that makes it. */
class Lines {
    private val frame = Throwable().stackTrace[1]

    operator fun plus(lines: Int) = "${frame.fileName}:${frame.lineNumber + lines}"
}

fun unknown(): Boolean = System.nanoTime() == 0L
