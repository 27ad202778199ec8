@file:JvmName("Libraries")

package app

import dev.cistern.aop.aspect
import dev.cistern.aop.awaitProceed
import dev.cistern.aop.within
import dev.cistern.cache.Cache
import dev.cistern.cache.CacheStore
import dev.cistern.cache.Cached
import dev.cistern.check.LambdaChecks
import dev.cistern.config.Config
import dev.cistern.config.bind
import dev.cistern.dsl.container
import dev.cistern.dsl.get
import dev.cistern.dsl.running
import dev.cistern.events.Events
import dev.cistern.events.awaitPublish
import dev.cistern.events.listener
import dev.cistern.inject.Injection
import jakarta.inject.Inject
import kotlinx.coroutines.CompletableDeferred
import kotlinx.coroutines.runBlocking
import kotlinx.coroutines.withTimeout
import java.nio.file.Files
import kotlin.time.Duration
import kotlin.time.Duration.Companion.seconds

data class Db(val url: String, val timeout: Duration = 30.seconds)

data class Price(val item: String, val cents: Int)

class Reports(val db: Db, val pageSize: Int = 50)

class Audit @Inject constructor(val db: Db, val absent: Runnable?)

open class Greeter {
    open fun greet() = "hello"
}

open class Prices {
    private var calls = 0

    @Cached
    open suspend fun of(item: String) = Price(item, ++calls)
}

fun expect(name: String, expected: Any?, actual: Any?) {
    check(expected == actual) { "$name: expected $expected, but got $actual" }
    println("  ok      $name")
}

/** The part that needs no Ktor. */
fun main() = useLibraries()

fun useLibraries() = runBlocking {
    val file = Files.writeString(Files.createTempFile("app", ".yaml"), "db: {url: h2}")
    val config = Config.builder().file(file).build()
    Files.delete(file)
    val heard = CompletableDeferred<Price>()
    container {
        include(config.bind<Db>("db"))
        include(Injection.classes(Audit::class.java))
        include(Cache.bindings("shop") { CacheStore.memory() })
        single<Reports>()
        single<Greeter>()
        single<Prices>()
        aspect(within<Greeter>()) { call -> "${call.awaitProceed()}!" }
        listener<Price>("ear") { heard.complete(it) }
    }.running {
        expect("config into a data class", Db("h2"), get<Db>())
        expect("single<T>() with a default", 50, get<Reports>().pageSize)
        expect("inject with a nullable parameter", null, get<Audit>().absent)
        expect("suspending advice on a plain function", "hello!", get<Greeter>().greet())
        expect("a cached suspending function", get<Prices>().of("tea"), get<Prices>().of("tea"))
        get<Events>().awaitPublish(Price("tea", 1))
        expect("a data class as an event", Price("tea", 1), withTimeout(30.seconds) { heard.await() })
    }
    val refusal = runCatching {
        container {
            include(LambdaChecks.BINDINGS)
            scoped { Reports(get()) }
        }.close()
    }
    expect("lambda checks", true, refusal.exceptionOrNull()?.message?.contains("Nothing provides Db"))
}
