package dev.cistern.dsl

import dev.cistern.container.Container
import dev.cistern.container.Interop
import dev.cistern.container.Key
import dev.cistern.container.Resolver
import dev.cistern.container.ScopeOptions
import kotlinx.coroutines.CancellationException
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.NonCancellable
import kotlinx.coroutines.coroutineScope
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.future.await
import kotlinx.coroutines.runInterruptible
import kotlinx.coroutines.withContext

/**
 * Starts the container, runs [block] and its coroutines, and closes the container with their outcome, also if the
 * caller is cancelled. What the block throws is rethrown, with the failures of hooks suppressed under it.
 */
public suspend fun <R> Container.running(block: suspend ContainerReceiver.() -> R): R {
    awaitStart()
    return thenEnd({ end(it) }) { coroutineScope { ContainerReceiver(this@running, coroutineContext).block() } }
}

/** As [Container.start], holding no thread. If it fails or is cancelled, the container is closed before this throws. */
public suspend fun Container.awaitStart(): Container = try {
    startAsync().await()
} catch (cancellation: CancellationException) {
    end(cancellation)
    throw cancellation
}

/** As [Container.close], holding no thread. It cannot be cancelled. */
public suspend fun Container.awaitClose(): Unit = end(null)

/** As [Container.reset], holding no thread. Cancelling the caller does not stop it. */
public suspend inline fun <reified T : Any> Container.awaitReset(name: Any? = null): Unit = awaitReset(keyOf<T>(name))

/** As [Container.reset], holding no thread. Cancelling the caller does not stop it. */
public suspend fun Container.awaitReset(key: Key<*>) {
    Interop.reset(this, key, caller()).await()
}

/**
 * As [Container.verify], on a thread where it may block, so that it also works under a test's dispatcher. Cancelling
 * the caller ends it early, and what it made is still closed.
 */
public suspend fun Container.awaitVerify(values: ScopeOptions = ScopeOptions.DEFAULT): Unit =
    runInterruptible(Dispatchers.IO) { verify(values) }

/** Runs [work], and then [end] with what it threw, if anything. */
internal inline fun <R> thenEnd(end: (Throwable?) -> Unit, work: () -> R): R {
    val result = try {
        work()
    } catch (thrown: Throwable) {
        end(thrown)
        throw thrown
    }
    end(null)
    return result
}

private suspend fun Container.end(thrown: Throwable?) {
    val closed = Interop.end(this, thrown, caller())
    withContext(NonCancellable) { closed.await() }
}

/** The factory, hook, job or scope of this container's family that the coroutine belongs to. */
private suspend fun Container.caller(): Resolver? {
    val context = currentCoroutineContext()
    return context[Inside.keyFor(this)]?.resolver
        ?: context[Ambient]?.caller?.takeIf { Interop.familyOf(it) === Interop.familyOf(this) }
}
