package dev.cistern.benchmarks

import dev.cistern.jdbc.PooledDataSource
import dev.cistern.jdbc.transaction
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.runBlocking
import kotlinx.coroutines.withContext
import javax.sql.DataSource

/** The coroutines of [TransactionBench]. */
internal object SuspendingTransactions {
    @JvmStatic
    fun cistern(source: PooledDataSource) = inARow { source.transaction { TransactionBench.work(it) } }

    @JvmStatic
    fun byHand(source: DataSource) = inARow { withContext(Dispatchers.IO) { TransactionBench.byHand(source) } }

    private fun inARow(transaction: suspend () -> Any) =
        runBlocking(Dispatchers.Default) { repeat(TransactionBench.IN_A_ROW) { transaction() } }
}
