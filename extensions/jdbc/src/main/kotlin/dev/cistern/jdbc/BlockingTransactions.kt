package dev.cistern.jdbc

import java.sql.Connection

/**
 * Runs [block] in a transaction on this thread, for code that is not in a coroutine. It is
 * [PooledDataSource.inTransaction], whose exception type Kotlin cannot infer, with the options of [transaction].
 */
public fun <R> PooledDataSource.transactionBlocking(
    isolation: Isolation? = null,
    readOnly: Boolean = false,
    retries: Int = 0,
    block: (Connection) -> R,
): R = transactionBlocking(TransactionOptions(isolation, readOnly, retries), block)

/** As the other [transactionBlocking], with all the options. */
public fun <R> PooledDataSource.transactionBlocking(options: TransactionOptions, block: (Connection) -> R): R =
    inTransaction<R, RuntimeException>(options) { block(it) }
