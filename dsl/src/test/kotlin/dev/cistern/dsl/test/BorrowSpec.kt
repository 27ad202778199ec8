package dev.cistern.dsl.test

import dev.cistern.dsl.acquireTimeout
import dev.cistern.dsl.borrow
import dev.cistern.dsl.container
import dev.cistern.dsl.destroy
import dev.cistern.dsl.keepalive
import dev.cistern.dsl.leakThreshold
import dev.cistern.dsl.maxSize
import dev.cistern.dsl.reset
import dev.cistern.dsl.running
import dev.cistern.dsl.validate
import dev.cistern.dsl.withScope
import dev.cistern.pool.Pool
import dev.cistern.pool.PoolTimeoutException
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.collections.shouldHaveSize
import io.kotest.matchers.ints.shouldBeGreaterThan
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import io.kotest.matchers.types.shouldNotBeSameInstanceAs
import kotlinx.coroutines.CancellationException
import kotlinx.coroutines.CompletableDeferred
import kotlinx.coroutines.CoroutineName
import kotlinx.coroutines.CoroutineStart
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.asCoroutineDispatcher
import kotlinx.coroutines.async
import kotlinx.coroutines.awaitAll
import kotlinx.coroutines.cancelAndJoin
import kotlinx.coroutines.delay
import kotlinx.coroutines.joinAll
import kotlinx.coroutines.launch
import kotlinx.coroutines.withContext
import kotlinx.coroutines.yield
import java.util.concurrent.ConcurrentLinkedQueue
import java.util.concurrent.Executors
import java.util.concurrent.atomic.AtomicBoolean
import java.util.concurrent.atomic.AtomicInteger
import kotlin.random.Random
import kotlin.time.Duration.Companion.milliseconds
import kotlin.time.Duration.Companion.seconds
import kotlin.time.toJavaDuration

private class Item : AutoCloseable {
    val held = AtomicBoolean()
    val closes = AtomicInteger()

    override fun close() {
        closes.incrementAndGet()
    }
}

class BorrowSpec : FunSpec({
    timed("a pool's factory and hooks suspend in the container's context") { log ->
        container(coroutineContext) {
            pool { delay(1.seconds).let { log.open("item") } }.maxSize(1).acquireTimeout(20.seconds)
                .validate { delay(1.seconds).let { log.closed.size != 1 } }
                .reset { delay(1.seconds).also { log.closed += "reset" } }
                .destroy { item -> delay(1.seconds).also { log.closed += "destroyed ${item.name}" } }
        }.running {
            val first = withScope { get<Resource>() }
            get<Pool<Resource>>().borrow { it shouldNotBeSameInstanceAs first }
        }
        log.closed shouldBe listOf("reset", "destroyed item", "reset", "destroyed item")
    }

    test("a timeout names the coroutine that holds the item, and where it borrowed") {
        container { pool(::Item).maxSize(1).leakThreshold(20.seconds) }.running {
            val pool = get<Pool<Item>>()
            val timeout = withContext(CoroutineName("checkout")) {
                pool.borrow { shouldThrow<PoolTimeoutException> { pool.borrow(1.milliseconds) { } } }
            }
            timeout.message shouldContain "by \"CoroutineName(checkout)\" at BorrowSpec.kt:"
        }
    }

    test("keepalive runs a suspending validation with no borrower") {
        val tested = CompletableDeferred<Item>()
        container { pool(::Item).keepalive(5.milliseconds).validate { tested.complete(it) } }.running {
            get<Pool<Item>>().borrow { it } shouldBe tested.await()
        }
    }

    test("more coroutines than items all finish on one thread") {
        Executors.newSingleThreadExecutor().asCoroutineDispatcher().use { oneThread ->
            container(oneThread) { pool(::Item).maxSize(2).reset { yield() } }.running {
                val used = mutableSetOf<Item>()
                val bothInUse = CompletableDeferred<Unit>()
                suspend fun work(item: Item) {
                    if (used.add(item) && used.size == 2) bothInUse.complete(Unit)
                    bothInUse.await()
                    yield()
                }
                List(500) { i ->
                    async(oneThread) {
                        if (i % 2 == 0) withScope { work(get<Item>()) } else get<Pool<Item>>().borrow { work(it) }
                    }
                }.awaitAll()
                used shouldHaveSize 2
            }
        }
    }

    test("when a return races the waiter's cancellation, the waiter or the pool has the item") {
        Pool.builder(::Item).maxSize(1).build().use { pool ->
            withContext(Dispatchers.Default) {
                repeat(10_000) {
                    val lease = pool.acquireAsync().get()
                    val waiter = launch(start = CoroutineStart.UNDISPATCHED) { pool.borrow { } }
                    val returner = launch { lease.close() }
                    waiter.cancelAndJoin()
                    returner.join()
                }
            }
            pool.acquire().close() // The last return may still be on its way.
            pool.stats().idle() shouldBe 1
        }
    }

    test("a timeout arrives as the pool's own exception") {
        Pool.builder(::Item).maxSize(1).build().use { pool ->
            pool.borrow { shouldThrow<PoolTimeoutException> { pool.borrow(10.milliseconds) { } } }
        }
    }

    test("threads, futures and coroutines with timeouts and cancellation never share or lose an item") {
        val made = ConcurrentLinkedQueue<Item>()
        val shared = AtomicInteger()
        val uses = AtomicInteger()
        val pool = Pool.builder { Item().also { made += it } }.maxSize(3).validate { uses.get() % 97 != 0 }.build()
        fun Item.work() {
            if (held.getAndSet(true) || closes.get() > 0) shared.incrementAndGet()
            uses.incrementAndGet()
            Thread.yield()
            held.set(false)
        }
        List(24) { worker ->
            launch(if (worker % 3 == 0) Dispatchers.IO else Dispatchers.Default) {
                val random = Random(worker)
                repeat(600) {
                    val patience = random.nextInt(3).milliseconds
                    val attempt = launch {
                        runCatching {
                            when (worker % 3) {
                                0 -> pool.acquire(patience.toJavaDuration()).use { it.get().work() }

                                1 -> pool.borrow(patience) { it.work().also { yield() } }

                                else -> pool.acquireAsync(patience.toJavaDuration()).apply {
                                    thenAccept { lease -> lease.use { it.get().work() } }
                                    yield()
                                }.cancel(false)
                            }
                        }.onFailure { if (it !is PoolTimeoutException && it !is CancellationException) throw it }
                    }
                    if (random.nextInt(4) == 0) yield().also { attempt.cancel() }
                    attempt.join()
                }
            }
        }.joinAll()
        List(3) { pool.acquire() }.forEach { it.close() }
        pool.close()
        shared.get() shouldBe 0
        uses.get() shouldBeGreaterThan 100
        made.map { it.closes.get() }.toSet() shouldBe setOf(1)
    }
})
