package dev.cistern.dsl.test

import dev.cistern.container.Container
import dev.cistern.container.WiringException
import dev.cistern.dsl.BindingsBuilder
import dev.cistern.dsl.FactoryReceiver
import dev.cistern.dsl.awaitClose
import dev.cistern.dsl.awaitStart
import dev.cistern.dsl.container
import dev.cistern.dsl.currentScope
import dev.cistern.dsl.get
import dev.cistern.dsl.getBlocking
import dev.cistern.dsl.lazy
import dev.cistern.dsl.onClose
import dev.cistern.dsl.running
import dev.cistern.dsl.withScope
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.collections.shouldBeEmpty
import io.kotest.matchers.collections.shouldHaveSize
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import kotlinx.coroutines.CompletableDeferred
import kotlinx.coroutines.CoroutineExceptionHandler
import kotlinx.coroutines.CoroutineName
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.Deferred
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.ExperimentalCoroutinesApi
import kotlinx.coroutines.NonCancellable
import kotlinx.coroutines.async
import kotlinx.coroutines.awaitAll
import kotlinx.coroutines.awaitCancellation
import kotlinx.coroutines.cancel
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.delay
import kotlinx.coroutines.job
import kotlinx.coroutines.joinAll
import kotlinx.coroutines.launch
import kotlinx.coroutines.test.currentTime
import kotlinx.coroutines.test.runCurrent
import kotlinx.coroutines.withContext
import kotlinx.coroutines.withTimeoutOrNull
import kotlinx.coroutines.yield
import java.io.IOException
import kotlin.time.Duration.Companion.minutes
import kotlin.time.Duration.Companion.seconds

private class Holder(val jobs: CoroutineScope)

@OptIn(ExperimentalCoroutinesApi::class)
class ScopeSpec : FunSpec({
    fun BindingsBuilder.transaction(log: Log) = scoped { log.open("tx") }.onClose { _, outcome ->
        delay(1.seconds)
        log.closed += outcome.toString()
    }

    timed("a suspending hook is told the outcome and cannot be cancelled") { log ->
        container(coroutineContext) { transaction(log) }.running {
            withScope { get<Resource>() }
            shouldThrow<IOException> { withScope { get<Resource>().also { throw IOException("boom") } } }
            withTimeoutOrNull(1.seconds) { withScope { get<Resource>().also { awaitCancellation() } } }
            withScope { get<Resource>().also { fail(IOException("handled")) } }
        }
        log.closed shouldBe listOf(
            "success", "failed with java.io.IOException: boom", "cancelled", "failed with java.io.IOException: handled",
        )
    }

    timed("a scope travels with its coroutines and ends after them") { log ->
        val app = container(coroutineContext) { transaction(log) }
        app.running {
            shouldThrow<IllegalStateException> { currentScope() }.message shouldBe
                "This coroutine is in no scope. Open one with withScope { }."
            withScope {
                launch { delay(5.seconds).also { log.closed += currentScope().get<Resource>().name + " used" } }
                shouldThrow<WiringException> { app.get<Resource>() }
            }
        }
        log.closed shouldBe listOf("tx used", "success")
    }

    test("parallel children on several dispatchers share one scoped instance, and other scopes none") {
        val log = Log()
        container { scoped { yield().let { log.open("scoped") } } }.running {
            List(200) {
                async(Dispatchers.Default) {
                    withScope {
                        List(6) { async(if (it % 2 == 0) Dispatchers.IO else Dispatchers.Default) { get<Resource>() } }
                    }.awaitAll().toSet()
                }
            }.awaitAll().flatten().toSet() shouldHaveSize 200
        }
        log.opened shouldHaveSize 200
        log.closed shouldHaveSize 200
    }

    timed("when the caller that runs a scoped factory is cancelled, another runs it again") { log ->
        container(coroutineContext) { scoped { delay(2.seconds).let { log.open("scoped") } } }.running {
            withScope {
                launch { withTimeoutOrNull(1.seconds) { get<Resource>() } }
                launch { get<Resource>() }
            }
            currentTime shouldBe 3_000
        }
        log.closed shouldBe listOf("scoped")
    }

    timed("an object's jobs are cancelled and joined before it closes, and their failure stops nothing") { log ->
        val reported = mutableListOf<String?>()
        suspend fun FactoryReceiver.worker(name: String): Resource {
            val jobs = get<CoroutineScope>()
            jobs.launch { error("$name job") }
            jobs.launch {
                try {
                    awaitCancellation()
                } finally {
                    withContext(NonCancellable) { delay(1.seconds) }
                    log.closed += "$name job"
                }
            }
            return log.open(name, get<Resource>("base"))
        }
        container(coroutineContext + CoroutineExceptionHandler { _, failure -> reported += failure.message }) {
            single("base") { log.open("base") }
            single("single") { worker("single") }
            scoped("scoped") { worker("scoped") }
        }.running { withScope { get<Resource>("scoped").also { delay(1.seconds) } } }
        log.closed shouldBe listOf("scoped job", "scoped", "single job", "single", "base")
        reported shouldBe listOf("single job", "scoped job")
    }

    timed("a job may ask for what depends on the object whose factory is still running") {
        val seen = CompletableDeferred<String>()
        container(coroutineContext) {
            single {
                get<CoroutineScope>().launch { seen.complete(get<String>()) }
                delay(1.seconds)
                7
            }
            single { "${get<Int>()}" }.lazy()
        }.running { seen.await() } shouldBe "7"
    }

    timed("after the grace period a scope's coroutine is cancelled") { log ->
        val app = container(coroutineContext) {
            gracePeriod = 30.seconds
            transaction(log)
        }
        val quick = launch { app.withScope { get<Resource>().also { delay(10.seconds) } } }
        val stuck = launch { app.withScope { get<Resource>().also { awaitCancellation() } } }
        runCurrent()
        app.awaitClose()
        currentTime shouldBe 31_000
        log.closed shouldBe listOf("success", "cancelled")
        joinAll(quick, stuck)
        stuck.isCancelled shouldBe true
    }

    test("closing from the container's own scope, job or hook does not wait for itself") {
        for (close in listOf<suspend Container.() -> Unit>({ awaitClose() }, { close() })) {
            val log = Log()
            lateinit var app: Container
            app = container {
                gracePeriod = 10.minutes
                closeTimeout = 10.minutes
                single { log.open("single") }.onClose { app.close().also { _ -> it.close() } }
                scoped { get<CoroutineScope>().async { app.close() } }
            }.awaitStart()
            app.withScope {
                get<Deferred<Unit>>().await()
                withContext(Dispatchers.Default) { close(app) }
                log.closed.shouldBeEmpty()
            }
            close(app)
            log.closed shouldBe listOf("single")
        }
    }

    timed("the failure of running's block reaches singletons' hooks and stays primary") { log ->
        val thrown = shouldThrow<IOException> {
            container(coroutineContext) {
                single { 1 }.onClose { _, outcome -> log.closed += outcome.toString() }
                single { "${get<Int>()}" }.onClose { error("hook") }
            }.running { throw IOException("work") }
        }
        thrown.suppressed.map { it.message } shouldBe listOf("hook")
        log.closed shouldBe listOf("failed with java.io.IOException: work")
    }

    timed("what a job asks for, early or through its scope, closes after the job") { log ->
        container(coroutineContext) {
            scoped("early") { delay(1.seconds).let { log.open("early") } }
            scoped("late") { get<Resource>("early").let { log.open("late") } }
            scoped {
                getOrNull<CoroutineScope>()?.launch {
                    get<Resource>("early")
                    currentScope().get<Resource>("late")
                    runCatching { awaitCancellation() }.also { log.closed += "job" }
                }
                log.open("owner")
            }
        }.running { withScope { get<Resource>().also { delay(2.seconds) } } }
        log.closed shouldBe listOf("job", "owner", "late", "early")
    }

    test("a job may close its own scope") {
        val closed = CompletableDeferred<Unit>()
        val app = container { scoped { Holder(get()) }.onClose { closed.complete(Unit) } }
        val scope = app.openScope()
        scope.getBlocking<Holder>().jobs.launch { scope.close() }
        closed.await()
        app.awaitClose()
        shouldThrow<IllegalStateException> { scope.getBlocking<Holder>() }
    }

    timed("a cancelled caller's factory tells the others nothing, whatever it throws") {
        container(coroutineContext) {
            scoped { runCatching { delay(2.seconds) }.fold({ "made" }, { throw IOException("aborted") }) }
        }.running {
            withScope {
                launch { withTimeoutOrNull(1.seconds) { get<String>() } }
                async { get<String>() }.await() shouldBe "made"
            }
        }
    }

    test("hooks run with the block's hookContext, and a cancelled caller still learns of their failure") {
        val app =
            container { scoped { "x" }.onClose { throw IOException(currentCoroutineContext()[CoroutineName]?.name) } }
        val thrown = CompletableDeferred<Throwable?>()
        launch {
            val result = runCatching {
                app.withScope {
                    get<String>()
                    hookContext = CoroutineName("request") + Dispatchers.IO + coroutineContext.job
                    this@launch.cancel()
                    error("block")
                }
            }
            thrown.complete(result.exceptionOrNull())
        }
        thrown.await()?.stackTraceToString() shouldContain "IOException: request"
    }
})
