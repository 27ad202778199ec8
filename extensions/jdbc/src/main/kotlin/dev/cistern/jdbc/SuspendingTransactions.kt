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
 * @throws CommitUnknownException if it may have committed, also to a cancelled caller. After any other exception it has not.
 */
public suspend fun <R> PooledDataSource.transaction(
    isolation: Isolation? = null,
    readOnly: Boolean = false,
    retries: Int = 0,
    block: suspend (Connection) -> R,
): R = transaction(TransactionOptions(isolation, readOnly, retries), block)

/**
 * As the other [transaction], with all the options. Limit its time with [TransactionOptions.timeout]: a `withTimeout`
 * around it throws also when its time runs out during a commit that succeeds.
 */
public suspend fun <R> PooledDataSource.transaction(options: TransactionOptions, block: suspend (Connection) -> R): R =
    transactions.runSuspending(options.rules, block)
