package dev.cistern.jdbc.test

import dev.cistern.jdbc.PooledDataSource
import dev.cistern.jdbc.test.Sql.one
import dev.cistern.jdbc.transaction
import dev.cistern.jdbc.transactionBlocking
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.Job
import kotlinx.coroutines.coroutineScope
import kotlinx.coroutines.launch
import kotlinx.coroutines.runBlocking
import kotlinx.coroutines.withTimeoutOrNull
import kotlinx.coroutines.yield
import org.postgresql.ds.PGSimpleDataSource
import java.sql.Connection
import java.sql.DriverManager
import java.sql.SQLException
import javax.sql.DataSource

/** A cancel can hit the driver's BEGIN only for microseconds, so a proxy makes the server wait for a lock inside it. */
class CancelAtBeginSpec : FunSpec({
    test("a transaction that is cancelled during its BEGIN writes nothing") {
        rowsAfterCancelAtBegin { source, job, insert ->
            runBlocking(job) { source.transaction { Sql.run(it, insert) } }
        } shouldBe "0"
    }

    test("nor does one that has joined a blocking transaction") {
        rowsAfterCancelAtBegin { source, job, insert ->
            source.transactionBlocking { runBlocking(job) { source.transaction { Sql.run(it, insert) } } }
        } shouldBe "0"
    }

    test("nor does one whose driver is hidden by a wrapper") {
        rowsAfterCancelAtBegin(::hidden) { source, job, insert ->
            runBlocking(job) { source.transaction { Sql.run(it, insert) } }
        } shouldBe "0"
    }
})

private const val LOCK = 85

private suspend fun rowsAfterCancelAtBegin(
    wrap: (Connection) -> Connection = { it },
    write: (PooledDataSource, Job, String) -> Unit,
): String {
    val postgres = Postgres.shared()
    return FaultyProxy(postgres.port(), ::holdBegin).use { proxy ->
        val url = postgres.urlThrough(proxy.port())
        val unpooled = object : DataSource by PGSimpleDataSource() {
            override fun getConnection() =
                wrap(DriverManager.getConnection(url, postgres.username(), postgres.password()))
        }
        PooledDataSource.builder(unpooled).maxSize(1).build().use { source ->
            val table = Sql.table(source)
            cancelAtBegin { job -> write(source, job, "insert into $table values (1)") }
            one(source, "select count(*) from $table")
        }
    }
}

private suspend fun cancelAtBegin(work: (Job) -> Unit) = coroutineScope {
    Postgres.shared().connect().use { holder ->
        Sql.run(holder, "select pg_advisory_lock($LOCK)")
        val job = Job()
        val worker = launch(Dispatchers.IO) { runCatching { work(job) } }
        while (one(holder, "select count(*) from pg_locks where objid = $LOCK and not granted") == "0") yield()
        job.cancel()
        // Only a cancel that reaches the server can end the work while the lock is held.
        withTimeoutOrNull(500) { worker.join() }
    }
}

private fun hidden(connection: Connection): Connection = object : Connection by connection {
    override fun <T> unwrap(type: Class<T>): T = throw SQLException("This is no wrapper.")
}

private fun holdBegin(bytes: String) = bytes
    .replace(message('Q', "BEGIN"), message('Q', "do 'begin perform pg_advisory_xact_lock($LOCK); end'; BEGIN"))
    .replace(message('C', "DO"), "")

/** A message of PostgreSQL's protocol: its type, its length in four bytes, and a text that ends in zero. */
private fun message(type: Char, text: String) = "$type\u0000\u0000\u0000${(text.length + 5).toChar()}$text\u0000"
