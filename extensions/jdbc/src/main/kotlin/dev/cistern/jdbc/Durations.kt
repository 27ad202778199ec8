package dev.cistern.jdbc

import kotlin.time.Duration
import kotlin.time.toJavaDuration

/** See [PooledDataSourceBuilder.acquireTimeout]. */
public fun PooledDataSourceBuilder.acquireTimeout(timeout: Duration): PooledDataSourceBuilder =
    acquireTimeout(timeout.toJavaDuration())

/** See [PooledDataSourceBuilder.validationTimeout]. */
public fun PooledDataSourceBuilder.validationTimeout(timeout: Duration): PooledDataSourceBuilder =
    validationTimeout(timeout.toJavaDuration())

/** See [PooledDataSourceBuilder.idleTimeout]. */
public fun PooledDataSourceBuilder.idleTimeout(timeout: Duration): PooledDataSourceBuilder =
    idleTimeout(timeout.toJavaDuration())

/** See [PooledDataSourceBuilder.maxLifetime]. */
public fun PooledDataSourceBuilder.maxLifetime(lifetime: Duration): PooledDataSourceBuilder =
    maxLifetime(lifetime.toJavaDuration())

/** See [PooledDataSourceBuilder.keepalive]. */
public fun PooledDataSourceBuilder.keepalive(interval: Duration): PooledDataSourceBuilder =
    keepalive(interval.toJavaDuration())

/** See [PooledDataSourceBuilder.leakThreshold]. */
public fun PooledDataSourceBuilder.leakThreshold(threshold: Duration): PooledDataSourceBuilder =
    leakThreshold(threshold.toJavaDuration())

/** See [PooledDataSourceBuilder.closeTimeout]. */
public fun PooledDataSourceBuilder.closeTimeout(timeout: Duration): PooledDataSourceBuilder =
    closeTimeout(timeout.toJavaDuration())

/** See [PooledDataSourceBuilder.awaitDatabase]. */
public fun PooledDataSourceBuilder.awaitDatabase(timeout: Duration): PooledDataSourceBuilder =
    awaitDatabase(timeout.toJavaDuration())

/** See [PooledDataSourceBuilder.transactionPerScope]. */
public fun PooledDataSourceBuilder.transactionPerScope(timeout: Duration): PooledDataSourceBuilder =
    transactionPerScope(timeout.toJavaDuration())

/** See [TransactionOptions.timeout]. */
public fun TransactionOptions.timeout(timeout: Duration): TransactionOptions = timeout(timeout.toJavaDuration())
