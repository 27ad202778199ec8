package dev.cistern.jdbc.test

import dev.cistern.dsl.container
import dev.cistern.dsl.running
import dev.cistern.jdbc.Isolation
import dev.cistern.jdbc.PooledDataSource
import dev.cistern.jdbc.dataSource
import dev.cistern.jdbc.test.Sql.one
import dev.cistern.jdbc.transaction
import dev.cistern.jdbc.transactionBlocking
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.shouldNotBe
import kotlinx.coroutines.CompletableDeferred
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.CoroutineStart
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.Job
import kotlinx.coroutines.asCoroutineDispatcher
import kotlinx.coroutines.async
import kotlinx.coroutines.awaitAll
import kotlinx.coroutines.awaitCancellation
import kotlinx.coroutines.cancelAndJoin
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.launch
import kotlinx.coroutines.runBlocking
import kotlinx.coroutines.withContext
import kotlinx.coroutines.withTimeout
import kotlinx.coroutines.yield
import java.io.IOException
import java.sql.Connection
import java.sql.SQLException
import java.sql.SQLTransactionRollbackException
import java.util.concurrent.Executors

class TransactionSpec : FunSpec({
    lateinit var source: PooledDataSource
    lateinit var table: String

    fun Connection.insert(n: Int) = Sql.run(this, "insert into $table values ($n)")

    fun sum() = one(source, "select coalesce(sum(n), 0) from $table").toInt()

    beforeTest {
        source = Sql.postgres().build()
        table = Sql.table(source)
    }
    afterTest {
        source.stats().leased() shouldBe 0
        source.close()
    }

    test("nested calls of every kind join, across suspensions and dispatchers") {
        source.transaction { connection ->
            connection.insert(1)
            withContext(Dispatchers.Default) { source.transaction { it.insert(2) } }
            source.transactionBlocking { runBlocking { source.transaction { it.insert(4) } } }
            yield()
            source.connection.use { it.insert(8) }
            Postgres.shared().connect().use { one(it, "select count(*) from $table") } shouldBe "0"
        }
        sum() shouldBe 15
    }

    test("a coroutine that merely resumes on a block's thread does not join") {
        val signal = CompletableDeferred<Unit>()
        val stranger = launch(Dispatchers.Unconfined) {
            signal.await()
            source.transaction { it.insert(1) }
        }
        shouldThrow<IOException> { source.transaction { signal.complete(Unit).also { throw IOException("no") } } }
        stranger.join()
        sum() shouldBe 1
    }

    test("a failure rolls back, also that of a nested call which is caught") {
        shouldThrow<IOException> { source.transaction { it.insert(1).also { throw IOException("no") } } }
        shouldThrow<SQLTransactionRollbackException> {
            source.transaction { connection ->
                connection.insert(2)
                shouldThrow<IOException> { source.transaction { throw IOException("no") } }
            }
        }
        sum() shouldBe 0
    }

    test("half of a nested call that outlives the block is not committed") {
        val written = CompletableDeferred<Unit>()
        lateinit var nested: Job
        shouldThrow<SQLTransactionRollbackException> {
            source.transaction {
                nested = CoroutineScope(currentCoroutineContext() + Job()).launch {
                    source.transaction { connection ->
                        connection.insert(1)
                        written.complete(Unit)
                        awaitCancellation()
                    }
                }
                written.await()
            }
        }
        nested.cancelAndJoin()
        sum() shouldBe 0
    }

    test("the blocking form takes the same options") {
        var runs = 0
        source.transactionBlocking(Isolation.SERIALIZABLE, readOnly = true, retries = 1) {
            if (++runs == 1) throw SQLException("conflict", "40001")
            one(it, "show transaction_isolation") + " " + one(it, "show transaction_read_only")
        } shouldBe "serializable on"
    }

    test("a waiter holds no thread, and a block runs on none of the caller's") {
        Executors.newSingleThreadExecutor().asCoroutineDispatcher().use { single ->
            withContext(single) {
                val caller = Thread.currentThread()
                val held = source.connection
                val waiters = List(200) {
                    async(start = CoroutineStart.UNDISPATCHED) { source.transaction { Thread.currentThread() } }
                }
                source.stats().waiting() shouldBe 200
                held.close()
                waiters.awaitAll().forEach { it shouldNotBe caller }
            }
        }
    }

    test("cancelling stops the running statement, rolls back, and keeps the connection") {
        val session = one(source, "select pg_backend_pid()")
        // Some of these cancel just before the statement starts.
        repeat(20) {
            val started = CompletableDeferred<Unit>()
            val work = launch {
                source.transaction { connection ->
                    connection.insert(1)
                    started.complete(Unit)
                    Sql.run(connection, "select pg_sleep(600)")
                }
            }
            started.await()
            if (it == 0) awaitSleep(session)
            work.cancelAndJoin()
        }
        sum() shouldBe 0
        one(source, "select pg_backend_pid()") shouldBe session
    }

    test("a statement that outlives the first request to cancel it is asked again") {
        val session = one(source, "select pg_backend_pid()")
        val sleep = "perform pg_sleep(40)"
        val stubborn = "do 'begin $sleep; exception when query_canceled then $sleep; end'"
        val work = launch { source.transaction { Sql.run(it, stubborn) } }
        awaitSleep(session)
        work.cancel()
        withTimeout(20_000) { work.join() }
        one(source, "select pg_backend_pid()") shouldBe session
    }

    test("cancelling a suspended block rolls back") {
        val started = CompletableDeferred<Unit>()
        val work = launch {
            source.transaction { connection ->
                connection.insert(1)
                started.complete(Unit)
                awaitCancellation()
            }
        }
        started.await()
        work.cancelAndJoin()
        sum() shouldBe 0
    }

    test("a transaction goes on while every IO thread waits for its connection") {
        val go = CompletableDeferred<Unit>()
        val holder = async(start = CoroutineStart.UNDISPATCHED) { source.transaction { go.await() } }
        val blocked = List(100) { async(Dispatchers.IO) { source.connection.close() } }
        while (source.stats().waiting() < 64) yield()
        go.complete(Unit)
        (blocked + holder).awaitAll()
        source.stats().waiting() shouldBe 0
    }

    test("a conflict is retried with the same options") {
        var runs = 0
        val level = source.transaction(Isolation.SERIALIZABLE, retries = 2) { connection ->
            connection.insert(++runs)
            if (runs < 3) throw SQLException("conflict", "40001")
            one(connection, "show transaction_isolation")
        }
        level shouldBe "serializable"
        sum() shouldBe 3
    }

    test("one line binds each database, and a class is a name as in the DSL") {
        container {
            dataSource("jdbc:h2:mem:first") { maxSize(1) }
            dataSource("jdbc:h2:mem:second", name = "audit")
            dataSource("jdbc:h2:mem:third", name = Deprecated::class)
        }.running {
            get<PooledDataSource>().transaction { it.catalog } shouldBe "FIRST"
            withScope { get<Connection>("audit").catalog } shouldBe "SECOND"
            withScope { get<Connection>(Deprecated::class).catalog } shouldBe "THIRD"
        }
    }
})

private suspend fun awaitSleep(session: String) = Postgres.shared().connect().use {
    while (one(it, "select wait_event from pg_stat_activity where pid = $session") != "PgSleep") yield()
}
