package dev.cistern.docs

import dev.cistern.dsl.container
import dev.cistern.dsl.running
import dev.cistern.jdbc.PooledDataSource
import dev.cistern.jdbc.Propagation
import dev.cistern.jdbc.TransactionOptions
import dev.cistern.jdbc.dataSource
import dev.cistern.jdbc.timeout
import dev.cistern.jdbc.transaction
import dev.cistern.jdbc.transactionPerScope
import dev.cistern.ktor.cistern
import dev.cistern.ktor.inject
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.ktor.client.request.post
import io.ktor.client.request.setBody
import io.ktor.http.HttpStatusCode
import io.ktor.server.request.receiveText
import io.ktor.server.response.respond
import io.ktor.server.routing.post
import io.ktor.server.routing.routing
import io.ktor.server.testing.testApplication
import io.mockk.mockk
import io.mockk.verify
import org.jdbi.v3.core.Jdbi
import org.jetbrains.exposed.v1.jdbc.Database
import java.sql.Connection
import java.sql.SQLException
import java.util.UUID
import javax.sql.DataSource
import kotlin.time.Duration.Companion.seconds
import org.jetbrains.exposed.v1.jdbc.transactions.transaction as exposedTransaction

private fun newDatabase() =
    "jdbc:h2:mem:${UUID.randomUUID()};INIT=create table if not exists orders (item varchar unique);DB_CLOSE_DELAY=-1"

private fun Connection.insertOrder(item: String) = prepareStatement("insert into orders values (?)").use {
    it.setString(1, item)
    it.executeUpdate()
}

private fun ordersIn(url: String) = Jdbi.create(url).open().use {
    it.select("select item from orders order by item").mapTo(String::class.java).list()
}

class TransactionsPageSpec : FunSpec() {
    class Orders(private val connection: Connection) {
        fun add(item: String) = connection.insertOrder(item)
    }

    class Audit(private val database: DataSource) {
        fun note(text: String) = database.connection.use { it.insertOrder(text) }
    }

    interface Mailer {
        fun wake()
    }

    interface Upload {
        fun delete()
    }

    init {
        test("blocks commit, nest, run hooks and take in libraries") {
            val url = newDatabase()
            val db = autoClose(PooledDataSource.builder(url).maxSize(1).build())
            val skipped = mutableListOf<String>()
            val mailer = mockk<Mailer>(relaxed = true)
            val upload = mockk<Upload>(relaxed = true)

            val added = db.transaction { connection ->
                connection.createStatement().executeUpdate("insert into orders values ('tea')")
            }

            val options = TransactionOptions.DEFAULT.timeout(2.seconds)
            db.transaction(options) { connection ->
                connection.createStatement().executeUpdate("insert into orders values ('rice')")
            }

            val attempt = TransactionOptions.DEFAULT.propagation(Propagation.SAVEPOINT)
            db.transaction {
                for (item in listOf("tea", "salt")) {
                    try {
                        db.transaction(attempt) { it.insertOrder(item) }
                    } catch (duplicate: SQLException) {
                        if (duplicate.sqlState == "23505") skipped += item else throw duplicate
                    }
                }
            }

            db.transaction { connection ->
                connection.insertOrder("oil")
                db.afterCommit { mailer.wake() }
                db.afterRollback { upload.delete() }
            }

            val jdbi = Jdbi.create(db)
            val exposed = Database.connect(db)

            db.transaction {
                jdbi.useTransaction<RuntimeException> { it.execute("insert into orders values ('milk')") }
                exposedTransaction(exposed) { exec("insert into orders values ('sugar')") }
            }

            listOf(added, skipped.size) shouldBe listOf(1, 1)
            verify(exactly = 1) { mailer.wake() }
            verify(exactly = 0) { upload.delete() }
            ordersIn(url) shouldBe listOf("milk", "oil", "rice", "salt", "sugar", "tea")
        }

        test("a scope is a transaction") {
            val url = newDatabase()

            val app = container {
                dataSource(url) { transactionPerScope() }
                scoped(::Orders) // takes a Connection
                single(::Audit) // takes the DataSource
            }
            app.running {
                withScope {
                    get<Orders>().add("tea")
                    get<Audit>().note("tea was ordered")
                }
            }

            ordersIn(url) shouldBe listOf("tea", "tea was ordered")
        }

        test("a Ktor call is a transaction") {
            val url = newDatabase()
            testApplication {
                application {
                    // example: call
                    class Orders(private val database: PooledDataSource) {
                        suspend fun add(item: String) = database.transaction { it.insertOrder(item) }
                    }
                    cistern {
                        dataSource(url) { transactionPerScope(10.seconds) }
                        single<Orders>()
                    }
                    val orders by inject<Orders>()
                    routing {
                        post("/orders") {
                            call.receiveText().lines().forEach { orders.add(it) }
                            call.respond(HttpStatusCode.Created)
                        }
                    }
                    // end
                }
                client.post("/orders") { setBody("milk\ntea") }.status shouldBe HttpStatusCode.Created
                ordersIn(url) shouldBe listOf("milk", "tea")
            }
        }
    }
}
