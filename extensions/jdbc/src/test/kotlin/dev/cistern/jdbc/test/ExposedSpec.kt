package dev.cistern.jdbc.test

import dev.cistern.jdbc.Isolation
import dev.cistern.jdbc.Propagation
import dev.cistern.jdbc.TransactionOptions
import dev.cistern.jdbc.transaction
import dev.cistern.jdbc.transactionBlocking
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.collections.shouldBeEmpty
import io.kotest.matchers.shouldBe
import kotlinx.coroutines.CompletableDeferred
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.awaitCancellation
import kotlinx.coroutines.cancelAndJoin
import kotlinx.coroutines.delay
import kotlinx.coroutines.launch
import kotlinx.coroutines.withContext
import kotlinx.coroutines.yield
import org.jdbi.v3.core.Jdbi
import org.jetbrains.exposed.v1.core.Table
import org.jetbrains.exposed.v1.core.statements.StatementType
import org.jetbrains.exposed.v1.jdbc.Database
import org.jetbrains.exposed.v1.jdbc.JdbcTransaction
import org.jetbrains.exposed.v1.jdbc.SchemaUtils
import org.jetbrains.exposed.v1.jdbc.batchInsert
import org.jetbrains.exposed.v1.jdbc.exists
import org.jetbrains.exposed.v1.jdbc.insert
import org.jetbrains.exposed.v1.jdbc.selectAll
import org.jetbrains.exposed.v1.jdbc.transactions.TransactionManager
import org.jetbrains.exposed.v1.jdbc.transactions.suspendTransaction
import java.sql.Connection
import java.sql.SQLException
import java.sql.SQLTransactionRollbackException
import org.jetbrains.exposed.v1.jdbc.transactions.transaction as exposed

private object NoteTable : Table("notes") {
    val body = text("body")

    fun add(text: String) = insert { it[body] = text }
}

private object Tickets : Table("exposed_tickets") {
    val id = integer("id").autoIncrement()
    val title = text("title")
}

class ExposedSpec : FunSpec({
    lateinit var notes: Notes
    lateinit var database: Database
    beforeEach {
        notes = Notes()
        database = Database.connect(notes.pool())
    }
    afterEach {
        TransactionManager.closeAndUnregister(database)
        notes.use { it.pool().stats().leased() shouldBe 0 }
    }

    fun addWithJdbi(body: String) = Jdbi.create(notes.pool()).useTransaction<RuntimeException> {
        it.execute("insert into notes values (?)", body)
    }

    test("by itself it makes tables, reads metadata and generated keys, commits and rolls back") {
        exposed(database, Connection.TRANSACTION_SERIALIZABLE) {
            SchemaUtils.create(Tickets)
            Tickets.exists() shouldBe true
            Tickets.batchInsert(listOf("x", "y")) { this[Tickets.title] = it }.map { it[Tickets.id] } shouldBe
                listOf(1, 2)
            NoteTable.add("a")
        }
        shouldThrow<IllegalStateException> {
            exposed(database) {
                NoteTable.add("b")
                error("changed my mind")
            }
        }

        notes.committed() shouldBe listOf("a")
    }

    test("inside a transaction that suspends, it and Jdbi share its work and commit with it") {
        notes.pool().transaction { connection ->
            notes.add(connection, "a")
            exposed(database) { NoteTable.add("b") }
            delay(1)
            addWithJdbi("c")
            exposed(database) { NoteTable.selectAll().count() } shouldBe 3
            notes.add(connection, "d")
            notes.committed().shouldBeEmpty()
        }

        notes.committed() shouldBe listOf("a", "b", "c", "d")
    }

    test("it takes part in a blocking transaction too") {
        notes.pool().transactionBlocking { connection ->
            exposed(database) { NoteTable.add("a") }
            notes.add(connection, "b")
            notes.committed().shouldBeEmpty()
        }

        notes.committed() shouldBe listOf("a", "b")
    }

    test("what it committed rolls back when the outer transaction fails") {
        shouldThrow<IllegalStateException> {
            notes.pool().transaction {
                exposed(database) {
                    NoteTable.add("a")
                    commit()
                }
                error("changed my mind")
            }
        }.message shouldBe "changed my mind"

        notes.committed().shouldBeEmpty()
    }

    test("what it and Jdbi committed rolls back when the outer transaction is cancelled") {
        val written = CompletableDeferred<Unit>()
        val job = launch {
            notes.pool().transaction {
                exposed(database) { NoteTable.add("a") }
                addWithJdbi("b")
                written.complete(Unit)
                awaitCancellation()
            }
        }
        written.await()
        job.cancelAndJoin()

        notes.committed().shouldBeEmpty()
    }

    test("its rollback fails the outer transaction, though its exception was caught") {
        shouldThrow<SQLTransactionRollbackException> {
            notes.pool().transaction { connection ->
                notes.add(connection, "a")
                shouldThrow<IllegalStateException> {
                    exposed(database) {
                        NoteTable.add("b")
                        error("changed my mind")
                    }
                }
                notes.add(connection, "c")
            }
        }

        notes.committed().shouldBeEmpty()
    }

    test("using it first inside a stricter transaction does not change what it takes for the pool's isolation") {
        fun JdbcTransaction.level() = exec("show transaction_isolation", explicitStatementType = StatementType.SELECT) {
            it.next()
            it.getString(1)
        }
        notes.pool().transaction(Isolation.SERIALIZABLE) { exposed(database) { NoteTable.add("a") } }

        exposed(database, Connection.TRANSACTION_SERIALIZABLE) { level() } shouldBe "serializable"
        exposed(database) { level() } shouldBe "read committed"
    }

    for ((style, inExposed) in mapOf<String, suspend (Database, () -> Unit) -> Unit>(
        "blocking" to { db, work -> exposed(db) { work() } },
        "suspending" to
            { db, work -> withContext(Dispatchers.Default) { suspendTransaction(db) { yield().also { work() } } } },
    )) {
        test("$style: each of its attempts meets the duplicate key, and that is what it throws") {
            var attempts = 0
            shouldThrow<SQLException> {
                notes.pool().transaction { connection ->
                    notes.add(connection, "a")
                    inExposed(database) { attempts++.also { NoteTable.add("a") } }
                }
            }.sqlState shouldBe "23505"

            attempts shouldBe 3
            notes.committed().shouldBeEmpty()
        }

        test("$style: its failure inside a savepoint undoes that alone") {
            notes.pool().transaction {
                inExposed(database) { NoteTable.add("a") }
                shouldThrow<SQLException> {
                    notes.pool().transaction(TransactionOptions.DEFAULT.propagation(Propagation.SAVEPOINT)) {
                        inExposed(database) { listOf("b", "a").forEach(NoteTable::add) }
                    }
                }
                inExposed(database) { NoteTable.add("c") }
                notes.committed().shouldBeEmpty()
            }

            notes.committed() shouldBe listOf("a", "c")
        }
    }

    test("its default isolation does not weaken that of the outer transaction") {
        notes.pool().transaction(Isolation.SERIALIZABLE) { connection ->
            exposed(database) { NoteTable.add("a") }
            connection.createStatement().use {
                it.executeQuery("show transaction_isolation").apply { next() }.getString(1) shouldBe "serializable"
            }
        }

        notes.committed() shouldBe listOf("a")
    }
})
