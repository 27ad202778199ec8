package dev.cistern.events

import dev.cistern.container.Key
import dev.cistern.dsl.BindingsBuilder
import dev.cistern.dsl.ScopeReceiver
import dev.cistern.dsl.keyOf
import dev.cistern.dsl.withScope
import kotlinx.coroutines.CoroutineName
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.future.await
import kotlinx.coroutines.future.future

/** As [Events.publish], holding no thread. Cancelling withdraws an event that has not left yet. */
public suspend fun Events.awaitPublish(event: Any) {
    publishAsync(event).await()
}

/**
 * Declares a [Listener] that runs [handle] on the IO dispatcher, in the delivery's scope.
 *
 * @param options such as `{ concurrency(4).retries(2) }`
 */
public inline fun <reified E : Any> BindingsBuilder.listener(
    name: String,
    options: Listener.() -> Listener = { this },
    noinline handle: suspend ScopeReceiver.(E) -> Unit,
): Unit = include(listenerOf(name, handle).options())

/** Declares a [Listener] that calls a plain or suspending method of a bound object, as in `Mailer::send`. */
@JvmName("methodListener")
public inline fun <reified L : Any, reified E : Any> BindingsBuilder.listener(
    name: String,
    noinline method: suspend (L, E) -> Unit,
    options: Listener.() -> Listener = { this },
): Unit = include(listenerOf(name, E::class.java, keyOf<L>(), method).options())

/** A suspending [Listener], to give to [Events.listen]. */
public inline fun <reified E : Any> listenerOf(
    name: String,
    noinline handle: suspend ScopeReceiver.(E) -> Unit,
): Listener = listenerOf(name, E::class.java, handle)

@PublishedApi
internal fun <L : Any, E : Any> listenerOf(
    name: String,
    event: Class<E>,
    key: Key<L>,
    method: suspend (L, E) -> Unit,
): Listener = listenerOf(name, event) { method(get(key), it) }.needing(key)

@PublishedApi
internal fun <E : Any> listenerOf(
    name: String,
    event: Class<E>,
    handle: suspend ScopeReceiver.(E) -> Unit,
): Listener = Listener(name, event, null) { parent, options, one ->
    // It needs no parent job: a container that stops waiting cancels the coroutines of its scopes.
    CoroutineScope(Dispatchers.IO + CoroutineName(name))
        .future { parent.withScope(options) { handle(event.cast(one)) } }
}
