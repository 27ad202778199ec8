package dev.cistern.aop.test

import dev.cistern.aop.Exclusive
import dev.cistern.aop.MutualExclusion
import dev.cistern.aop.Transactional
import dev.cistern.aop.Transactions
import dev.cistern.dsl.container
import dev.cistern.dsl.running
import dev.cistern.jdbc.DataSourceBindings
import dev.cistern.jdbc.PooledDataSource
import dev.cistern.jdbc.Propagation
import dev.cistern.jdbc.dataSource
import dev.cistern.jdbc.transaction
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import kotlinx.coroutines.CompletableDeferred
import kotlinx.coroutines.CoroutineStart
import kotlinx.coroutines.awaitCancellation
import kotlinx.coroutines.flow.Flow
import kotlinx.coroutines.flow.first
import kotlinx.coroutines.flow.flow
import kotlinx.coroutines.flow.toList
import kotlinx.coroutines.future.await
import kotlinx.coroutines.launch
import org.h2.jdbcx.JdbcDataSource
import java.io.IOException
import java.sql.Connection
import java.sql.SQLException
import java.sql.SQLTimeoutException
import java.sql.SQLTransactionRollbackException
import java.util.UUID
import java.util.concurrent.CompletableFuture
import java.util.concurrent.CopyOnWriteArrayList
import java.util.concurrent.CountDownLatch
import java.util.logging.Logger
import javax.sql.DataSource

private fun DataSource.insert(n: Int) = connection.use {
    it.createStatement().execute("insert into numbers values ($n)")
}

open class Books(private val source: DataSource) {
    @Transactional(propagation = Propagation.SAVEPOINT)
    open fun savepoint(n: Int): Unit = source.insert(n).let { throw IOException() }

    @Transactional(propagation = Propagation.SAVEPOINT)
    open fun futureSavepoint(n: Int): CompletableFuture<Unit> =
        source.insert(n).let { CompletableFuture.failedFuture(IOException()) }

    @Transactional(propagation = Propagation.SEPARATE)
    open suspend fun separate(n: Int) = source.insert(n)

    @Transactional(timeoutMillis = 200)
    open suspend fun endless(n: Int): Unit = source.insert(n).let { awaitCancellation() }

    @Transactional(timeoutMillis = 1_000)
    open fun timed(stage: CompletableFuture<String>) = stage

    @Transactional(rollbackOnFailedResult = true)
    open fun plainResult(n: Int) = runCatching { source.insert(n).also { check(n > 2) } }

    @Transactional(rollbackOnFailedResult = true)
    open suspend fun suspendingResult(n: Int) = runCatching { source.insert(n).also { check(n > 2) } }

    @Transactional
    open fun future(n: Int, stage: CompletableFuture<String>) = source.insert(n).let { stage }

    @Transactional
    @Exclusive
    open fun exclusive(n: Int, stage: CompletableFuture<String>) = source.insert(n).let { stage }

    @Transactional(retries = 2)
    open fun add(n: Int, before: () -> Unit = {}, after: () -> Unit = {}) = flow {
        source.insert(n)
        before()
        emit(n)
        after()
    }

    @Transactional
    open suspend fun addLater(n: Int) = flow<Int> { source.insert(n).also { error("x") } }

    @Transactional
    open fun eager(n: Int, fails: Boolean): Flow<Int> = source.insert(n).also { check(!fails) }.let { flow { emit(n) } }

    @Transactional(readOnly = true)
    open fun read() = flow { repeat(2) { emit(it) } }

    @Transactional
    open fun lazily() = sequenceOf(1)
}

/** A database whose commits can be held up. */
private class Ledger {
    private val h2 = JdbcDataSource().apply { setURL("jdbc:h2:mem:${UUID.randomUUID()};DB_CLOSE_DELAY=-1") }

    @Volatile
    var beforeCommit = {}

    val db = PooledDataSource.builder(
        object : DataSource by h2 {
            override fun getConnection(): Connection = h2.connection.let {
                object : Connection by it {
                    override fun commit() = beforeCommit().run { it.commit() }
                }
            }
        },
    ).maxSize(2).initSql("create table if not exists numbers (n int)").build()

    fun committed() = h2.connection.use {
        it.createStatement().executeQuery("select sum(n) from numbers").apply { next() }.getInt(1)
    }
}

private suspend fun withBooks(test: suspend Ledger.(Books) -> Unit) = with(Ledger()) {
    container {
        include(DataSourceBindings.using { db })
        include(Transactions.BINDINGS)
        include(MutualExclusion.BINDINGS)
        single(::Books)
    }.running { test(get()) }
}

private suspend fun warningsOf(work: suspend () -> Unit): List<String> {
    val messages = CopyOnWriteArrayList<String>()
    val logger = Logger.getLogger("dev.cistern.aop")
    logger.setFilter { !messages.add(it.message) }
    try {
        work()
    } finally {
        logger.filter = null
    }
    return messages
}

class TransactionalOptionsSpec : FunSpec({
    test("a method may be a savepoint or a separate transaction") {
        withBooks { books ->
            db.transaction {
                db.insert(1)
                shouldThrow<IOException> { books.savepoint(2) }
                shouldThrow<IOException> { books.futureSavepoint(4).await() }
                books.separate(8)
                committed() shouldBe 8
            }
            committed() shouldBe 9
        }
    }

    test("a timeout cancels the method's coroutine or future, and rolls back") {
        withBooks { books ->
            val stage = CompletableFuture<String>()
            shouldThrow<SQLTimeoutException> { books.endless(1) }
            shouldThrow<SQLTimeoutException> { books.timed(stage).await() }
            stage.handle { _, _ -> stage.isCancelled }.await() shouldBe true
            committed() shouldBe 0
        }
    }

    test("a failed Result is returned and rolled back") {
        withBooks { books ->
            listOf(books.plainResult(1), books.suspendingResult(2), books.plainResult(4), books.suspendingResult(8))
                .map { it.isSuccess } shouldBe listOf(false, false, true, true)
            committed() shouldBe 12
        }
    }

    test("a method's future can be cancelled before its commit and not during it") {
        withBooks { books ->
            val stage = CompletableFuture<String>()
            val early = books.future(1, stage)
            early.cancel(false) shouldBe true
            early.isCancelled shouldBe true
            stage.complete("done")

            for (begin in listOf(books::future, books::exclusive)) {
                val committing = CompletableDeferred<Unit>()
                val go = CountDownLatch(1)
                beforeCommit = { committing.complete(Unit).also { go.await() } }
                val late = begin(2, CompletableFuture.completedFuture("done"))
                committing.await()
                late.cancel(false) shouldBe false
                late.completeExceptionally(IOException()) shouldBe false
                go.countDown()
                late.await() shouldBe "done"
            }
            committed() shouldBe 4
        }
    }

    test("the transaction of a flow spans each collection, and the collector's failure too") {
        withBooks { books ->
            shouldThrow<IllegalStateException> { books.add(1, after = { error("x") }).toList() }
            shouldThrow<IllegalStateException> { books.addLater(2).toList() }
            shouldThrow<IOException> { books.add(4).collect { throw IOException() } }
            val twice = books.add(8)
            twice.collect { committed() shouldBe 0 }
            twice.toList() shouldBe listOf(8)
            shouldThrow<IOException> { db.transaction { books.add(32).toList().also { throw IOException() } } }
            committed() shouldBe 16
        }
    }

    test("a flow that is cancelled during its commit ends normally") {
        withBooks { books ->
            val collected = CompletableDeferred<Result<List<Int>>>()
            val collector =
                launch(start = CoroutineStart.LAZY) { collected.complete(runCatching { books.add(1).toList() }) }
            beforeCommit = { collector.cancel() }
            collector.start()
            collected.await().getOrThrow() shouldBe listOf(1)
            committed() shouldBe 1
        }
    }

    test("building a flow takes no connection, but what the method does itself is still in a transaction") {
        withBooks { books ->
            db.connection.use { db.connection.use { books.add(1) } }
            shouldThrow<IllegalStateException> { books.eager(2, fails = true) }
            books.eager(4, fails = false)
            committed() shouldBe 4
        }
    }

    test("a flow is retried only while it has emitted nothing") {
        withBooks { books ->
            var runs = 0
            fun conflict(): Unit = throw SQLException("conflict", "40001")
            books.add(1, before = { if (++runs == 1) conflict() }).toList() shouldBe listOf(1)
            val seen = mutableListOf<Int>()
            shouldThrow<SQLTransactionRollbackException> { books.add(2, after = ::conflict).toList(seen) }
            seen shouldBe listOf(2)
            committed() shouldBe 1
        }
    }

    test("a flow that is stopped early is rolled back with a warning, unless it only reads") {
        warningsOf {
            withBooks { books ->
                repeat(2) { books.add(1).first() }
                db.transaction { db.insert(2).also { books.read().first() shouldBe 0 } }
                committed() shouldBe 2
            }
        }.single { "first()" in it } shouldContain "Books.add"
    }

    test("a lazy result that no transaction can span is warned of, and so is an override of DataSource alone") {
        val warnings = warningsOf {
            withBooks { }
            container {
                dataSource("jdbc:h2:mem:real")
                include(Transactions.BINDINGS)
                overrides { provide<DataSource>(JdbcDataSource()) }
            }.close()
        }
        warnings.size shouldBe 2
        warnings[0] shouldContain "Books.lazily returns a Sequence"
        warnings[1] shouldContain "override PooledDataSource"
    }
})
