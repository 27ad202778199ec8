package dev.cistern.aop

import dev.cistern.pool.internal.support.Futures
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.Job
import kotlinx.coroutines.suspendCancellableCoroutine
import java.util.concurrent.CompletableFuture
import java.util.concurrent.CompletionStage
import kotlin.coroutines.AbstractCoroutineContextElement
import kotlin.coroutines.Continuation
import kotlin.coroutines.ContinuationInterceptor
import kotlin.coroutines.CoroutineContext
import kotlin.coroutines.intrinsics.COROUTINE_SUSPENDED
import kotlin.coroutines.intrinsics.intercepted
import kotlin.coroutines.intrinsics.startCoroutineUninterceptedOrReturn
import kotlin.coroutines.intrinsics.suspendCoroutineUninterceptedOrReturn
import kotlin.coroutines.resume
import kotlin.coroutines.startCoroutine

/**
 * The caller of a suspending method. Whatever runs for it has its context, job included. So cancellation reaches the
 * method directly, the caller resumes only when the method has ended, and no result is dropped.
 */
internal class CoroutineCaller(private val context: CoroutineContext) : Caller {
    /** The thread that is known to be running the caller, and so needs no dispatch. */
    @Volatile
    private var running: Thread? = null

    fun <R> onThisThread(begin: () -> R): R {
        running = Thread.currentThread()
        try {
            return begin()
        } finally {
            running = null
        }
    }

    fun <T> start(block: suspend () -> T): CompletableFuture<T> {
        val outcome = CompletableFuture<T>()
        val completion = Continuation(context, outcome::settle)
        if (running === Thread.currentThread()) {
            val result = runCatching { block.startCoroutineUninterceptedOrReturn(completion) }
            @Suppress("UNCHECKED_CAST")
            if (result.getOrNull() !== COROUTINE_SUSPENDED) outcome.settle(result as Result<T>)
        } else {
            block.startCoroutine(completion)
        }
        return outcome
    }

    override fun invoke(method: AdvisedMethod, arguments: Array<Any?>): CompletableFuture<Any?> = start {
        suspendCoroutineUninterceptedOrReturn<Any?> {
            val result = method.invoke(arrayOf(*arguments, it))
            if (result === COROUTINE_SUSPENDED) result else method.operation().boxed(result)
        }
    }

    override fun <T> await(stage: CompletionStage<T>): CompletableFuture<T> = if (Stages.hasSucceeded(stage)) {
        Stages.copy(stage)
    } else {
        start { suspendCancellableCoroutine { waiting -> stage.whenSettled { waiting.resume(it) } }.getOrThrow() }
    }

    override fun proceedHolding(turn: Any, call: Call): CompletionStage<Any?> {
        val holder = CoroutineCaller(context + Holding(turn, context[Job], context[Holding]))
        return if (running === Thread.currentThread()) {
            holder.onThisThread { call.proceedFor(holder) }
        } else {
            call.proceedFor(holder)
        }
    }

    override fun holds(turn: Any): Boolean =
        generateSequence(context[Holding]) { it.outer }.any { it.turn === turn && it.job === context[Job] }

    /**
     * Marks what runs under a lock. Neither half would do alone: children inherit the mark and run in parallel, and a
     * job can make its next call while an advice has left the last one running.
     */
    private class Holding(val turn: Any, val job: Job?, val outer: Holding?) :
        AbstractCoroutineContextElement(Holding) {
        companion object : CoroutineContext.Key<Holding>
    }

    companion object {
        /** Serves a proxy's method, whose last argument is the continuation. */
        @JvmStatic
        @Suppress("UNCHECKED_CAST")
        fun call(method: AdvisedMethod, arguments: Array<Any?>): Any? {
            val continuation = arguments.last() as Continuation<Any?>
            val caller = CoroutineCaller(continuation.context)
            val operation = method.operation()
            val outcome = caller.onThisThread { method.begin(caller, arguments.copyOf(arguments.size - 1)) }
            if (outcome.isDone && operation.boxer() == null) return operation.fitted(Futures.outcomeOf(outcome))
            if (Stages.hasSucceeded(outcome) && operation.isBoxedNull(outcome.join())) return null
            // With no dispatcher, a loop of calls that end at once would nest without this one's event loop.
            val resumed = when (continuation.context[ContinuationInterceptor]) {
                null -> Dispatchers.Unconfined.interceptContinuation(continuation)
                else -> continuation.intercepted()
            }
            outcome.whenSettled { resumed.resumeWith(it.mapCatching(operation::fitted)) }
            return COROUTINE_SUSPENDED
        }
    }
}

internal fun <T> CompletableFuture<T>.settle(result: Result<T>) {
    result.fold(::complete) { completeExceptionally(Futures.wrapped(it)) }
}

internal fun <T> CompletionStage<T>.whenSettled(action: (Result<T>) -> Unit) {
    whenComplete { value, failure ->
        action(if (failure == null) Result.success(value) else Result.failure(Futures.unwrapped(failure)))
    }
}

private fun Operation.fitted(result: Any?) = if (resultClass() == Unit::class.java) Unit else checkResult(result)
