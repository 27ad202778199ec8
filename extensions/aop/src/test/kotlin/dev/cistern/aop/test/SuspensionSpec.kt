package dev.cistern.aop.test

import dev.cistern.aop.Advice
import dev.cistern.aop.Aspect
import dev.cistern.aop.Call
import dev.cistern.aop.MutualExclusion
import dev.cistern.aop.SuspendingAdvice
import dev.cistern.aop.annotated
import dev.cistern.aop.aspect
import dev.cistern.aop.awaitProceed
import dev.cistern.aop.awaitProceedWith
import dev.cistern.aop.exceptionHandler
import dev.cistern.aop.within
import dev.cistern.dsl.bind
import dev.cistern.dsl.container
import dev.cistern.dsl.get
import dev.cistern.dsl.running
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.types.shouldBeInstanceOf
import io.kotest.matchers.types.shouldBeSameInstanceAs
import kotlinx.coroutines.CancellationException
import kotlinx.coroutines.CompletableDeferred
import kotlinx.coroutines.CoroutineName
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.CoroutineStart
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.Job
import kotlinx.coroutines.NonCancellable
import kotlinx.coroutines.asCoroutineDispatcher
import kotlinx.coroutines.awaitCancellation
import kotlinx.coroutines.cancelAndJoin
import kotlinx.coroutines.coroutineScope
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.delay
import kotlinx.coroutines.future.await
import kotlinx.coroutines.launch
import kotlinx.coroutines.runBlocking
import kotlinx.coroutines.test.StandardTestDispatcher
import kotlinx.coroutines.test.TestCoroutineScheduler
import kotlinx.coroutines.test.runTest
import kotlinx.coroutines.withContext
import kotlinx.coroutines.withTimeoutOrNull
import kotlinx.coroutines.yield
import java.io.IOException
import java.util.concurrent.CompletableFuture
import java.util.concurrent.CopyOnWriteArrayList
import java.util.concurrent.Executors
import java.util.concurrent.TimeUnit
import java.util.concurrent.atomic.AtomicInteger
import kotlin.coroutines.Continuation
import kotlin.coroutines.EmptyCoroutineContext
import kotlin.coroutines.startCoroutine

@JvmInline
value class Sku(val text: String)

interface Tasks {
    fun plain(body: () -> Any?): Any?

    fun future(body: () -> CompletableFuture<Any?>): CompletableFuture<Any?>

    suspend fun suspending(body: suspend () -> Any?): Any?

    suspend fun sku(text: String): Sku?

    suspend fun result(value: String?): Result<String?>

    suspend fun noResult(pause: Long): Result<String>?

    suspend fun nothing()
}

class RealTasks : Tasks {
    override fun plain(body: () -> Any?) = body()

    override fun future(body: () -> CompletableFuture<Any?>) = body()

    override suspend fun suspending(body: suspend () -> Any?) = body()

    override suspend fun sku(text: String) = text.takeIf { it.isNotEmpty() }?.let(::Sku)

    override suspend fun result(value: String?) = Result.success(value)

    override suspend fun noResult(pause: Long): Result<String>? = delay(pause).let { null }

    override suspend fun nothing() = Unit
}

interface Doubler<T> {
    fun twice(value: T): T
}

class IntDoubler : Doubler<Int> {
    @Marked
    override fun twice(value: Int) = 2 * value
}

open class Greeter(val greeting: String) {
    @Marked
    open suspend fun greet(name: String = "you") = "$greeting $name".also { yield() }
}

suspend fun tasksWith(advice: Advice) = tasksWith(listOf(advice))

suspend fun tasksWith(advice: List<Advice>) = container {
    single(::RealTasks).bind<Tasks>()
    include(advice.fold(Aspect.on(within<Tasks>())) { aspect, next -> aspect.around(next) })
}.get<Tasks>()

class SuspensionSpec : FunSpec({
    val seen = mutableListOf<Any?>()
    beforeTest { seen.clear() }

    test("advice written for Java sees the real result or exception, once, at real completion") {
        val tasks = tasksWith { call -> call.proceed().whenComplete { result, failure -> seen += result ?: failure } }
        val failure = IOException()

        tasks.suspending { yield().also { seen += "resumed" }.let { "real" } } shouldBe "real"
        runCatching { tasks.suspending { yield().also { throw failure } } }.exceptionOrNull() shouldBeSameInstanceAs
            failure
        shouldThrow<IOException> { tasks.plain { throw failure } } shouldBeSameInstanceAs failure
        seen shouldBe listOf("resumed", "real", failure, failure)
    }

    test("one suspending advice serves all three styles") {
        val tasks = tasksWith(SuspendingAdvice { call -> delay(1).let { listOf(call.awaitProceed()) } })

        tasks.plain { Thread.currentThread() } shouldBe listOf(Thread.currentThread())
        tasks.future { CompletableFuture.supplyAsync { 2 } }.await() shouldBe listOf(2)
        tasks.suspending { yield().let { 3 } } shouldBe listOf(3)
    }

    test("a cancelled caller resumes only when the method has ended, and advice is told") {
        val tasks = tasksWith(Advice.onError { _, failure -> seen += failure is CancellationException })
        val caller = launch(start = CoroutineStart.UNDISPATCHED) {
            tasks.suspending {
                runCatching { awaitCancellation() }
                    .also { withContext(NonCancellable) { delay(10).also { seen += "cleaned up" } } }
                    .getOrThrow()
            }
        }
        caller.cancelAndJoin()
        seen shouldBe listOf("cleaned up", true)
    }

    test("the method gets the advice's context, timeout and virtual time") {
        val tasks = tasksWith(
            SuspendingAdvice { call ->
                withContext(CoroutineName("advice")) { withTimeoutOrNull(60_000) { call.awaitProceed() } }
            },
        )
        runTest {
            tasks.suspending { currentCoroutineContext()[CoroutineName]?.name } shouldBe "advice"
            tasks.suspending { awaitCancellation() } shouldBe null
        }
    }

    test("cancelling its future cancels a future method under suspending advice") {
        val unwanted = CompletableFuture<Any?>()

        tasksWith(SuspendingAdvice { it.awaitProceed() }).future { unwanted }.cancel(false)

        unwanted.isCancelled shouldBe true
    }

    test("a timeout in advice cancels a future method") {
        val scheduler = TestCoroutineScheduler()
        val tasks = tasksWith(
            SuspendingAdvice { call ->
                withContext(StandardTestDispatcher(scheduler)) { withTimeoutOrNull(60_000) { call.awaitProceed() } }
            },
        )
        val late = CompletableFuture<Any?>()

        val result = tasks.future { late }
        scheduler.advanceUntilIdle()

        result.await() shouldBe null
        late.isCancelled shouldBe true
    }

    test("a method that is called from another thread still runs in its caller's context") {
        val elsewhere = CompletableFuture.delayedExecutor(1, TimeUnit.MILLISECONDS)
        val tasks = tasksWith { call -> CompletableFuture.runAsync({}, elsewhere).thenCompose { call.proceed() } }

        runBlocking { tasks.suspending { Thread.currentThread() } } shouldBe Thread.currentThread()
    }

    test("a plain method under suspending advice keeps its caller's interrupt") {
        val tasks = tasksWith(SuspendingAdvice { it.awaitProceed() })
        Thread.currentThread().interrupt()

        val inside = tasks.plain { Thread.currentThread().isInterrupted }

        listOf(Thread.interrupted(), inside) shouldBe listOf(true, true)
    }

    test("value classes and Unit survive whether or not advice suspends") {
        for (pause in 0L..1L) {
            val tasks = tasksWith(SuspendingAdvice { call -> delay(pause).let { call.awaitProceed() } })
            listOf(tasks.sku("a"), tasks.sku("")) shouldBe listOf(Sku("a"), null)
            listOf(tasks.result("b").getOrThrow(), tasks.result(null).getOrThrow()) shouldBe listOf("b", null)
        }
        listOf(tasksWith(SuspendingAdvice { null }).nothing()) shouldBe listOf(Unit)
    }

    test("no value of a value class stays null, for advice and for the caller") {
        val seen = mutableListOf<Any?>()
        val tasks = tasksWith(SuspendingAdvice { call -> call.awaitProceed().also { seen += it } })

        listOf(tasks.sku(""), tasks.noResult(pause = 1)) shouldBe listOf(null, null)
        seen shouldBe listOf(null, null)
        listOf(tasks.noResult(pause = 0)) shouldBe listOf(null)
    }

    test("a loop of value-class calls with no dispatcher keeps its stack") {
        val tasks = tasksWith(Call::proceed)
        var count: Result<Int>? = null
        suspend { (1..20_000).count { tasks.result("a").isSuccess } }
            .startCoroutine(Continuation(EmptyCoroutineContext) { count = it })
        count?.getOrThrow() shouldBe 20_000
    }

    test("an open class keeps its properties and defaults, and a generic override is found") {
        container {
            single { Greeter("hello") }
            single<Doubler<Int>> { IntDoubler() }
            aspect(annotated<Marked>()) { call -> call.awaitProceedWith(call.awaitProceed()) }
        }.running {
            get<Greeter>().run { listOf(greeting, greet()) } shouldBe listOf("hello", "hello hello you")
            get<Doubler<Int>>().twice(1) shouldBe 4
        }
    }

    test("exclusion holds across suspension among threads, futures and coroutines, some cancelled") {
        val tasks = tasksWith(MutualExclusion())
        val inside = AtomicInteger()
        val overlaps = AtomicInteger()

        fun enter() = overlaps.addAndGet(inside.getAndIncrement())

        // Not Dispatchers.IO. It shares its scheduler with Default, which can leave a task queued until the next
        // dispatch when a thread starts to block (kotlinx.coroutines#3660). Here there would be no next one.
        val threads = autoClose(Executors.newCachedThreadPool().asCoroutineDispatcher())
        coroutineScope {
            repeat(3000) { number ->
                val job = launch(if (number % 30 == 0) threads else Dispatchers.Default) {
                    when (number % 30) {
                        0 -> tasks.plain { enter().also { inside.decrementAndGet() } }

                        1 -> tasks.future {
                            enter().let { CompletableFuture.supplyAsync(inside::decrementAndGet) }
                        }.await()

                        else -> tasks.suspending {
                            enter()
                            runCatching { yield() }.also { inside.decrementAndGet() }.getOrThrow()
                        }
                    }
                }
                if (number % 3 == 2) launch(Dispatchers.Default) { job.cancel() }
            }
        }
        overlaps.get() shouldBe 0
        tasks.suspending { tasks.suspending { "again" } } shouldBe "again"
    }

    test("a coroutine that has stopped waiting for its exclusive call does not enter beside it") {
        val impatient = Advice { call -> call.proceed().let { CompletableFuture.completedFuture("gave up") } }
        val tasks = tasksWith(listOf(impatient, MutualExclusion()))
        val gate = CompletableDeferred<Unit>()
        val firstHadEnded = CompletableDeferred<Boolean>()

        tasks.suspending { gate.await() }
        tasks.suspending { firstHadEnded.complete(gate.isCompleted) }
        gate.complete(Unit)

        firstHadEnded.await() shouldBe true
    }

    test("a coroutine that is launched inside an exclusive call waits for its end") {
        val tasks = tasksWith(MutualExclusion())
        val order = CopyOnWriteArrayList<String>()

        val child = tasks.suspending {
            CoroutineScope(currentCoroutineContext())
                .launch(start = CoroutineStart.UNDISPATCHED) { tasks.suspending { order.add("child") } }
                .also { order += "parent" }
        }
        (child as Job).join()

        order shouldBe listOf("parent", "child")
    }

    test("a failed background job goes to the most specific handler") {
        val handled = CompletableDeferred<Throwable>()
        container {
            exceptionHandler<Exception> { _, _ -> handled.completeExceptionally(AssertionError("too general")) }
            exceptionHandler<IOException> { failure, _ -> handled.complete(failure) }
            single { get<CoroutineScope>().launch { throw IOException() } }
        }.running { handled.await().shouldBeInstanceOf<IOException>() }
    }
})
