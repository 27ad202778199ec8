package dev.cistern.dsl.test

import dev.cistern.container.CreationException
import dev.cistern.container.WiringException
import dev.cistern.dsl.BindingsBuilder
import dev.cistern.dsl.awaitStart
import dev.cistern.dsl.container
import dev.cistern.dsl.currentScope
import dev.cistern.dsl.lazy
import dev.cistern.dsl.openBlocking
import dev.cistern.dsl.running
import dev.cistern.dsl.withScope
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.collections.shouldHaveSize
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldStartWith
import io.kotest.matchers.types.shouldBeInstanceOf
import kotlinx.coroutines.CompletableDeferred
import kotlinx.coroutines.CoroutineName
import kotlinx.coroutines.ExperimentalCoroutinesApi
import kotlinx.coroutines.Job
import kotlinx.coroutines.NonCancellable
import kotlinx.coroutines.TimeoutCancellationException
import kotlinx.coroutines.asCoroutineDispatcher
import kotlinx.coroutines.async
import kotlinx.coroutines.awaitAll
import kotlinx.coroutines.awaitCancellation
import kotlinx.coroutines.coroutineScope
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.delay
import kotlinx.coroutines.launch
import kotlinx.coroutines.test.currentTime
import kotlinx.coroutines.withContext
import kotlinx.coroutines.withTimeout
import kotlinx.coroutines.withTimeoutOrNull
import kotlinx.coroutines.yield
import java.io.IOException
import java.util.concurrent.CountDownLatch
import java.util.concurrent.Executors
import kotlin.time.Duration.Companion.seconds

@OptIn(ExperimentalCoroutinesApi::class)
class StartSpec : FunSpec({
    fun BindingsBuilder.slow(name: String, log: Log, finish: suspend () -> Unit) = single(name) {
        get<Resource>("shared")
        finish()
        log.open(name)
    }

    timed("slow factories overlap and share a third") { log ->
        container(coroutineContext) {
            slow("a", log) { delay(5.seconds) }
            slow("b", log) { delay(6.seconds) }
            single("shared") { delay(1.seconds).let { log.open("shared") } }.lazy()
        }.running { currentTime } shouldBe 7_000
        log.opened shouldBe listOf("shared", "a", "b")
        log.closed.last() shouldBe "shared"
    }

    timed("when one fails the others are cancelled and awaited, and all is closed") { log ->
        val app = container(coroutineContext) {
            slow("stuck", log) { awaitCancellation() }
            slow("stubborn", log) { withContext(NonCancellable) { delay(5.seconds) } }
            slow("failing", log) { delay(1.seconds).also { throw IOException("boom") } }
            single("shared") { log.open("shared") }
        }
        shouldThrow<CreationException> { app.awaitStart() }.text shouldBe
            "Could not create Resource named \"failing\" (here): java.io.IOException: boom"
        currentTime shouldBe 5_000
        log.closed shouldBe listOf("stubborn", "shared")
    }

    timed("a cancelled start closes what it made") { log ->
        val app = container(coroutineContext) {
            slow("stuck", log) { awaitCancellation() }
            single("shared") { log.open("shared") }
        }
        withTimeoutOrNull(1.seconds) { app.awaitStart() } shouldBe null
        log.closed shouldBe listOf("shared")
    }

    test("a factory can wait for settings that arrive on its own single thread") {
        Executors.newSingleThreadExecutor().asCoroutineDispatcher().use { oneThread ->
            val settings = CompletableDeferred<String>()
            withContext(oneThread) {
                val app = container(oneThread) { single { Settings(settings.await()) } }
                val url = async { app.running { get<Settings>().url } }
                launch { yield().also { settings.complete("late") } }
                url.await() shouldBe "late"
            }
        }
    }

    timed("a factory's own timeout fails all who wait, and cancels none") {
        container(coroutineContext) {
            single("single") { withTimeout<String>(1.seconds) { awaitCancellation() } }.lazy()
            scoped("scoped") { withTimeout<String>(1.seconds) { awaitCancellation() } }
        }.running {
            withScope {
                listOf("single", "single", "scoped", "scoped").map { name ->
                    async { shouldThrow<CreationException> { get<String>(name) }.cause }
                }.awaitAll().forEach { it.shouldBeInstanceOf<TimeoutCancellationException>() }
            }
            currentTime shouldBe 1_000
        }
    }

    timed("a singleton is made in the container's context, so its first caller's cancellation spoils nothing") { log ->
        container(coroutineContext + CoroutineName("container")) {
            single { delay(2.seconds).let { log.open(currentCoroutineContext()[CoroutineName]!!.name) } }.lazy()
            factory { currentCoroutineContext()[CoroutineName]!!.name }
        }.running {
            withContext(CoroutineName("caller")) {
                withTimeoutOrNull(1.seconds) { get<Resource>() } shouldBe null
                get<Resource>().name shouldBe "container"
                get<String>() shouldBe "caller"
            }
            currentTime shouldBe 2_000
        }
        log.closed shouldBe listOf("container")
    }

    timed("a job in the context is not adopted") {
        val cancelled = Job().apply { cancel() }
        val app = container(coroutineContext + cancelled) { single { delay(1.seconds).let { 1 } } }
        app.running { get<Int>() } shouldBe 1
    }

    timed("a cycle of suspending factories is an error, from any number of sides") {
        val app = container(coroutineContext) {
            single("a") { delay(1.seconds).let { get<Int>("b") } }
            single("b") { delay(1.seconds).let { coroutineScope { async { get<Int>("c") }.await() } } }
            single("c") { delay(1.seconds).let { get<Int>("a") } }
        }
        shouldThrow<WiringException> { app.awaitStart() }.text.lines()[1].split(" -> ") shouldHaveSize 4
        container(coroutineContext) { scoped { currentScope().get<Int>() } }.running {
            shouldThrow<WiringException> { withScope { get<Int>() } }.text shouldStartWith "Integer depends on itself."
        }
    }

    test("a chain of ten thousand suspending singletons starts") {
        container {
            provide(0, 0)
            for (i in 10_000 downTo 1) single(i) { get<Int>(i - 1) + 1 }
        }.running { get<Int>(10_000) } shouldBe 10_000
    }

    test("openBlocking hands over what it opened although its caller was cancelled") {
        val log = Log()
        val opening = CompletableDeferred<Unit>()
        val release = CountDownLatch(1)
        container {
            scoped {
                openBlocking {
                    opening.complete(Unit)
                    release.await()
                    log.open("socket")
                }
            }
        }.running {
            val request = launch { withScope { get<Resource>() } }
            opening.await()
            request.cancel()
            release.countDown()
            request.join()
            log.closed shouldBe listOf("socket")
        }
    }
})
