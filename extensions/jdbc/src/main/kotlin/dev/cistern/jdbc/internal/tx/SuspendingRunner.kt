package dev.cistern.jdbc.internal.tx

import dev.cistern.jdbc.internal.session.BorrowedConnection
import dev.cistern.jdbc.internal.session.PoolErrors
import dev.cistern.jdbc.internal.session.SqlErrors
import kotlinx.coroutines.CancellationException
import kotlinx.coroutines.CoroutineDispatcher
import kotlinx.coroutines.CoroutineName
import kotlinx.coroutines.CoroutineStart
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.Job
import kotlinx.coroutines.NonCancellable
import kotlinx.coroutines.asContextElement
import kotlinx.coroutines.awaitCancellation
import kotlinx.coroutines.coroutineScope
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.delay
import kotlinx.coroutines.ensureActive
import kotlinx.coroutines.launch
import kotlinx.coroutines.suspendCancellableCoroutine
import kotlinx.coroutines.withContext
import kotlinx.coroutines.withTimeoutOrNull
import java.sql.Connection
import kotlin.coroutines.AbstractCoroutineContextElement
import kotlin.coroutines.ContinuationInterceptor
import kotlin.coroutines.CoroutineContext
import kotlin.coroutines.resumeWithException

private const val THREADS_FOR_ONE_BLOCK = 64
private const val CANCEL_AGAIN_MILLIS = 50L

internal suspend fun <R> Transactions.runSuspending(options: Rules, block: suspend (Connection) -> R): R {
    enclosingTransaction()?.let { return joining(it, options, block) }
    var retried = 0
    while (true) {
        val result = handedOverInPlace { attempt(options, block) }
        val failure = result.exceptionOrNull() ?: return result.getOrThrow()
        val pause = options.pauseBeforeRetry(failure, retried++)
        if (pause < 0) throw failure
        delay(pause)
    }
}

/** Marks the coroutines of a block, as against an unconfined one that merely resumes on its thread. */
private class InBlock(source: Transactions) : AbstractCoroutineContextElement(Of(source)) {
    data class Of(val source: Transactions) : CoroutineContext.Key<InBlock>
}

/** The thread tells, so that a call also joins across blocking code and `runBlocking`. */
private suspend fun Transactions.enclosingTransaction(): Transaction? {
    val context = currentCoroutineContext()
    val confined = (context[ContinuationInterceptor] as? CoroutineDispatcher)?.isDispatchNeeded(context) == true
    return if (confined || context[InBlock.Of(this)] != null) current() else null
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

private suspend fun <R> Transactions.attempt(
    options: Rules,
    block: suspend (Connection) -> R,
): Result<R> {
    val transaction = start(awaitConnection())
    return inside(transaction, neverStarted = { transaction.connection.closeAsync() }) {
        try {
            val connection = transaction.begin(options)
            val result = transaction.cancellingStatements { block(connection) }
            currentCoroutineContext().ensureActive()
            transaction.commit()
            result
        } finally {
            transaction.end()
        }
    }
}

private suspend fun <R> Transactions.joining(
    outer: Transaction,
    options: Rules,
    block: suspend (Connection) -> R,
): R {
    outer.nestedCallBegins()
    return runCatching {
        inside(outer, neverStarted = {}) {
            outer.join(options).use { outer.cancellingStatements { block(it) } }
        }.getOrThrow()
    }.also { outer.nestedCallEnded(it.exceptionOrNull()) }.getOrThrow()
}

/** Runs [work] where it may block, and keeps its result, which a cancelled `withContext` would drop. */
private suspend fun <R> Transactions.inside(
    transaction: Transaction,
    neverStarted: () -> Unit,
    work: suspend () -> R,
): Result<R> {
    // A view of the IO dispatcher is not bound by its limit, so threads that wait for connections cannot starve this.
    val threads = Dispatchers.IO.limitedParallelism(THREADS_FOR_ONE_BLOCK)
    var result: Result<R>? = null
    try {
        withContext(threads + InBlock(this) + ofThread.asContextElement(transaction)) {
            result = runCatching { work() }
        }
    } catch (cancellation: CancellationException) {
        val failure = result?.exceptionOrNull()
        if (result == null) neverStarted()
        // A cancelled statement fails in SQL. Thrown as it is, that would fail the cancelled caller's parent.
        if (result == null || (failure != null && SqlErrors.any(failure) { true })) return Result.failure(cancellation)
    }
    return checkNotNull(result)
}

/** Runs [work], and if it is cancelled stops its statements until it has ended. No such request outlives this call. */
private suspend fun <R> Transaction.cancellingStatements(work: suspend () -> R): R = coroutineScope {
    prepareForCancel()
    val ended = Job()
    val canceller = launch(Dispatchers.Unconfined, CoroutineStart.UNDISPATCHED) {
        try {
            awaitCancellation()
        } finally {
            if (ended.isActive) cancelUntil(ended)
        }
    }
    try {
        coroutineScope { work() }
    } finally {
        ended.complete()
        canceller.cancel()
    }
}

/** Repeats, because a driver ignores a request that comes just before its statement starts. */
private suspend fun Transaction.cancelUntil(ended: Job) = withContext(NonCancellable) {
    withContext(Dispatchers.IO.limitedParallelism(1)) {
        while (ended.isActive) {
            cancel()
            withTimeoutOrNull(CANCEL_AGAIN_MILLIS) { ended.join() }
        }
    }
}

private suspend fun Transactions.awaitConnection(): BorrowedConnection {
    val context = currentCoroutineContext()
    context.ensureActive()
    val request = source.borrowAsync(context[CoroutineName]?.name, { it }, PoolErrors::asSql)
    return suspendCancellableCoroutine { borrower ->
        borrower.invokeOnCancellation { request.cancel(false) }
        request.whenComplete { connection, failure ->
            when {
                failure == null -> borrower.resume(connection) { _, unused, _ -> unused.closeAsync() }
                !request.isCancelled -> borrower.resumeWithException(failure)
            }
        }
    }
}
