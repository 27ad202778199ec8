package dev.cistern.dsl

import dev.cistern.container.Interop
import dev.cistern.container.PoolDefinition
import dev.cistern.pool.PoolBuilder
import kotlin.time.Duration
import kotlin.time.toJavaDuration

/** A binding made by `pool`. Its hooks run in the container's context. */
public typealias PoolBinding<T> = Binding<T, Kind.Pooled>

/** See [PoolBuilder.maxSize]. */
public fun <T : Any> PoolBinding<T>.maxSize(maxSize: Int): PoolBinding<T> = configure { maxSize(maxSize) }

/** See [PoolBuilder.minIdle]. */
public fun <T : Any> PoolBinding<T>.minIdle(minIdle: Int): PoolBinding<T> = configure { minIdle(minIdle) }

/** See [PoolBuilder.maxWaiters]. */
public fun <T : Any> PoolBinding<T>.maxWaiters(maxWaiters: Int): PoolBinding<T> = configure { maxWaiters(maxWaiters) }

/** See [PoolBuilder.acquireTimeout]. A pool keeps real time, also under `runTest`. */
public fun <T : Any> PoolBinding<T>.acquireTimeout(timeout: Duration): PoolBinding<T> =
    configure { acquireTimeout(timeout.toJavaDuration()) }

/** See [PoolBuilder.idleTimeout]. */
public fun <T : Any> PoolBinding<T>.idleTimeout(timeout: Duration): PoolBinding<T> =
    configure { idleTimeout(timeout.toJavaDuration()) }

/** See [PoolBuilder.maxLifetime]. */
public fun <T : Any> PoolBinding<T>.maxLifetime(lifetime: Duration): PoolBinding<T> =
    configure { maxLifetime(lifetime.toJavaDuration()) }

/** See [PoolBuilder.lifetimeJitter]. */
public fun <T : Any> PoolBinding<T>.lifetimeJitter(fraction: Double): PoolBinding<T> =
    configure { lifetimeJitter(fraction) }

/** See [PoolBuilder.keepalive]. */
public fun <T : Any> PoolBinding<T>.keepalive(interval: Duration): PoolBinding<T> =
    configure { keepalive(interval.toJavaDuration()) }

/** See [PoolBuilder.leakThreshold]. */
public fun <T : Any> PoolBinding<T>.leakThreshold(threshold: Duration): PoolBinding<T> =
    configure { leakThreshold(threshold.toJavaDuration()) }

/** See [PoolBuilder.validate]. */
public fun <T : Any> PoolBinding<T>.validate(check: suspend (T) -> Boolean): PoolBinding<T> =
    apply { Interop.validate(definition, hookOf(check)) }

/** See [PoolBuilder.reset]. */
public fun <T : Any> PoolBinding<T>.reset(hook: suspend (T) -> Unit): PoolBinding<T> =
    apply { Interop.reset(definition, hookOf(hook)) }

/** Closes each item with [hook], in place of `AutoCloseable.close`, and before its dependencies. */
public fun <T : Any> PoolBinding<T>.destroy(hook: suspend (T) -> Unit): PoolBinding<T> =
    apply { Interop.onClose(definition, hookOf(hook)) }

/** Sets any other option of the pool, as [PoolDefinition.configure] does. */
public fun <T : Any> PoolBinding<T>.configure(options: PoolBuilder<T>.() -> Unit): PoolBinding<T> =
    apply { definition.configure { it.options() } }

@Suppress("UNCHECKED_CAST")
private val <T : Any> PoolBinding<T>.definition get() = recipe as PoolDefinition<T>
