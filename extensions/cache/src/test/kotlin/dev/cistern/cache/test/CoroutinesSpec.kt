package dev.cistern.cache.test

import dev.cistern.cache.Cache
import dev.cistern.cache.CacheStats
import dev.cistern.cache.CacheStore
import dev.cistern.cache.Cached
import dev.cistern.cache.await
import dev.cistern.cache.awaitInvalidate
import dev.cistern.cache.awaitInvalidateAll
import dev.cistern.cache.memo
import dev.cistern.cache.method
import dev.cistern.cache.nullable
import dev.cistern.dsl.container
import dev.cistern.dsl.running
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.StringSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import io.kotest.matchers.types.shouldBeSameInstanceAs
import kotlinx.coroutines.CompletableDeferred
import kotlinx.coroutines.CoroutineName
import kotlinx.coroutines.CoroutineStart.UNDISPATCHED
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.async
import kotlinx.coroutines.awaitAll
import kotlinx.coroutines.awaitCancellation
import kotlinx.coroutines.cancelAndJoin
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.launch
import kotlinx.coroutines.runBlocking
import kotlinx.coroutines.withContext
import kotlinx.coroutines.yield
import java.io.IOException
import java.time.Duration
import java.util.concurrent.CountDownLatch

@JvmInline
value class Sku(val code: String)

data class Offer(
    val sku: Sku,
    val isNew: Boolean,
    val eTag: String?,
    val sizes: List<Sku> = emptyList(),
    val stock: UInt = 1u,
    val lasts: kotlin.time.Duration = kotlin.time.Duration.parse("90s"),
    private val margin: Int = 3,
) {
    val label get() = sku.code
}

sealed interface Filter {
    data object All : Filter

    data class Named(val name: String) : Filter
}

object Counter {
    var count = 0
}

open class Offers {
    private var runs = 0

    @Cached
    open suspend fun find(sku: Sku, filter: Filter): Offer {
        yield()
        return Offer(sku, true, "${++runs}")
    }

    @Cached
    open suspend fun sku(code: String): Sku = Sku(code + ++runs)

    @Cached
    open suspend fun name(): String? {
        if (runs++ == 0) awaitCancellation()
        return currentCoroutineContext()[CoroutineName]?.name
    }
}

private fun shop() = container {
    include(Cache.bindings("shop", { ScriptedStore(true) }) { it.storeTimeout(Duration.ofSeconds(30)) })
    single(::Offers)
}

class CoroutinesSpec : StringSpec({
    fun cache() = Cache.builder(CacheStore.memory()).build()

    "a Kotlin duration has the bits by which keys and a plain method's results are stored" {
        val boxed: Any = kotlin.time.Duration.parse("5s")

        boxed.javaClass.getMethod("unbox-impl").invoke(boxed) shouldBe 10_000_000_000
    }

    "data classes, value classes and objects serve as keys and come back as results" {
        val cache = cache()
        val offer = Offer(Sku("a"), true, null, listOf(Sku("b")), UInt.MAX_VALUE)
        val offers = cache.memo<Pair<Offer, Filter.All>>("offers").nullable()
        val keys = listOf(offer, offer.copy(isNew = false), Sku("a"), "a", Filter.All, Filter.Named("a"), 1u, 1, Unit)

        keys.forEach { offers.await(it) { offer to Filter.All } }

        keys.forEach { offers.await(it) { null } shouldBe (offer to Filter.All) }
        cache.stats() shouldBe CacheStats(9, 9, 0)
        shouldThrow<IllegalArgumentException> { offers.await(Counter) { null } }.message shouldContain "Counter"
        shouldThrow<IllegalArgumentException> { cache.memo<Filter>("f") }.message shouldContain "declared as"
    }

    "a suspending method is cached, and invalidated by its value class" {
        shop().running {
            val offers = get<Offers>()
            val find = get<Cache>().method<Offers>("find")
            suspend fun tag() = offers.find(Sku("a"), Filter.All).eTag

            listOf(tag(), tag()) shouldBe listOf("1", "1")
            find.awaitInvalidate(Sku("a"), Filter.All)
            tag() shouldBe "2"
            find.awaitInvalidateAll()
            tag() shouldBe "3"
            listOf(offers.sku("b"), offers.sku("b")) shouldBe listOf(Sku("b4"), Sku("b4"))
        }
    }

    "a waiter takes over from a cancelled caller, in its own context" {
        shop().running {
            val offers = get<Offers>()
            val cache = get<Cache>()
            runBlocking {
                val first = launch(CoroutineName("first"), UNDISPATCHED) { offers.name() }
                val leaver = launch(CoroutineName("leaver"), UNDISPATCHED) { offers.name() }
                val second = async(CoroutineName("second"), UNDISPATCHED) { offers.name() }
                while (cache.stats().misses == 0L) yield()
                yield()

                leaver.cancelAndJoin()
                first.cancelAndJoin()

                second.await() shouldBe "second"
            }
        }
    }

    "whatever a cancelled computation throws stays with its caller" {
        val memo = cache().memo<Int>("f")
        runBlocking {
            val started = CompletableDeferred<Unit>()
            val first = launch {
                shouldThrow<IOException> {
                    memo.await {
                        started.complete(Unit)
                        runCatching { awaitCancellation() }
                        throw IOException()
                    }
                }
            }
            started.await()
            val second = async(start = UNDISPATCHED) { memo.await { 2 } }
            first.cancel()
            second.await() shouldBe 2
        }
    }

    "a slow store does not block the caller's thread" {
        val gate = CountDownLatch(1)
        val store = ScriptedStore(true).apply { before = ScriptedStore.holding("read", CountDownLatch(1), gate) }
        Cache.builder(store).storeTimeout(Duration.ofSeconds(30)).build().use { cache ->
            runBlocking {
                val call = async(start = UNDISPATCHED) { cache.memo<String>("f").await { "done" } }
                gate.countDown()
                call.await() shouldBe "done"
            }
            cache.stats().faults shouldBe 0
        }
    }

    "ten thousand waiters get the very failure" {
        val memo = cache().memo<Int>("f")
        val gate = CompletableDeferred<Unit>()
        val failure = IOException()
        val calls = List(10_000) {
            async(Dispatchers.Unconfined, UNDISPATCHED) {
                runCatching {
                    memo.await {
                        gate.await()
                        throw failure
                    }
                }
            }
        }
        gate.complete(Unit)

        calls.awaitAll().map { it.exceptionOrNull() }.distinct().single() shouldBeSameInstanceAs failure
        memo.stats().misses shouldBe 1
    }

    "a call of the same key from inside is told, also on another thread" {
        val memo = cache().memo<Int>("f")

        shouldThrow<IllegalStateException> {
            memo.await(1) { memo.await(2) { withContext(Dispatchers.IO) { memo.await(1) { 0 } } } }
        }.message shouldContain "calls itself"
    }
})
