package dev.cistern.aop

import dev.cistern.jdbc.Isolation
import dev.cistern.jdbc.PooledDataSource
import dev.cistern.jdbc.transaction

/** The part of [Transactions] that needs Kotlin. */
internal object SuspendingTransaction {
    @JvmStatic
    fun of(source: PooledDataSource, isolation: Isolation?, readOnly: Boolean, retries: Int): Advice =
        SuspendingAdvice { call ->
            // Inside, stack-trace recovery may put a copy in the place of the method's exception.
            var own: Throwable? = null
            runCatching {
                source.transaction(isolation, readOnly, retries) {
                    runCatching { call.awaitProceed() }.onFailure { own = it }.getOrThrow()
                }
            }.getOrElse { thrown ->
                throw own?.takeIf { it === thrown.cause && it.javaClass == thrown.javaClass }
                    ?: thrown
            }
        }
}
