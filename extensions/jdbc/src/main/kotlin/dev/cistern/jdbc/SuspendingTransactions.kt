package dev.cistern.jdbc

import dev.cistern.jdbc.internal.tx.runSuspending
import java.sql.Connection

/**
 * Runs [block] in a transaction, on a thread where blocking is safe. Waiting for a connection holds no thread. It commits
 * once the block and its children have returned. It rolls back if they throw or the caller is cancelled, which also
 * cancels the running statement. A cancellation that comes once the commit has begun is too late: the result is returned.
 *
 * Inside the block, [PooledDataSource.getConnection] gives this transaction's connection, and a nested call joins this
 * one. [TransactionOptions] describes the options.
 *
 * @throws java.sql.SQLTransientConnectionException if no connection can be had in time
 * @throws java.sql.SQLTransactionRollbackException if the block returned, but something inside it had made a commit
 *   impossible
 */
public suspend fun <R> PooledDataSource.transaction(
    isolation: Isolation? = null,
    readOnly: Boolean = false,
    retries: Int = 0,
    block: suspend (Connection) -> R,
): R = transactions.runSuspending(TransactionOptions(isolation, readOnly, retries).rules, block)
