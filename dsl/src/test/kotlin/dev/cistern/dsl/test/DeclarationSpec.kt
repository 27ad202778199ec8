package dev.cistern.dsl.test

import dev.cistern.container.Container
import dev.cistern.container.Registry
import dev.cistern.container.WiringException
import dev.cistern.dsl.bind
import dev.cistern.dsl.bindings
import dev.cistern.dsl.container
import dev.cistern.dsl.get
import dev.cistern.dsl.getBlocking
import dev.cistern.dsl.getOrNull
import dev.cistern.dsl.keyOf
import dev.cistern.dsl.running
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.collections.shouldBeEmpty
import io.kotest.matchers.shouldBe
import io.kotest.matchers.types.shouldBeSameInstanceAs
import io.mockk.coEvery
import io.mockk.coVerify
import io.mockk.mockk
import kotlinx.coroutines.delay
import kotlinx.coroutines.yield
import kotlin.time.Duration.Companion.seconds

data class Settings(val url: String)

data class Database(val url: String)

interface Users {
    suspend fun nameOf(id: Int): String
}

class SqlUsers(val database: Database) : Users {
    override suspend fun nameOf(id: Int) = "$id at ${database.url}"
}

class Greeter(val users: Users, val missing: Long?, val settings: Settings?)

class Lists(val numbers: List<Number>, val words: List<String>, val count: Int, val parse: (String) -> Int)

suspend fun connect(settings: Settings): Database {
    delay(1.seconds)
    return Database(settings.url)
}

fun twelve(a: Byte, b: Short, c: Int, d: Long, e: Float, f: Double, g: Char, h: Boolean, i: Settings, j: UInt,
    k: IntArray, l: Users?) = listOf(a, b, c, d, e, f, g, h, i.url, j, k[0], l).toString()

suspend fun twelveLater(a: Byte, b: Short, c: Int, d: Long, e: Float, f: Double, g: Char, h: Boolean, i: Settings,
    j: UInt, k: IntArray, l: Users?): String {
    yield()
    return twelve(a, b, c, d, e, f, g, h, i, j, k, l)
}

class DeclarationSpec : FunSpec({
    val storage = bindings {
        provide(Settings("db"))
        single(::connect)
        single(::SqlUsers).bind<Users>()
    }

    timed("references, lambdas, names and second keys resolve") {
        val app = container(coroutineContext) {
            include(storage)
            include(storage)
            provide("greeting", "hello")
            single("replica") { connect(Settings(get<Settings>().url + "2")) }
            single(::SqlUsers, name = "old").apply {
                bind<Users>()
                bind<Any>()
            }
            factory(::Greeter)
        }
        app.running {
            get<Users>() shouldBeSameInstanceAs get<SqlUsers>()
            get<Users>("old") shouldBeSameInstanceAs get<Any>("old")
            get<Database>("replica") shouldBe Database("db2")
            app.get<String>("greeting") shouldBe "hello"
            app.getBlocking<Greeter>().missing shouldBe null
            get<Greeter>().settings shouldBe Settings("db")
            app.getOrNull<Long>() shouldBe null
        }
    }

    timed("a reference takes twelve parameters") {
        container(coroutineContext) {
            provide(1.toByte())
            provide(2.toShort())
            provide(3)
            provide(4L)
            provide(5f)
            provide(6.0)
            provide('7')
            provide(true)
            provide(Settings("9"))
            provide(10u)
            provide(intArrayOf(11))
            factory(::twelve)
            factory(::twelveLater, name = "later")
        }.running {
            get<String>() shouldBe "[1, 2, 3, 4, 5.0, 6.0, 7, true, 9, 10, 11, null]"
            get<String>("later") shouldBe get<String>()
        }
    }

    test("Java and Kotlin spell a type as one key, and resolve each other's bindings") {
        val registry = Registry.of { binder ->
            binder.include(storage)
            binder.include(
                bindings {
                    provide(listOf<Number>(1.5))
                    provide(listOf("a"))
                    provide<(String) -> Int>(String::length)
                    factory("fromJava") { get<Lists>().count + 1 }
                },
            )
            binder.provide(Int::class.java, 7)
            binder.factory(Lists::class.java)
        }
        Container.of(registry).start().use { app ->
            app.get(SqlUsers::class.java).database shouldBe Database("db")
            with(app.get<Lists>()) { listOf(numbers, words, parse("abc")) shouldBe listOf(listOf(1.5), listOf("a"), 3) }
            app.get(keyOf<Int>("fromJava")) shouldBe 8
            app.getAsync(keyOf<Int>("fromJava")).get() shouldBe 8
        }
    }

    test("a problem gives the line of its declaration") {
        val line = Throwable("here").stackTrace[0].lineNumber + 1
        shouldThrow<WiringException> { container { single(::SqlUsers) } }.message shouldBe """
            1 problem in the registry

            1. Nothing provides Database.
                 needed by  SqlUsers (DeclarationSpec.kt:$line)
                 parameter  database: Database of SqlUsers
                 Bind it, or include the bindings that do.
        """.trimIndent()
    }

    timed("a mock overrides a binding for its dependents, and the real one is not made") { log ->
        val users = mockk<Users> { coEvery { nameOf(7) } returns "mock" }
        container(coroutineContext) {
            single { SqlUsers(Database(log.open("real").name)) }.bind<Users>()
            single(::Greeter)
            overrides { provide(users) }
        }.running { get<Greeter>().users.nameOf(7) } shouldBe "mock"
        coVerify(exactly = 1) { users.nameOf(7) }
        log.opened.shouldBeEmpty()
    }
})
