package dev.cistern.aop

import dev.cistern.jdbc.PooledDataSource
import dev.cistern.jdbc.TransactionOptions
import dev.cistern.jdbc.transaction
import kotlinx.coroutines.CancellationException
import kotlinx.coroutines.Job
import kotlinx.coroutines.channels.Channel
import kotlinx.coroutines.coroutineScope
import kotlinx.coroutines.flow.Flow
import kotlinx.coroutines.flow.FlowCollector
import kotlinx.coroutines.flow.SharedFlow
import kotlinx.coroutines.flow.collect
import kotlinx.coroutines.flow.flow
import kotlinx.coroutines.flow.takeWhile
import kotlinx.coroutines.isActive
import kotlinx.coroutines.launch
import java.sql.SQLTransactionRollbackException

/**
 * One collection of a transactional method's flow. A flow must emit in its collector's context, so the transaction runs in
 * a coroutine of its own. It waits after each element until the collector is done with that, so it commits only if the
 * collector has not failed either.
 */
internal class TransactionalFlow private constructor(
    private val source: PooledDataSource,
    private val options: TransactionOptions,
) {
    private val elements = Channel<Any?>()
    private val goOn = Channel<Unit>(Channel.CONFLATED)

    @Volatile
    private var committed = false
    private var stopped = false

    private suspend fun produce(upstream: Flow<*>) {
        var emitted = false
        runCatching {
            source.transaction(options) {
                if (emitted) throw SQLTransactionRollbackException(NO_RETRY, "40000")
                upstream.takeWhile { element ->
                    emitted = true
                    elements.send(element)
                    goOn.receiveCatching().isSuccess
                }.collect()
            }
            committed = true
        }.also { elements.close(it.exceptionOrNull()) }.getOrThrow()
    }

    private suspend fun run(upstream: Flow<*>, to: FlowCollector<Any?>, readOnly: Boolean, stoppedEarly: Runnable) {
        try {
            coroutineScope {
                val producer = launch { produce(upstream) }
                for (element in elements) {
                    runCatching { to.emit(element) }.onFailure { stop ->
                        // While this is active, a cancellation comes from an operator such as first().
                        if (stop is CancellationException && isActive) stopEarly(producer, readOnly, stoppedEarly)
                    }.getOrThrow()
                    goOn.send(Unit)
                }
            }
        } catch (cancellation: CancellationException) {
            // As with a block, one that comes during the commit is too late.
            if (!committed || stopped) throw cancellation
        }
    }

    /** Reading may end early without failing an enclosing transaction. */
    private suspend fun stopEarly(producer: Job, readOnly: Boolean, warn: Runnable) {
        stopped = true
        if (readOnly) goOn.close(null).also { producer.join() } else warn.run()
    }

    companion object {
        private const val NO_RETRY = "The transaction met a conflict, and its flow had already emitted."

        /** A shared flow does no work for its collector and never ends, so it is left as it is. */
        @JvmStatic
        fun of(
            result: Any?,
            source: PooledDataSource,
            options: TransactionOptions,
            readOnly: Boolean,
            stoppedEarly: Runnable,
        ): Any? = if (result !is Flow<*> || result is SharedFlow<*>) {
            result
        } else {
            flow { TransactionalFlow(source, options).run(result, this, readOnly, stoppedEarly) }
        }
    }
}
