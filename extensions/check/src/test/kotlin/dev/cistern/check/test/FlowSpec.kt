package dev.cistern.check.test

import dev.cistern.container.Container
import dev.cistern.container.Resolver
import dev.cistern.dsl.BindingsBuilder
import dev.cistern.dsl.FactoryReceiver
import dev.cistern.dsl.SuspendingResolver
import dev.cistern.dsl.childContainer
import dev.cistern.dsl.get
import dev.cistern.dsl.getBlocking
import dev.cistern.dsl.openBlocking
import dev.cistern.dsl.withScope
import io.kotest.core.spec.style.StringSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import io.kotest.matchers.string.shouldEndWith
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.async
import kotlinx.coroutines.coroutineScope
import kotlinx.coroutines.delay
import kotlinx.coroutines.launch
import kotlinx.coroutines.runBlocking
import kotlinx.coroutines.withContext
import kotlinx.coroutines.withTimeout
import kotlinx.coroutines.withTimeoutOrNull
import java.io.StringReader
import kotlin.time.Duration.Companion.seconds

private suspend fun SuspendingResolver.database(name: String = "default"): Database {
    delay(1)
    return get<Database>(name).also { delay(1) }
}

private suspend fun FactoryReceiver.service() = Service(database("nested"))

private suspend fun <T> retrying(block: suspend () -> T): T = try {
    block()
} catch (_: IllegalStateException) {
    block()
}

private suspend fun <T> timed(block: suspend () -> T): T = block().also { delay(1) }

private suspend fun SuspendingResolver.descend(levels: Int): Cache =
    if (unknown()) get() else descend(levels + 1)

private val wiringLines = Lines()

private class Wiring(private val name: String) {
    suspend fun make(resolver: SuspendingResolver) = Service(cache(resolver), delay(1))

    private suspend fun cache(resolver: SuspendingResolver) = resolver.get<Cache>(name)
}

private class Eager(resolver: Resolver) {
    val cache = resolver.getBlocking<Cache>()
}

private class Locator(val resolver: SuspendingResolver)

private class Holder(val callback: suspend () -> Any)

private interface Plugin {
    fun install(resolver: SuspendingResolver): Service
}

private fun BindingsBuilder.wrapped(make: suspend FactoryReceiver.() -> Service) {
    single { make().also { delay(1) } }
}

class FlowSpec :
    StringSpec({
        "requests after suspensions, branches and loops are sure" {
            errors {
                single {
                    require(!unknown())
                    delay(1)
                    repeat(2) { if (unknown()) delay(1) }
                    runCatching { delay(1) }
                    Service(get<Cache>(), delay(1), get<Database>())
                }
            } shouldBe missing("Cache", "Database")
        }

        "a finally block or a catch that rethrows does not make a request conditional" {
            errors {
                single { StringReader("").use { Service(get<Cache>()) } }
                single("wraps") {
                    try {
                        Service(get<Database>())
                    } catch (failure: IllegalStateException) {
                        throw IllegalArgumentException(failure)
                    }
                }
            } shouldBe missing("Cache", "Database")
        }

        "a request in a branch, a loop or a try block is a warning" {
            val flag = !unknown()
            warnings {
                single(1) { Service(if (flag) get<Cache>("if") else null) }
                single(2) { Service(getOrNull<Session>() ?: get<Cache>("elvis")) }
                single(3) { Service(listOf(1).map { get<Cache>("loop") }) }
                single(4) { Service(runCatching { get<Cache>("try") }) }
                single(5) {
                    if (unknown()) return@single Service()
                    Service(get<Cache>("return"))
                }
                single(6) { Service(withTimeoutOrNull(1) { get<Cache>("timeout") }) }
            } shouldBe listOf("elvis", "if", "loop", "return", "timeout", "try").map {
                "Nothing provides Cache named \"$it\"."
            }
        }

        "the receiver is followed into helper functions, with their arguments and defaults" {
            errors {
                val wiring = Wiring("member")
                single { Service(database(), database("given"), service(), wiring.make(this), Eager(blocking)) }
                single("made") { Wiring("made").make(this) }
            } shouldBe missing(
                "Cache",
                "Cache named \"made\"",
                "Cache named \"member\"",
                "Database named \"default\"",
                "Database named \"given\"",
                "Database named \"nested\"",
            )
        }

        "a helper is as conditional as its call" {
            warnings { single { if (unknown()) service() else Service() } } shouldBe
                missing("Database named \"nested\"")
        }

        "a recursive helper ends" {
            warnings { single { Service(descend(0)) } } shouldBe missing("Cache")
        }

        "a block that surely runs is part of the lambda" {
            errors {
                single(1) { coroutineScope { withContext(Dispatchers.IO) { Service(this@single.get<Cache>(1)) } } }
                single(2) { withTimeout(1.seconds) { Service(get<Cache>(2)) } }
                single(3) { openBlocking { Service(blocking.getBlocking<Cache>(3)) } }
                single(4) { timed { Service(get<Cache>(4)) } }
                single(5) { coroutineScope { Service(async { get<Cache>(5) }.await()) } }
                single(6) { runBlocking { Service(get<Cache>(6)) } }
                single(7) { withScope { Service(get<Cache>(7)) } }
                single(8) { Service(get<Container>().get<Cache>(8)) }
                wrapped { Service(get<Cache>(9)) }
            } shouldBe (1..9).map { "Nothing provides Cache named $it." }
        }

        "a block that may not run, or runs later, gives warnings" {
            warnings {
                single(1) { Service(get<CoroutineScope>().launch { get<Cache>(1) }) }
                single(2) { Service(lazy { blocking.getBlocking<Cache>(2) }) }
                single(3) { Service(Holder { get<Cache>(3) }) }
                single<Runnable> {
                    object : Runnable {
                        override fun run() {
                            blocking.getBlocking<Cache>(4)
                        }
                    }
                }
                single(5) { retrying { Service(get<Cache>(5)) } }
                single(6) { coroutineScope { Service((0..2).map { index -> async { index to get<Cache>(6) } }) } }
                single(7) { Service(suspend { service() }, ::service) }
            } shouldBe (1..6).map { "Nothing provides Cache named $it." } + missing("Database named \"nested\"")
        }

        "what a lambda asks of a child that it makes is not asked of this registry" {
            clean {
                single {
                    get<Container>().childContainer { single { Cache() } }.use {
                        Service(it.get<Cache>(), it.withScope { get<Cache>() })
                    }
                }
            }
        }

        "a resolver that goes out of sight is reported with its line" {
            var kept: Any? = null
            val lines = Lines()
            accepted {
                single(1) { Service(Locator(this)) }
                single(2) { getOrNull<Plugin>()?.install(this) ?: Service() }
                single(3) { Service().also { kept = this } }
                single(4) { Service((kept as Resolver).get<Cache>()) }
            }.notChecked().sorted() shouldBe listOf(
                "${lines + 2} hands its resolver to Locator",
                "${lines + 3} hands its resolver to Plugin.install",
                "${lines + 4} stores its resolver",
                "${lines + 5} asks a resolver that may not be its own",
            ).sorted()
        }

        "the line of a request in a helper is the helper's" {
            refusal { single { Wiring("x").make(this) } } shouldContain "asked at  ${wiringLines + 5}\n"
        }

        "helpers that go too deep are not checked" {
            accepted { single { Service(deeper(blocking, 1)) } }.notChecked().single() shouldEndWith
                "calls more than 16 methods deep"
        }

        "helpers that multiply are given up on" {
            accepted { single { Service(wider(blocking, 1)) } }.notChecked().single() shouldContain
                "runs too much code to read"
        }
    })

private fun deeper(resolver: Resolver, last: Any): Any = if (unknown()) last else deeper(resolver, listOf(last))

private fun wider(resolver: Resolver, last: Any): Any =
    if (unknown()) wider(resolver, setOf(last)) else wider(resolver, listOf(last))
