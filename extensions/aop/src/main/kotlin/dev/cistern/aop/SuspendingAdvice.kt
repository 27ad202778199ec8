package dev.cistern.aop

import dev.cistern.pool.internal.support.Futures
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.CoroutineStart
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.launch
import kotlinx.coroutines.suspendCancellableCoroutine
import java.util.concurrent.CompletableFuture
import java.util.concurrent.CompletionStage
import kotlin.coroutines.resume
import kotlin.coroutines.suspendCoroutine

/**
 * Advice that may suspend, for methods of every style. It runs in the coroutine of a suspending method's caller, on the
 * blocked thread of a plain method's, and for a future method in a coroutine that cancelling the future cancels.
 */
public fun interface SuspendingAdvice : Advice {
    /** Gives the call's result, usually from [awaitProceed]. What it throws reaches the caller unchanged. */
    public suspend fun advise(call: Call): Any?

    override fun around(call: Call): CompletionStage<*> = when (val caller = call.caller) {
        is CoroutineCaller -> caller.start { advise(call) }
        is FutureCaller -> launchFor(caller) { advise(call) }
        else -> blockOn { advise(call) }
    }
}

/** As [Call.proceed], and gives the result or throws. The method gets this coroutine's context and cancellation. */
public suspend fun Call.awaitProceed(): Any? = awaitOutcome { proceedFor(it) }

/** As [awaitProceed], with other arguments. */
public suspend fun Call.awaitProceedWith(vararg arguments: Any?): Any? = awaitOutcome {
    proceedFor(it, fitting(arguments))
}

// Failures travel as values, which the stack-trace recovery of coroutines does not replace by copies.
private suspend fun Call.awaitOutcome(proceed: (Caller) -> CompletableFuture<Any?>): Any? = when (caller) {
    is CoroutineCaller -> {
        val inner = CoroutineCaller(currentCoroutineContext())
        val outcome = inner.onThisThread { proceed(inner) }
        suspendCoroutine<Result<Any?>> { waiting -> outcome.whenSettled { waiting.resume(it) } }.getOrThrow()
    }

    is FutureCaller -> suspendCancellableCoroutine<Result<Any?>> { waiting ->
        val inner = caller.detached()
        waiting.invokeOnCancellation { inner.cancel() }
        proceed(inner).whenSettled { waiting.resume(it) }
    }.getOrThrow()

    else -> Futures.outcomeOf(proceed(caller))
}

private fun launchFor(caller: FutureCaller, block: suspend () -> Any?) = CompletableFuture<Any?>().also { outcome ->
    val scope = CoroutineScope(Dispatchers.Default)
    val job = scope.launch(start = CoroutineStart.UNDISPATCHED) { outcome.settle(runCatching { block() }) }
    caller.onCancel { job.cancel(null) }
}

private fun blockOn(block: suspend () -> Any?) = CompletableFuture<Any?>().also { outcome ->
    try {
        val settle: suspend CoroutineScope.() -> Unit = { outcome.settle(runCatching { block() }) }
        RunBlocking.run(settle)
    } catch (interrupt: InterruptedException) {
        outcome.completeExceptionally(BlockedCaller.interrupted(interrupt))
    }
}
