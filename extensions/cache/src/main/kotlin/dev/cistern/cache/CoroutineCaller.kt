package dev.cistern.cache

import dev.cistern.aop.Call
import dev.cistern.aop.SuspendingAdvice
import dev.cistern.aop.awaitProceed
import dev.cistern.pool.internal.support.Futures
import kotlinx.coroutines.CoroutineDispatcher
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.ensureActive
import kotlinx.coroutines.isActive
import kotlinx.coroutines.suspendCancellableCoroutine
import java.util.concurrent.CompletableFuture
import java.util.concurrent.CompletionStage
import kotlin.coroutines.AbstractCoroutineContextElement
import kotlin.coroutines.Continuation
import kotlin.coroutines.ContinuationInterceptor
import kotlin.coroutines.CoroutineContext
import kotlin.coroutines.resume
import kotlin.coroutines.startCoroutine
import kotlin.coroutines.suspendCoroutine

/** A coroutine that calls a function. What runs for it has its context and job, so cancellation reaches that directly. */
internal class CoroutineCaller(private val context: CoroutineContext, private val block: suspend () -> Any?) : Caller {
    /** Marks a computation and its children, wherever they run. */
    private class Inside(val flight: Flights.Flight, val outer: Inside?) : AbstractCoroutineContextElement(Inside) {
        companion object : CoroutineContext.Key<Inside>
    }

    override fun compute(flight: Flights.Flight): CompletionStage<*> {
        // The mark stands in for the thread, which may run other coroutines before this returns.
        flight.computing = null
        return start(context + Inside(flight, context[Inside])) {
            context.ensureActive()
            block()
        }
    }

    override fun <T> await(future: CompletableFuture<T>): CompletionStage<T> {
        val dispatches = (context[ContinuationInterceptor] as? CoroutineDispatcher)?.isDispatchNeeded(context) == true
        val awaited = if (dispatches) future else Caller.handedOff(future)
        return start(context) {
            suspendCancellableCoroutine { waiting -> awaited.whenSettled { waiting.resume(it) } }.getOrThrow()
        }
    }

    override fun isCancelled(): Boolean = !context.isActive

    override fun isInside(flight: Flights.Flight): Boolean =
        generateSequence(context[Inside]) { it.outer }.any { it.flight === flight }

    companion object {
        @JvmStatic
        fun around(call: Call, engine: Engine, arguments: Array<Any?>, labels: List<String>): CompletionStage<*> =
            SuspendingAdvice { engine.await(arguments, labels) { call.awaitProceed() } }.around(call)
    }
}

/** It ends only when the computation has, also if cancelled. Failures travel as values, so that they are not copied. */
internal suspend fun Engine.await(arguments: Array<out Any?>, labels: List<String>, block: suspend () -> Any?): Any? {
    val outcome = call(CoroutineCaller(currentCoroutineContext(), block), arguments, labels)
    return suspendCoroutine<Result<Any?>> { waiting -> outcome.whenSettled { waiting.resume(it) } }.getOrThrow()
}

private fun <T> start(context: CoroutineContext, block: suspend () -> T) = CompletableFuture<T>().also { outcome ->
    val completion = Continuation<T>(context) { result ->
        result.fold(outcome::complete) { outcome.completeExceptionally(Futures.wrapped(it)) }
    }
    block.startCoroutine(completion)
}

private fun <T> CompletionStage<T>.whenSettled(action: (Result<T>) -> Unit) {
    whenComplete { value, failure ->
        action(if (failure == null) Result.success(value) else Result.failure(Futures.unwrapped(failure)))
    }
}
