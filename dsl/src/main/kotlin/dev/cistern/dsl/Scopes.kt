package dev.cistern.dsl

import dev.cistern.container.Interop
import dev.cistern.container.Scope
import dev.cistern.container.ScopeOpener
import dev.cistern.container.ScopeOptions
import kotlinx.coroutines.CancellationException
import kotlinx.coroutines.Job
import kotlinx.coroutines.NonCancellable
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.job
import kotlinx.coroutines.withContext
import kotlin.coroutines.CoroutineContext
import kotlin.coroutines.EmptyCoroutineContext

/** The options of a scope with this [name], or with none. */
public fun scopeOptions(name: Any? = null): ScopeOptions =
    name?.let(ScopeOptions.DEFAULT::named) ?: ScopeOptions.DEFAULT

/** Hands in [value] under the key of [T], which `scopeValue` must have declared. */
public inline fun <reified T : Any> ScopeOptions.handing(value: T): ScopeOptions = with(keyOf<T>(), value)

/** Hands in [value] under the key of [T] and [name]. */
public inline fun <reified T : Any> ScopeOptions.handing(name: Any, value: T): ScopeOptions =
    with(keyOf<T>(name), value)

/**
 * Runs [block] in a new scope of this container or scope, whatever scope the caller is in. It ends after its coroutines,
 * and its hooks are told the outcome. What the block throws is rethrown, with their failures suppressed under it. If
 * the container's grace period runs out, the block is cancelled.
 */
public suspend fun <R> ScopeOpener.withScope(
    options: ScopeOptions = ScopeOptions.DEFAULT,
    block: suspend ScopeReceiver.() -> R,
): R {
    val caller = currentCoroutineContext().factory
    val scope = openScope(options)
    var receiver: ScopeReceiver? = null
    return thenEnd({ scope.end(it, receiver?.hookContext ?: EmptyCoroutineContext) }) {
        withContext(Ambient(scope, caller) + Inside(scope)) {
            val job = coroutineContext.job
            Interop.onCancel(scope) { job.cancel(CancellationException("The scope's parent is closing.")) }
            ScopeReceiver(scope, coroutineContext).also { receiver = it }.block()
        }
    }
}

/**
 * The innermost scope of the calling coroutine.
 *
 * @throws IllegalStateException if it is in none
 */
public suspend fun currentScope(): SuspendingResolver {
    val ambient = currentCoroutineContext()[Ambient]
    val scope = checkNotNull(ambient?.scope) { "This coroutine is in no scope. Open one with withScope { }." }
    // A factory or job asks through its own resolver, so that what it gets closes after it.
    return SuspendingResolver(ambient.caller?.takeIf { Interop.scopeOf(it) === scope } ?: scope)
}

private suspend fun Scope.end(thrown: Throwable?, hookContext: CoroutineContext) {
    if (hookContext === EmptyCoroutineContext) return end(thrown)
    // Which scope is current, and whose code is running, stay the caller's.
    val added = hookContext.minusKey(Job).minusKey(Ambient).minusKey(Inside.keyFor(this))
    // Two steps, since a cancelled caller would lose the hooks' failure on the way back from another dispatcher.
    withContext(NonCancellable) { withContext(added) { runCatching { end(thrown) } } }.getOrThrow()
}

private suspend fun Scope.end(thrown: Throwable?) {
    val step = Interop.end(this, thrown)
    if (step is Interop.Pause) withContext(NonCancellable + Inside(this)) { drive<Any>(step) }
}
