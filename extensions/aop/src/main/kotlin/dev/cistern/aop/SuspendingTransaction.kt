package dev.cistern.aop

import dev.cistern.jdbc.PooledDataSource
import dev.cistern.jdbc.TransactionOptions
import dev.cistern.jdbc.transaction

/** The part of [Transactions] that needs Kotlin. */
internal object SuspendingTransaction {
    @JvmStatic
    fun of(source: PooledDataSource, options: TransactionOptions): Advice =
        SuspendingAdvice { call ->
            // Inside, stack-trace recovery may put a copy in the place of the method's exception.
            var own: Throwable? = null
            runCatching {
                source.transaction(options) {
                    runCatching { call.awaitProceed() }.onFailure { own = it }.getOrThrow()
                }
            }.getOrElse { thrown ->
                throw own?.takeIf { it === thrown.cause && it.javaClass == thrown.javaClass }
                    ?: thrown
            }
        }
}
