package sample.bank

import dev.cistern.jdbc.PooledDataSource
import dev.cistern.jdbc.TransactionOptions
import dev.cistern.jdbc.transaction
import java.sql.Connection
import java.sql.PreparedStatement
import java.sql.SQLException

/** Money is in whole cents. */
data class Account(val id: Long, val owner: String, val balance: Long)

data class Transfer(val from: Long, val to: Long, val amount: Long)

class UnknownAccount(id: Long) : Exception("There is no account $id.")

class RepeatedTransfer(cause: Throwable) : Exception("A transfer with this reference has been made.", cause)

class TransferRefused(reason: String) : Exception(reason)

const val MAX_TEXT_LENGTH = 200

private const val DUPLICATE_KEY = "23505"

suspend fun createSchema(database: PooledDataSource): Unit = database.transaction { connection ->
    connection.update(
        """
        create table if not exists accounts (
            id bigint generated always as identity primary key,
            owner varchar($MAX_TEXT_LENGTH) not null,
            balance bigint not null check (balance >= 0)
        )
        """,
    )
    connection.update(
        """
        create table if not exists transfers (
            reference varchar($MAX_TEXT_LENGTH) primary key,
            payer bigint not null,
            payee bigint not null,
            amount bigint not null
        )
        """,
    )
}

/** Each function holds a connection only for its transaction, and has committed when it returns. */
class Ledger(private val database: PooledDataSource, private val options: TransactionOptions) {
    suspend fun open(owner: String, balance: Long): Account = database.transaction(options) { connection ->
        connection.prepareStatement("insert into accounts (owner, balance) values (?, ?)", arrayOf("id")).use {
            it.with(owner, balance).executeUpdate()
            Account(it.generatedKeys.apply { next() }.getLong(1), owner, balance)
        }
    }

    suspend fun all(): List<Account> = database.transaction(options) { it.accounts("order by id") }

    suspend fun find(id: Long): Account =
        database.transaction(options) { it.accounts("where id = ?", id) }.singleOrNull() ?: throw UnknownAccount(id)

    /** A transfer with a [reference] is made at most once, so a client that got no clear answer can send it again. */
    suspend fun make(transfer: Transfer, reference: String?): Unit = database.transaction(options) {
        if (reference != null) it.record(transfer, reference)
        it.move(transfer)
    }
}

private fun Connection.record(transfer: Transfer, reference: String) = try {
    update("insert into transfers values (?, ?, ?, ?)", reference, transfer.from, transfer.to, transfer.amount)
} catch (e: SQLException) {
    throw if (e.sqlState == DUPLICATE_KEY) RepeatedTransfer(e) else e
}

fun Connection.move(transfer: Transfer) {
    val (from, to, amount) = transfer
    // Locking in the order of ids keeps opposite transfers from deadlocking.
    val balances = listOf(from, to).sorted().associateWith { id ->
        accounts("where id = ? for update", id).singleOrNull()?.balance ?: throw UnknownAccount(id)
    }
    if (balances.getValue(from) < amount) throw TransferRefused("Account $from has insufficient funds.")
    if (balances.getValue(to) > Long.MAX_VALUE - amount) throw TransferRefused("Account $to cannot hold so much.")
    update("update accounts set balance = balance - ? where id = ?", amount, from)
    update("update accounts set balance = balance + ? where id = ?", amount, to)
}

private fun Connection.accounts(clause: String, vararg values: Any): List<Account> =
    prepareStatement("select id, owner, balance from accounts $clause").use { select ->
        val rows = select.with(*values).executeQuery()
        buildList { while (rows.next()) add(Account(rows.getLong(1), rows.getString(2), rows.getLong(3))) }
    }

private fun Connection.update(sql: String, vararg values: Any) {
    prepareStatement(sql).use { it.with(*values).executeUpdate() }
}

private fun PreparedStatement.with(vararg values: Any) = apply {
    values.forEachIndexed { index, value -> setObject(index + 1, value) }
}
