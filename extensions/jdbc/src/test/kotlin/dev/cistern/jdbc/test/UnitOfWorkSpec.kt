package dev.cistern.jdbc.test

import dev.cistern.container.Lifespan
import dev.cistern.dsl.container
import dev.cistern.dsl.getBlocking
import dev.cistern.dsl.lazy
import dev.cistern.dsl.per
import dev.cistern.dsl.running
import dev.cistern.dsl.withScope
import dev.cistern.jdbc.CommitUnknownException
import dev.cistern.jdbc.PooledDataSource
import dev.cistern.jdbc.Propagation
import dev.cistern.jdbc.TransactionOptions
import dev.cistern.jdbc.dataSource
import dev.cistern.jdbc.transaction
import dev.cistern.jdbc.transactionBlocking
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import io.kotest.matchers.types.shouldBeInstanceOf
import kotlinx.coroutines.CompletableDeferred
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.async
import kotlinx.coroutines.awaitAll
import kotlinx.coroutines.awaitCancellation
import kotlinx.coroutines.cancelAndJoin
import kotlinx.coroutines.coroutineScope
import kotlinx.coroutines.launch
import kotlinx.coroutines.withContext
import kotlinx.coroutines.withTimeoutOrNull
import kotlinx.coroutines.yield
import org.h2.jdbcx.JdbcDataSource
import java.io.IOException
import java.sql.Connection
import java.sql.SQLException
import java.sql.SQLTimeoutException
import java.time.Duration
import javax.sql.DataSource

private fun timeout(millis: Long) = TransactionOptions.DEFAULT.timeout(Duration.ofMillis(millis))

private fun propagation(kind: Propagation) = TransactionOptions.DEFAULT.propagation(kind)

class UnitOfWorkSpec : FunSpec({
    lateinit var source: PooledDataSource
    lateinit var table: String
    lateinit var gate: Gate

    fun Connection.insert(n: Int) = Sql.run(this, "insert into $table values ($n)")

    fun DataSource.insert(n: Int) = connection.use { it.insert(n) }

    fun committed() = Postgres.shared().connect().use { Sql.one(it, "select coalesce(sum(n), 0) from $table") }.toInt()

    fun perScope() = container { include(Sql.postgres().transactionPerScope().toBindings()) }

    beforeTest {
        source = Sql.postgres().build()
        table = Sql.table(source)
        gate = Gate()
    }
    afterTest {
        gate.close()
        source.close()
    }

    test("a savepoint is undone alone, and a separate transaction commits alone") {
        source.resize(2)
        source.transaction { connection ->
            connection.insert(1)
            shouldThrow<SQLException> {
                source.transaction(propagation(Propagation.SAVEPOINT)) {
                    withContext(Dispatchers.Default) { source.insert(2) }
                    connection.insert(1)
                }
            }
            source.transaction(propagation(Propagation.SEPARATE)) { yield().also { source.insert(4) } }
            source.insert(8)
            committed() shouldBe 4
        }
        committed() shouldBe 13
    }

    test("cancelling a savepoint stops its statement, and the caller goes on") {
        source.transaction { connection ->
            coroutineScope {
                val savepoint = launch {
                    source.transaction(propagation(Propagation.SAVEPOINT)) {
                        it.insert(1)
                        Sql.run(it, gate.statement())
                    }
                }
                gate.awaitWaiters(1)
                savepoint.cancelAndJoin()
            }
            connection.insert(2)
        }
        committed() shouldBe 2
    }

    test("a timeout ends a statement, a suspension and a wait, and does not cancel the caller") {
        shouldThrow<SQLTimeoutException> { source.transaction(timeout(200)) { Sql.run(it, gate.statement()) } }
        shouldThrow<SQLTimeoutException> {
            source.transaction(timeout(200)) { it.insert(1).also { awaitCancellation() } }
        }
        source.connection.use { shouldThrow<SQLTimeoutException> { source.transaction(timeout(50)) { } } }
        committed() shouldBe 0
    }

    test("under timeouts of 1 to 5 ms, exactly those that returned have committed") {
        source.resize(4)
        val outcomes = (0..<4).map { worker ->
            async {
                (worker * 200..<worker * 200 + 200).associateWith { n ->
                    // One in ten has time enough, so that both outcomes occur on any machine.
                    runCatching {
                        source.transaction(timeout(if (n % 10 ==
                            0) {
                            30_000
                        } else {
                            n % 5 + 1L
                        })) { it.insert(n) }
                    }
                }
            }
        }.awaitAll().flatMap { it.toList() }
        val (returned, threw) = outcomes.partition { it.second.isSuccess }
        val (unknown, failed) = threw.partition { it.second.exceptionOrNull() is CommitUnknownException }

        failed.forEach { it.second.exceptionOrNull().shouldBeInstanceOf<SQLTimeoutException>() }
        Sql.numbers(source, table) - unknown.map { it.first }.toSet() shouldBe returned.map { it.first }.toSet()
    }

    test("a caller that is cancelled during the commit gets its true outcome, also an unknown one") {
        gate.holdCommits(table)
        suspend fun cancelledInCommit(then: () -> Unit): Result<String> = coroutineScope {
            val outcome = CompletableDeferred<Result<String>>()
            val caller = launch(Dispatchers.IO) {
                outcome.complete(runCatching { source.transaction { it.insert(1).let { "done" } } })
            }
            gate.awaitWaiters(1)
            caller.cancel()
            then()
            outcome.await()
        }
        cancelledInCommit(gate::killWaiters).exceptionOrNull().shouldBeInstanceOf<CommitUnknownException>()
        cancelledInCommit(gate::open).getOrThrow() shouldBe "done"
        committed() shouldBe 1
    }

    test("a withTimeout that hides a commit is warned of") {
        gate.holdCommits(table)
        CapturedLog().use { log ->
            val timedOut = CompletableDeferred<Unit>()
            val caller = async(Dispatchers.IO) {
                withTimeoutOrNull(1_500) {
                    launch { runCatching { awaitCancellation() }.also { timedOut.complete(Unit) } }
                    source.transaction { it.insert(1) }
                }
            }
            gate.awaitWaiters(1)
            timedOut.await()
            gate.open()
            caller.await() shouldBe null
            log.warnings().single() shouldContain "TransactionOptions.timeout"
        }
    }

    for ((limit, builder) in mapOf(
        "the pool's" to { Sql.postgres().transactionPerScope().acquireTimeout(Duration.ofMillis(500)) },
        "the scope's" to { Sql.postgres().transactionPerScope(Duration.ofMillis(200)) },
    )) {
        test("a wait that lasts until $limit timeout is warned of only if it blocks a dispatcher's thread") {
            container { include(builder().toBindings()) }.running {
                val db = get<PooledDataSource>()
                db.connection.use {
                    CapturedLog().use { log ->
                        shouldThrow<SQLException> { withScope { db.transaction { it.insert(1) } } }
                        log.warnings() shouldBe emptyList()

                        shouldThrow<SQLException> { withScope { withContext(Dispatchers.IO) { db.insert(1) } } }
                        log.warnings().single() shouldContain "In place of withContext(Dispatchers.IO)"
                    }
                }
            }
        }
    }

    test("a failed Result commits with a warning, and with the option is rolled back, or retried for a conflict") {
        val options = TransactionOptions.DEFAULT.rollbackOnFailedResult()
        fun Connection.failing(n: Int) = runCatching { insert(n).also { error("no") } }
        CapturedLog().use { log ->
            source.transaction(options) { it.failing(1) }.isFailure shouldBe true
            source.transactionBlocking(options) { it.failing(2) }.isFailure shouldBe true
            var runs = 0
            source.transaction(options.retries(1)) {
                runCatching { it.insert(4).also { if (++runs == 1) throw SQLException("conflict", "40001") } }
            }.isSuccess shouldBe true
            log.warnings() shouldBe emptyList()

            listOf(8, 16).forEach { n -> source.transaction { it.failing(n) }.isFailure shouldBe true }
            log.warnings().single() shouldContain "rollbackOnFailedResult"
        }
        committed() shouldBe 28
    }

    test("a scope's transaction follows its coroutines, and is rolled back if they fail or are cancelled") {
        perScope().running {
            val db = get<PooledDataSource>()
            withScope {
                db.transaction { it.insert(1) }
                withContext(Dispatchers.IO) { db.insert(2) }
                launch(Dispatchers.Unconfined) { db.transaction { get<Connection>().insert(4) } }.join()
                committed() shouldBe 0
            }
            shouldThrow<IOException> { withScope { db.insert(8).also { launch { throw IOException("no") } } } }
            val written = CompletableDeferred<Unit>()
            val cancelled = launch {
                withScope {
                    db.transaction { it.insert(16) }
                    written.complete(Unit)
                    awaitCancellation()
                }
            }
            written.await()
            cancelled.cancelAndJoin()
            db.stats().leased() shouldBe 0
        }
        committed() shouldBe 7
    }

    test("many scopes on one thread share a pool of one, each with a transaction of its own") {
        perScope().running {
            val db = get<PooledDataSource>()
            withContext(Dispatchers.IO.limitedParallelism(1)) {
                for (n in 1..200) {
                    launch {
                        runCatching {
                            withScope {
                                if (n % 3 == 0) db.transaction { it.insert(n) } else get<Connection>().insert(n)
                                yield()
                                db.insert(-n)
                                check(n % 2 == 0)
                            }
                        }
                    }
                }
            }
        }
        Sql.numbers(source, table) shouldBe (2..200 step 2).flatMap { listOf(it, -it) }.toSet()
    }

    test("a coroutine that merely resumes on a scope's thread does not join its transaction") {
        perScope().running {
            val db = get<PooledDataSource>()
            val signal = CompletableDeferred<Unit>()
            val stranger = launch(Dispatchers.Unconfined) { signal.await().also { db.transaction { it.insert(1) } } }
            shouldThrow<IOException> { withScope { signal.complete(Unit).also { throw IOException("no") } } }
            stranger.join()
        }
        committed() shouldBe 1
    }

    test("a suspending singleton is made outside the asker's transaction, also on the asker's own thread") {
        source.resize(2)
        val app = container(Dispatchers.Unconfined) { single { source.insert(1).let { "made" } }.lazy() }
        shouldThrow<IOException> {
            source.transactionBlocking {
                app.getBlocking<String>().also { source.insert(2) }.also { throw IOException(it) }
            }
        }
        app.close()
        committed() shouldBe 1
    }

    test("a span's suspending factory runs outside its asker's transaction") {
        source.resize(2)
        container { scoped { source.insert(1).let { "made" } }.per(Lifespan { "acme" }) }.running {
            shouldThrow<IOException> { source.transaction { throw IOException(get<String>()) } }
        }
        committed() shouldBe 1
    }

    test("a scope's Connection follows an override of DataSource, and the real database is never opened") {
        val other = JdbcDataSource().apply { setURL("jdbc:h2:mem:override") }
        for (override in listOf(other, source)) {
            val url = override.connection.use { it.metaData.url }
            val leased = container {
                dataSource("jdbc:none:real")
                overrides { provide<DataSource>(override) }
            }.running {
                withScope { get<Connection>().also { it.metaData.url shouldBe url } }
            }
            leased.isClosed shouldBe true
        }
    }
})
