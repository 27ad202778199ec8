package dev.cistern.dsl.test

import dev.cistern.container.CreationException
import dev.cistern.container.Factory
import dev.cistern.container.WiringException
import dev.cistern.dsl.ContainerBuilder
import dev.cistern.dsl.annotations.Named
import dev.cistern.dsl.call
import dev.cistern.dsl.childContainer
import dev.cistern.dsl.container
import dev.cistern.dsl.get
import dev.cistern.dsl.keyOf
import dev.cistern.dsl.parameter
import dev.cistern.dsl.running
import dev.cistern.dsl.taking
import dev.cistern.dsl.withScope
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import io.kotest.matchers.types.shouldBeInstanceOf
import jakarta.inject.Qualifier
import kotlinx.coroutines.yield
import java.io.IOException
import java.io.StringReader
import java.util.logging.Logger
import kotlin.time.Duration
import kotlin.time.Duration.Companion.seconds

/** What the container makes of one binding's parameters, in a scope. */
internal suspend inline fun <reified T : Any> made(noinline declare: ContainerBuilder.() -> Unit): T =
    container(declare = declare).running { withScope { get<T>() } }

internal fun refusal(declare: ContainerBuilder.() -> Unit) =
    shouldThrow<WiringException> { container(declare = declare) }.text

private data class Store(val name: String = "main")

private data class Retry(val store: Store, val attempts: Int = 3, val pause: Long = attempts * 10L)

private data class Guarded(val store: Store? = Store("own"), val note: String? = null)

private data class Needy(val attempts: Int, val tags: List<String>, val check: suspend (String) -> Int)

@JvmInline
private value class Port(val number: Int = 80)

@JvmInline
private value class Host(val name: String)

@JvmInline
private value class Alias(val name: String?)

private data class Server(val host: Host, val port: Port = Port(8080), val wait: Duration = 2.seconds)

private data class Odd(val alias: Alias = Alias("default"), val port: Port? = Port(1), val host: Host? = Host("h"))

private data class Page(val number: Int, val size: Int = 50)

private class Failing(@Suppress("unused") val reason: String = "no") {
    init {
        throw IOException(reason)
    }
}

private fun retryOf(store: Store, attempts: Int = 4) = Retry(store, attempts)

private fun Store.retrying(attempts: Int = 5) = Retry(this, attempts)

private suspend fun slowRetry(store: Store, attempts: Int = 6) = Retry(store, attempts).also { yield() }

private fun hostOf(name: String = "plain") = Host(name)

private suspend fun quickHost(name: String = "quick") = Host(name)

private suspend fun slowPort(number: Int = 7) = Port(number).also { yield() }

private interface Retries {
    fun of(store: Store, attempts: Int = 7): Any
}

private class Patient(private val pause: Long) : Retries {
    override fun of(store: Store, attempts: Int) = Retry(store, attempts, pause)
}

private abstract class Guard<T> {
    abstract fun watch(@Named("replica") item: T, note: String? = "default"): Guarded

    fun describe(item: T) = "${javaClass.simpleName} of $item"
}

private class StoreGuard : Guard<Store>() {
    override fun watch(item: Store, note: String?) = Guarded(item, note)
}

private data class Sized(val size: Int = 50, val number: Int)

private inline fun <reified T : Any> emptyOf(store: Store? = Store()): T = "$store" as T

@Suppress("FINAL_UPPER_BOUND")
private fun <T : Port> numberOf(port: T, more: Long = 1) = "${port.number + more}"

internal suspend fun warningsOf(action: suspend () -> Unit): List<String> {
    val warnings = mutableListOf<String>()
    val logger = Logger.getLogger("dev.cistern.dsl").apply { setFilter { !warnings.add(it.message) } }
    try {
        action()
    } finally {
        logger.filter = null
    }
    return warnings
}

private object Presets {
    fun plain(attempts: Int = 8) = Retry(Store(), attempts)

    @JvmStatic
    fun static(attempts: Int = 9) = Retry(Store(), attempts)
}

private class Outer(val name: String) {
    inner class Inner(val size: Int = 2) {
        override fun toString() = "$name $size"
    }
}

@Qualifier
private annotation class Archive

@Qualifier
private annotation class Shard(val number: Int)

private data class Reports(
    @Named("replica") val ours: Store,
    @param:jakarta.inject.Named("replica") val theirs: Store,
    @param:jakarta.inject.Named val replica: Store,
    @param:Archive val marked: Store,
    @param:Shard(2) val shard: Store,
    @Named("none") val missing: Store?,
    @Named("none") val fallback: Store = Store("fallback"),
)

private data class Listening(@Named("admin") val port: Port, val host: Host = Host("any"))

private data class Twice(@Named("a") @param:Archive val store: Store)

private data class Ticket(@Named("id") val id: String)

private suspend fun replicaRetry(@Named("replica") store: Store) = Retry(store).also { yield() }

class ParameterSpec : FunSpec({
    test("a parameter gets its binding if there is one, else its default, which may use earlier parameters") {
        made<Retry> {
            single(::Store)
            single(::Retry)
        } shouldBe Retry(Store("main"), 3, 30)
        made<Retry> {
            provide(5)
            single<Store>()
            factory(::Retry)
        } shouldBe Retry(Store("main"), 5, 50)
    }

    test("a nullable parameter with a default gets that, not null") {
        made<Guarded> { single(::Guarded) } shouldBe Guarded(Store("own"), null)
        made<Guarded> { scoped<Guarded>() } shouldBe Guarded(Store("own"), null)
        made<Guarded> {
            provide(Store("bound"))
            single(::Guarded)
        }.store shouldBe Store("bound")
    }

    test("every kind of function uses its defaults") {
        val kinds = listOf<Pair<Int, ContainerBuilder.() -> Unit>>(
            4 to { single(::retryOf) },
            5 to { single(Store::retrying) },
            5 to { single(Store("main")::retrying) },
            6 to { single(::slowRetry) },
            7 to { single(Patient(70)::of) },
            8 to { single(Presets::plain) },
            9 to { single(Presets::static) },
            6 to { scoped(::slowRetry) },
            7 to {
                provide(Patient(70))
                single(Patient::of)
            },
        )
        for ((attempts, declare) in kinds) {
            made<Retry> {
                provide(Store())
                declare()
            } shouldBe Retry(Store(), attempts)
        }
        made<Outer.Inner> { single(Outer("bound")::Inner) }.toString() shouldBe "bound 2"
        made<Outer.Inner> {
            provide(Outer("asked"))
            single(Outer::Inner)
        }.toString() shouldBe "asked 2"
    }

    test("value classes are passed, defaulted and returned") {
        for (declare in listOf<ContainerBuilder.() -> Unit>({ single(::Server) }, { single<Server>() })) {
            made<Server> {
                provide(Host("a"))
                provide(9.seconds)
                declare()
            } shouldBe Server(Host("a"), Port(8080), 9.seconds)
        }
        for (declare in listOf<ContainerBuilder.() -> Unit>({ single(::Odd) }, { single<Odd>() })) {
            made<Odd>(declare) shouldBe Odd()
            made<Odd> {
                provide(Alias(null))
                provide(Port(2))
                declare()
            } shouldBe Odd(Alias(null), Port(2))
        }
        made<String> {
            provide(Port(2))
            single<Port, Long, String>(::numberOf)
        } shouldBe "3"
        made<Port> { single(::Port) } shouldBe Port(80)
        made<Port> { single<Port>() } shouldBe Port(80)
        made<Port> { single(::slowPort) } shouldBe Port(7)
        made<Host> { single(::hostOf) } shouldBe Host("plain")
        made<Host> { single(::quickHost) } shouldBe Host("quick")
    }

    test("the choice between binding and default follows overrides and children") {
        made<Retry> {
            provide(Store())
            single(::Retry)
            overrides { provide(1) }
        }.attempts shouldBe 1
        container { provide(2) }.use { parent ->
            parent.childContainer {
                provide(Store())
                single(::Retry)
            }.get<Retry>().attempts shouldBe 2
        }
    }

    test("an argument fills one parameter, and leaves the next of its type the default") {
        container { factory(::Page).taking<Int>() }.running {
            get<Factory<Int, Page>>().create(2) shouldBe Page(2, 50)
        }
        container { factory<Sized>().taking<Int>() }.running {
            get<Factory<Int, Sized>>().create(2) shouldBe Sized(50, 2)
        }
    }

    test("what a constructor throws is the cause, also if it was called for its defaults") {
        shouldThrow<CreationException> { made<Failing> { factory(::Failing) } }.cause.shouldBeInstanceOf<IOException>()
    }

    test("an error names the parameter and its Kotlin type") {
        for (declare in listOf<ContainerBuilder.() -> Unit>({ single(::Needy) }, { single<Needy>() })) {
            val text = refusal(declare)
            text shouldContain "parameter  attempts: Int of Needy"
            text shouldContain "parameter  tags: List<String> of Needy"
            text shouldContain "parameter  check: suspend (String) -> Int of Needy"
        }
    }

    test("a parameter of Java's is optional only if it is annotated so") {
        refusal { single(JavaClasses::Plain) } shouldContain "Nothing provides String."
        refusal { single(::StringReader) } shouldContain "Nothing provides String."
        refusal { single(JavaClasses::Annotated) } shouldContain
            "1 problem in the registry\n\n1. Nothing provides Integer."
        shouldThrow<WiringException> { container { }.running { call(JavaClasses::Plain) } }
        warningsOf { made<JavaClasses.Unseen> { single(JavaClasses::Unseen) }.text shouldBe null }
            .single() shouldContain "may get null for its String"
    }

    test("an override keeps the defaults and qualifiers of what it overrides, and a method the class it is named by") {
        val forms = listOf<ContainerBuilder.() -> Unit>(
            { single(StoreGuard()::watch) },
            { single.orNull(StoreGuard()::watch) },
            { single(StoreGuard::watch) },
        )
        for (declare in forms) {
            made<Guarded> {
                provide(Store("main"))
                provide("replica", Store("r"))
                provide(StoreGuard())
                declare()
            } shouldBe Guarded(Store("r"), "default")
        }
        made<CharSequence> {
            provide(Store("main"))
            provide(StoreGuard())
            single<CharSequence>(StoreGuard::describe)
        } shouldBe "StoreGuard of Store(name=main)"
    }

    test("qualifiers pick the key") {
        for (declare in listOf<ContainerBuilder.() -> Unit>({ single(::Reports) }, { single<Reports>() })) {
            made<Reports> {
                provide(Store("main"))
                provide("replica", Store("r"))
                provide(Archive::class, Store("a"))
                provide(Shard(1), Store("1"))
                provide(Shard(2), Store("2"))
                declare()
            } shouldBe Reports(Store("r"), Store("r"), Store("r"), Store("a"), Store("2"), null)
        }
        made<Retry> {
            provide("replica", Store("r"))
            single(::replicaRetry)
        }.store shouldBe Store("r")
        for (declare in listOf<ContainerBuilder.() -> Unit>({ single(::Listening) }, { single<Listening>() })) {
            made<Listening> {
                provide(Port(1))
                provide("admin", Port(2))
                declare()
            }.port shouldBe Port(2)
        }
    }

    test("a qualified parameter never gets the unnamed binding, and has one qualifier") {
        refusal {
            provide("unnamed")
            single(::Ticket)
        } shouldContain "Nothing provides String named \"id\"."
        refusal { single(::Twice) } shouldContain "Give its parameter store: Store one qualifier"
    }

    test("what is declared inside a function has its qualifiers too") {
        val suffix = System.lineSeparator()

        class Local(@Named("replica") store: Store) {
            val text = store.name + suffix
        }

        fun local(@Named("replica") store: Store) = store.name + suffix

        made<String> {
            provide(Store("main"))
            provide("replica", Store("r"))
            single(::local)
        } shouldBe "r$suffix"
        made<Local> {
            provide(Store("main"))
            provide("replica", Store("r"))
            single(::Local)
        }.text shouldBe "r$suffix"
    }

    test("defaults that are out of reach are warned of") {
        val captured = Store(System.lineSeparator())

        class Capturing(val store: Store? = captured)

        class Plain(val store: Store? = Store("own"))

        fun local(store: Store? = captured) = Guarded(store)

        warningsOf {
            made<Plain> { single(::Plain) }.store shouldBe Store("own")
            made<String> {
                single(::local)
                single(::Capturing)
                single<Store?, String>(::emptyOf)
            }
        }.map { it.substringAfter("since it ").substringBefore('.') } shouldBe
            List(2) { "is a local function or captures variables" } + "has a reified type parameter"
    }

    test("an argument still reaches a parameter that has a qualifier") {
        container { factory(::Ticket).taking<String>() }.running {
            get<Factory<String, Ticket>>().create("7") shouldBe Ticket("7")
        }
    }

    test("a binding can give a parameter its key, by name or position") {
        made<Retry> {
            provide("replica", Store("r"))
            provide("tries", 9)
            single(::Retry).parameter("store", keyOf<Store>("replica")).parameter(1, keyOf<Int>("tries"))
        } shouldBe Retry(Store("r"), 9)
        refusal { single<Page>().parameter("count", keyOf<Int>()) } shouldContain
            "no parameter count, only number, size"
        refusal { single<Page>().parameter(2, keyOf<Int>()) } shouldContain "no parameter at position 2"
        refusal { single<Page>().parameter("size", keyOf<String>()) } shouldContain "size: Int cannot take String"
        refusal { single { Page(1) }.parameter("size", keyOf<Int>()) } shouldContain "A lambda has no parameters"
    }

    test("a key that was chosen for a parameter must be bound, even if the parameter has a default") {
        refusal {
            provide(1)
            single<Page>().parameter("size", keyOf<Int>("sise"))
        } shouldContain "Nothing provides Integer named \"sise\""
    }
})
