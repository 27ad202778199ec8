package dev.cistern.config.test

import com.typesafe.config.ConfigFactory
import dev.cistern.config.Config
import dev.cistern.config.ConfigException
import dev.cistern.config.bind
import dev.cistern.config.get
import dev.cistern.config.getOrDefault
import dev.cistern.config.getOrNull
import dev.cistern.config.ktor
import dev.cistern.dsl.container
import dev.cistern.dsl.running
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldEndWith
import io.ktor.server.config.HoconApplicationConfig
import io.ktor.server.config.MapApplicationConfig
import io.ktor.server.config.mergeWith
import kotlin.time.Duration
import kotlin.time.Duration.Companion.minutes
import kotlin.time.Duration.Companion.seconds

private data class Retry(val times: Int = 3, val pauses: List<Duration> = emptyList())

private data class Client(
    val url: String,
    val port: Int,
    val timeout: Duration = 5.seconds,
    val every: Duration? = null,
    val proxy: String?,
    val label: String = "$url:$port",
    val retry: Retry,
) {
    constructor(url: Int, port: Int, a: Int, b: Int, c: Int, d: Int, e: Int) :
        this("$url", port + a + b + c + d + e, proxy = null, retry = Retry())

    init {
        require(port > 0) { "The port must be positive." }
    }
}

private class Plain(val size: Long, val names: Map<String, Set<Int>>)

private data class Cache(val size: Int, val ttl: Duration, val retries: List<Retry> = emptyList())

@JvmInline
private value class Port(val number: Int) {
    init {
        require(number in 1..65535) { "There is no such port." }
    }
}

private data class Listening(val port: Port, val backlog: UInt = 50u)

private fun config(vararg arguments: String) = Config.builder().arguments(*arguments).build()

class KotlinSpec : FunSpec({
    test("a data class keeps its defaults, and a nullable parameter is optional") {
        config("--url=a", "--port=1").get<Client>() shouldBe Client("a", 1, proxy = null, retry = Retry())
        config("--url=a", "--port=1", "--timeout=1m", "--every=2s", "--proxy=b", "--retry.pauses=1s,2s")
            .get<Client>() shouldBe
            Client("a", 1, 1.minutes, 2.seconds, "b", retry = Retry(pauses = listOf(1.seconds, 2.seconds)))
    }

    test("a parameter without a default is required, also a primitive one") {
        shouldThrow<ConfigException> { config("--url=a").get<Client>() }.message shouldBe
            "port is not set, and must be a whole number of at most 32 bits. Set it with --port."
        shouldThrow<ConfigException> { config("--c.url=a", "--c.port=0").get<Client>("c") }.message shouldBe
            "c (argument --c.url) is not a valid Client. The port must be positive."
    }

    test("a value class checks what it is given") {
        config("--port=80", "--backlog=7").get<Listening>() shouldBe Listening(Port(80), 7u)
        shouldThrow<ConfigException> { config("--port=99999").get<Listening>() }
            .message shouldEndWith "There is no such port."
        shouldThrow<ConfigException> { config("--port=80", "--backlog=-1").get<Listening>() }
            .message shouldEndWith "A kotlin.UInt cannot be negative."
    }

    test("the reified forms know generic types") {
        val config = config("--size=1", "--names.a=1,2", "--wait=3s")
        config.get<Plain>().run { size to names } shouldBe (1L to mapOf("a" to setOf(1, 2)))
        config.get<Duration>("wait") shouldBe 3.seconds
        config.getOrNull<List<Int>>("none") shouldBe null
        config.getOrDefault("none", 7) + config.getOrDefault("size", 7) shouldBe 8
    }

    test("a section is bound in one line, also from Ktor's own configuration") {
        val ktor = MapApplicationConfig("retry.times" to "9").apply { put("retry.pauses", listOf("1s")) }
        ktor.put("all.size", "1")
        ktor.put("all.0.times", "2")
        val config = Config.builder().ktor(ktor).build()
        config.get<List<Retry>>("all") shouldBe listOf(Retry(2))
        container { include(config.bind<Retry>("retry")) }.running { get<Retry>() } shouldBe Retry(9, listOf(1.seconds))
        container { include(config.bind<Retry>("retry", name = Deprecated::class)) }
            .running { get<Retry>(Deprecated::class) } shouldBe Retry(9, listOf(1.seconds))
    }

    test("a key named size in Ktor's map is no list, and an empty list is one") {
        val ktor = MapApplicationConfig("a.cache.size" to "0", "a.cache.ttl" to "1s", "a.caches" to "2")
        ktor.put("a.none", emptyList())
        val config = Config.builder().ktor(ktor.config("a")).build()
        config.get<Cache>("cache") shouldBe Cache(0, 1.seconds)
        config.get<Int>("caches") shouldBe 2
        config.get<List<String>>("none") shouldBe emptyList()
    }

    test("HOCON keeps its digits and its lists of objects, also under a map that is merged over it") {
        val text = """
            cache { size = 1, ttl = 1s, retries = [{ times = 1, pauses = [1s, 2s] }, {}] }
            "a/b" { version = 1.10, older = [1.00], none = null }
        """
        val hocon = HoconApplicationConfig(ConfigFactory.parseString(text))
        val alone = Config.builder().ktor(hocon).build()
        alone.get<List<Retry>>("cache.retries") shouldBe listOf(Retry(1, listOf(1.seconds, 2.seconds)), Retry())
        alone.get<Map<String, String>>("a/b") shouldBe mapOf("version" to "1.10", "older.0" to "1.00")

        val map = MapApplicationConfig(listOf("cache.size" to "9", "cache.retries.0.times" to "7"))
        Config.builder().ktor(hocon.mergeWith(map)).build().get<Cache>("cache") shouldBe
            Cache(9, 1.seconds, listOf(Retry(7)))
    }
})
