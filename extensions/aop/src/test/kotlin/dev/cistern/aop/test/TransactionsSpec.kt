package dev.cistern.aop.test

import dev.cistern.aop.Transactional
import dev.cistern.aop.Transactions
import dev.cistern.dsl.container
import dev.cistern.dsl.running
import dev.cistern.jdbc.Isolation
import dev.cistern.jdbc.dataSource
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.types.shouldBeSameInstanceAs
import kotlinx.coroutines.CompletableDeferred
import kotlinx.coroutines.awaitCancellation
import kotlinx.coroutines.cancelAndJoin
import kotlinx.coroutines.future.await
import kotlinx.coroutines.launch
import kotlinx.coroutines.yield
import org.h2.jdbc.JdbcConnection
import java.io.IOException
import java.sql.Connection
import java.sql.SQLException
import java.util.concurrent.CompletableFuture
import javax.sql.DataSource

@Transactional(retries = 1)
open class Rows(private val source: DataSource) {
    open fun plain(n: Int, then: () -> Unit) = insert(n).also { then() }

    open fun future(n: Int, then: () -> Unit): CompletableFuture<Void> = insert(n).let {
        CompletableFuture.runAsync(then)
    }

    open suspend fun suspending(n: Int, then: suspend () -> Unit) = yield().also { insert(n) }.also { then() }

    @Transactional(isolation = [Isolation.SERIALIZABLE])
    open fun isolation() = source.connection.use { it.unwrap(JdbcConnection::class.java).transactionIsolation }

    open fun sum() = source.connection.use {
        it.createStatement().executeQuery("select sum(n) from numbers").apply { next() }.getInt(1)
    }

    private fun insert(n: Int) = source.connection.use {
        it.createStatement().execute("insert into numbers values ($n)")
    }
}

private suspend fun withRows(test: suspend (Rows) -> Unit) = container {
    dataSource("jdbc:h2:mem:;INIT=create table numbers (n int)") { maxSize(1) }
    include(Transactions.BINDINGS)
    single(::Rows)
}.running { test(get()) }

class TransactionsSpec : FunSpec({
    test("each style commits when it has really succeeded, and a nested call joins") {
        withRows { rows ->
            rows.plain(1) {}
            rows.future(2) {}.await()
            rows.suspending(4) { rows.suspending(8) { rows.plain(16) {} } }
            rows.sum() shouldBe 31
            rows.isolation() shouldBe Connection.TRANSACTION_SERIALIZABLE
        }
    }

    test("each style rolls back on a late failure, which arrives unchanged") {
        withRows { rows ->
            val failure = IOException()
            listOf(
                runCatching { rows.plain(1) { throw failure } }.exceptionOrNull(),
                runCatching { rows.future(2) { throw failure }.get() }.exceptionOrNull()?.cause,
                runCatching { rows.suspending(4) { yield().also { throw failure } } }.exceptionOrNull(),
            ).forEach { it shouldBeSameInstanceAs failure }
            rows.sum() shouldBe 0
        }
    }

    test("a cancelled call rolls back, and a conflict is retried") {
        withRows { rows ->
            val begun = CompletableDeferred<Unit>()
            val caller = launch { rows.suspending(1) { begun.complete(Unit).also { awaitCancellation() } } }
            begun.await()
            caller.cancelAndJoin()
            var runs = 0
            rows.suspending(2) { if (++runs == 1) throw SQLException("conflict", "40001") }
            listOf(runs, rows.sum()) shouldBe listOf(2, 2)
        }
    }
})
