package dev.cistern.jdbc.internal.tx

import dev.cistern.jdbc.CommitUnknownException
import dev.cistern.jdbc.internal.session.BorrowedConnection
import dev.cistern.jdbc.internal.session.SqlErrors
import dev.cistern.pool.internal.support.WorkScope
import kotlinx.coroutines.CancellationException
import kotlinx.coroutines.CoroutineDispatcher
import kotlinx.coroutines.CoroutineName
import kotlinx.coroutines.CoroutineStart
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.ThreadContextElement
import kotlinx.coroutines.TimeoutCancellationException
import kotlinx.coroutines.awaitCancellation
import kotlinx.coroutines.coroutineScope
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.delay
import kotlinx.coroutines.ensureActive
import kotlinx.coroutines.isActive
import kotlinx.coroutines.job
import kotlinx.coroutines.launch
import kotlinx.coroutines.suspendCancellableCoroutine
import kotlinx.coroutines.withContext
import java.sql.Connection
import java.util.concurrent.atomic.AtomicBoolean
import kotlin.coroutines.AbstractCoroutineContextElement
import kotlin.coroutines.ContinuationInterceptor
import kotlin.coroutines.CoroutineContext
import kotlin.coroutines.resumeWithException

private const val THREADS_FOR_ONE_BLOCK = 64

/** Runs a transaction's block for a coroutine. */
internal suspend fun <R> Transactions.runSuspending(rules: Rules, work: suspend (Connection) -> R): R {
    val context = currentCoroutineContext()
    val call = Call(this, rules, placeOf(context))
    try {
        var result: Result<R>
        do {
            result = handedOverInPlace { call.attempt(work) }
            val pause = call.takePause()
            if (pause > 0) delay(pause)
        } while (pause >= 0)
        if (result.isSuccess && !context.isActive && call.enclosing == null) warnIfTimedOut(context)
        return result.getOrThrow()
    } finally {
        call.end(threads)
    }
}

private fun Transactions.warnIfTimedOut(context: CoroutineContext) {
    if (runCatching { context.ensureActive() }.exceptionOrNull() is TimeoutCancellationException) {
        warnings.committedAfterTimeout.warn()
    }
}

/** Carries a block's frame to each thread that runs its coroutines. */
private class InBlock(private val frame: Frame) :
    AbstractCoroutineContextElement(InBlock),
    ThreadContextElement<Frame?> {
    companion object : CoroutineContext.Key<InBlock>

    override fun updateThreadContext(context: CoroutineContext): Frame? = Frame.swap(frame)

    override fun restoreThreadContext(context: CoroutineContext, oldState: Frame?) {
        Frame.swap(oldState)
    }
}

/**
 * The thread tells, so that a call also joins across blocking code and `runBlocking`. An unconfined coroutine may merely
 * have resumed on the thread of a stranger's block or scope, so for it only what its own context has set counts.
 */
private fun Transactions.placeOf(context: CoroutineContext): Place {
    val place = Place.ofThread()
    if ((context[ContinuationInterceptor] as? CoroutineDispatcher)?.isDispatchNeeded(context) == true) return place
    val inScope = perScope && context.fold(false) { found, element -> found || element is WorkScope.Carrier }
    return Place(place.frame.takeIf { context[InBlock] != null }, place.scope.takeIf { inScope })
}

private object InPlace : CoroutineDispatcher() {
    override fun dispatch(context: CoroutineContext, block: Runnable) = block.run()
}

/**
 * Lets whoever frees a connection dispatch the block. A detour over the caller's dispatcher would leave the connection
 * idle for as long as that dispatcher is busy.
 */
private suspend fun <R> handedOverInPlace(attempt: suspend () -> Result<R>): Result<R> {
    var result: Result<R>? = null
    val ended = runCatching { withContext(InPlace) { result = runCatching { attempt().getOrThrow() } } }
    return result ?: Result.failure(checkNotNull(ended.exceptionOrNull()))
}

/** Runs the block where it may block, and keeps its result, which a cancelled `withContext` would drop. */
private suspend fun <R> Call.attempt(work: suspend (Connection) -> R): Result<R> {
    val block = block(awaitConnection())
    // A view of the IO dispatcher is not bound by its limit, so threads that wait for connections cannot starve this.
    val threads = Dispatchers.IO.limitedParallelism(THREADS_FOR_ONE_BLOCK)
    var result: Result<R>? = null
    try {
        withContext(threads + InBlock(block.frame)) { result = block.runToEnd(work) }
    } catch (cancellation: CancellationException) {
        if (result == null) block.abandon()
        if (result == null || result.exceptionOrNull().mayComeOfCancelling()) return Result.failure(cancellation)
    }
    return checkNotNull(result)
}

/** A cancelled statement fails in SQL. Thrown as it is, that would fail the cancelled caller's parent. */
private fun Throwable?.mayComeOfCancelling() =
    this != null && SqlErrors.any(this) { true } && !SqlErrors.any(this) { it is CommitUnknownException }

private suspend fun <R> Block.runToEnd(work: suspend (Connection) -> R): Result<R> {
    val result = runCatching {
        val watch = watch()
        val connection = begin()
        watch.stopping { work(connection) }.also {
            currentCoroutineContext().ensureActive()
            complete(it)
        }
    }
    return end(result.exceptionOrNull())?.let { Result.failure(it) } ?: result
}

/** Runs [work] so that cancelling it stops its statements, and stopping its statements cancels it. */
private suspend fun <R> Watch.stopping(work: suspend () -> R): R = coroutineScope {
    val job = coroutineContext.job
    val ended = AtomicBoolean()
    onStop { job.cancel(null) }
    val stopper = launch(Dispatchers.Unconfined, CoroutineStart.UNDISPATCHED) {
        try {
            awaitCancellation()
        } finally {
            if (!ended.get()) stop()
        }
    }
    try {
        coroutineScope { work() }
    } finally {
        ended.set(true)
        stopper.cancel(null)
    }
}

private suspend fun Call.awaitConnection(): BorrowedConnection? {
    val context = currentCoroutineContext()
    context.ensureActive()
    val request = connectAsync(context[CoroutineName]?.name)
    return suspendCancellableCoroutine { borrower ->
        borrower.invokeOnCancellation { request.cancel(false) }
        request.whenComplete { connection, failure ->
            when {
                failure == null -> borrower.resume(connection) { _, unused, _ -> unused?.closeAsync() }
                !request.isCancelled -> borrower.resumeWithException(failure)
            }
        }
    }
}
