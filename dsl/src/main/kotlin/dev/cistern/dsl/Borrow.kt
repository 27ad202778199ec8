package dev.cistern.dsl

import dev.cistern.pool.Lease
import dev.cistern.pool.Pool
import kotlinx.coroutines.CoroutineName
import kotlinx.coroutines.NonCancellable
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.ensureActive
import kotlinx.coroutines.future.await
import kotlinx.coroutines.suspendCancellableCoroutine
import kotlinx.coroutines.withContext
import java.util.concurrent.CompletableFuture
import java.util.concurrent.CompletionException
import kotlin.coroutines.resumeWithException
import kotlin.time.Duration
import kotlin.time.toJavaDuration

/**
 * Lends an item to [block], which must not keep or close it, and returns it to the pool on every path. Waiting holds no
 * thread. If cancellation races with the hand-over, the item goes back to the pool; `acquireAsync().await()` could drop
 * it. The pool's leak reports name the borrower by its [CoroutineName], if it has one.
 *
 * @param timeout replaces the pool's `acquireTimeout`
 * @throws dev.cistern.pool.PoolException if no item can be had
 */
public suspend fun <T : Any, R> Pool<T>.borrow(timeout: Duration? = null, block: suspend (T) -> R): R {
    val context = currentCoroutineContext()
    context.ensureActive()
    val request = acquireAsync(timeout?.toJavaDuration(), context[CoroutineName])
    val lease = if (request.isDone && !request.isCompletedExceptionally) request.join() else request.awaitLease()
    try {
        return block(lease.get())
    } finally {
        val returned = lease.closeAsync()
        if (!returned.isDone) withContext(NonCancellable) { returned.await() }
    }
}

private suspend fun <T : Any> CompletableFuture<Lease<T>>.awaitLease(): Lease<T> =
    suspendCancellableCoroutine { borrower ->
        borrower.invokeOnCancellation { cancel(false) }
        whenComplete { lease, failure ->
            when {
                failure == null -> borrower.resume(lease) { _, unused, _ -> unused.closeAsync() }
                !isCancelled -> borrower.resumeWithException((failure as? CompletionException)?.cause ?: failure)
            }
        }
    }
