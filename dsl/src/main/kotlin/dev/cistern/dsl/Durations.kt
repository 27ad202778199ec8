package dev.cistern.dsl

import dev.cistern.container.Container
import dev.cistern.container.PoolDefinition
import dev.cistern.pool.Lease
import dev.cistern.pool.Pool
import dev.cistern.pool.PoolBuilder
import java.util.concurrent.CompletableFuture
import kotlin.time.Duration
import kotlin.time.toJavaDuration

/** See [PoolBuilder.acquireTimeout]. */
public fun <T : Any> PoolBuilder<T>.acquireTimeout(timeout: Duration): PoolBuilder<T> =
    acquireTimeout(timeout.toJavaDuration())

/** See [PoolBuilder.createTimeout]. */
public fun <T : Any> PoolBuilder<T>.createTimeout(timeout: Duration): PoolBuilder<T> =
    createTimeout(timeout.toJavaDuration())

/** See [PoolBuilder.hookTimeout]. */
public fun <T : Any> PoolBuilder<T>.hookTimeout(timeout: Duration): PoolBuilder<T> =
    hookTimeout(timeout.toJavaDuration())

/** See [PoolBuilder.closeTimeout]. */
public fun <T : Any> PoolBuilder<T>.closeTimeout(timeout: Duration): PoolBuilder<T> =
    closeTimeout(timeout.toJavaDuration())

/** See [PoolBuilder.idleTimeout]. */
public fun <T : Any> PoolBuilder<T>.idleTimeout(timeout: Duration): PoolBuilder<T> =
    idleTimeout(timeout.toJavaDuration())

/** See [PoolBuilder.maxLifetime]. */
public fun <T : Any> PoolBuilder<T>.maxLifetime(lifetime: Duration): PoolBuilder<T> =
    maxLifetime(lifetime.toJavaDuration())

/** See [PoolBuilder.keepalive]. */
public fun <T : Any> PoolBuilder<T>.keepalive(interval: Duration): PoolBuilder<T> = keepalive(interval.toJavaDuration())

/** See [PoolBuilder.leakThreshold]. */
public fun <T : Any> PoolBuilder<T>.leakThreshold(threshold: Duration): PoolBuilder<T> =
    leakThreshold(threshold.toJavaDuration())

/** See [PoolDefinition.acquireTimeout]. */
public fun <T : Any> PoolDefinition<T>.acquireTimeout(timeout: Duration): PoolDefinition<T> =
    acquireTimeout(timeout.toJavaDuration())

/** See [PoolDefinition.idleTimeout]. */
public fun <T : Any> PoolDefinition<T>.idleTimeout(timeout: Duration): PoolDefinition<T> =
    idleTimeout(timeout.toJavaDuration())

/** See [PoolDefinition.maxLifetime]. */
public fun <T : Any> PoolDefinition<T>.maxLifetime(lifetime: Duration): PoolDefinition<T> =
    maxLifetime(lifetime.toJavaDuration())

/** See [Pool.acquire], which blocks. A coroutine uses [borrow]. */
public fun <T : Any> Pool<T>.acquire(timeout: Duration): Lease<T> = acquire(timeout.toJavaDuration())

/** See [Pool.acquireAsync]. */
public fun <T : Any> Pool<T>.acquireAsync(timeout: Duration): CompletableFuture<Lease<T>> =
    acquireAsync(timeout.toJavaDuration())

/** See [Pool.acquireAsync]. A null [timeout] stands for the pool's. */
public fun <T : Any> Pool<T>.acquireAsync(timeout: Duration?, borrower: Any?): CompletableFuture<Lease<T>> =
    acquireAsync(timeout?.toJavaDuration(), borrower)

/** See [Container.Builder.gracePeriod]. */
public fun Container.Builder.gracePeriod(period: Duration): Container.Builder = gracePeriod(period.toJavaDuration())

/** See [Container.Builder.closeTimeout]. */
public fun Container.Builder.closeTimeout(timeout: Duration): Container.Builder = closeTimeout(timeout.toJavaDuration())
