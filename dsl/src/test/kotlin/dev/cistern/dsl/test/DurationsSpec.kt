package dev.cistern.dsl.test

import dev.cistern.container.Container
import dev.cistern.container.PoolDefinition
import dev.cistern.container.Registry
import dev.cistern.dsl.acquire
import dev.cistern.dsl.acquireAsync
import dev.cistern.dsl.acquireTimeout
import dev.cistern.dsl.closeTimeout
import dev.cistern.dsl.createTimeout
import dev.cistern.dsl.gracePeriod
import dev.cistern.dsl.hookTimeout
import dev.cistern.dsl.idleTimeout
import dev.cistern.dsl.keepalive
import dev.cistern.dsl.leakThreshold
import dev.cistern.dsl.maxLifetime
import dev.cistern.pool.Pool
import dev.cistern.pool.PoolException
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.assertions.throwables.shouldThrowAny
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import io.kotest.matchers.types.shouldBeSameInstanceAs
import kotlinx.coroutines.future.await
import kotlin.time.Duration
import kotlin.time.Duration.Companion.microseconds
import kotlin.time.Duration.Companion.seconds

class DurationsSpec : FunSpec({
    fun pool() = Pool.builder { Any() }.maxSize(1)

    fun container() = Container.builder(Registry.of { })

    fun define(option: PoolDefinition<Any>.() -> Unit) =
        Container.of(Registry.of { it.pool(Any::class.java).using { Any() }.option() }).start().close()

    val bad = (-2).seconds
    listOf<Pair<String, () -> Any>>(
        "acquireTimeout must be positive, but is -2 s." to { pool().acquireTimeout(bad) },
        "createTimeout must be positive, but is -2 s." to { pool().createTimeout(bad) },
        "hookTimeout must be positive, but is -2 s." to { pool().hookTimeout(bad) },
        "closeTimeout must not be negative, but is -2 s." to { pool().closeTimeout(bad) },
        "idleTimeout must be positive, but is -2 s." to { pool().idleTimeout(bad) },
        "maxLifetime must be positive, but is -2 s." to { pool().maxLifetime(bad) },
        "keepalive must be positive, but is -2 s." to { pool().keepalive(bad) },
        "leakThreshold must be positive, but is -2 s." to { pool().leakThreshold(bad) },
        "acquireTimeout must be positive, but is -4 s." to { define { acquireTimeout(bad * 2) } },
        "idleTimeout must be positive, but is -4 s." to { define { idleTimeout(bad * 2) } },
        "maxLifetime must be positive, but is -4 s." to { define { maxLifetime(bad * 2) } },
        "gracePeriod must not be negative, but is PT-2S." to { container().gracePeriod(bad) },
        "closeTimeout must be positive, but is PT-2S." to { container().closeTimeout(bad) },
    ).forEach { (message, set) ->
        test("the time reaches its option: $message") { shouldThrowAny(set).message shouldContain message }
    }

    test("a borrower's timeout keeps its fraction of a millisecond") {
        val short = 250.microseconds
        pool().build().use { pool ->
            pool.acquire().use {
                shouldThrow<PoolException> { pool.acquire(short) }.message shouldContain "0.25 ms"
                shouldThrow<PoolException> { pool.acquireAsync(short).await() }.message shouldContain "0.25 ms"
                shouldThrow<PoolException> { pool.acquireAsync(short, "job").await() }.message shouldContain "0.25 ms"
            }
        }
    }

    test("in a pool, an infinite time never runs out") {
        val never = Duration.INFINITE
        pool().acquireTimeout(never).createTimeout(never).hookTimeout(never).closeTimeout(never).idleTimeout(never)
            .maxLifetime(never).keepalive(never).leakThreshold(never).validate { true }.build().use { pool ->
                val first = pool.acquire()
                val item = first.get()
                val waiting = pool.acquireAsync(never)
                shouldThrow<PoolException> { pool.acquire(0.05.seconds) }
                waiting.isDone shouldBe false
                first.close()
                waiting.await().use { it.get() shouldBeSameInstanceAs item }
            }
    }

    test("a container with infinite times closes what it made") {
        var closed = false
        val registry = Registry.of { it.single(AutoCloseable::class.java).using { AutoCloseable { closed = true } } }
        Container.builder(registry).gracePeriod(Duration.INFINITE).closeTimeout(Duration.INFINITE).build()
            .start().close()
        closed shouldBe true
    }
})
