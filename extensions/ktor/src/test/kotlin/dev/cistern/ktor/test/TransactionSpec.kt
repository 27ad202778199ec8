package dev.cistern.ktor.test

import dev.cistern.jdbc.DataSourceBindings
import dev.cistern.jdbc.PooledDataSource
import dev.cistern.jdbc.transaction
import dev.cistern.ktor.Cistern
import dev.cistern.ktor.get
import dev.cistern.ktor.scope
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import io.kotest.matchers.types.shouldBeInstanceOf
import io.ktor.http.HttpStatusCode
import io.ktor.server.application.Application
import io.ktor.server.application.ApplicationCallPipeline
import io.ktor.server.application.install
import io.ktor.server.cio.CIO
import io.ktor.server.netty.Netty
import io.ktor.server.plugins.statuspages.StatusPages
import io.ktor.server.response.respond
import io.ktor.server.response.respondText
import io.ktor.server.response.respondTextWriter
import io.ktor.server.routing.Routing
import io.ktor.server.routing.application
import io.ktor.server.routing.get
import io.ktor.server.routing.routing
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.async
import kotlinx.coroutines.awaitAll
import kotlinx.coroutines.delay
import kotlinx.coroutines.withContext
import kotlinx.coroutines.yield
import org.h2.jdbcx.JdbcDataSource
import java.io.IOException
import java.sql.Connection
import java.sql.SQLException
import java.sql.SQLTransactionRollbackException
import java.util.UUID
import javax.sql.DataSource

/** A database whose commits can be watched or made to fail. */
private class Marks {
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
    ).maxSize(1).initSql("create table if not exists marks (n int)").transactionPerScope().build()

    fun Connection.insert(n: Int) = createStatement().use { it.execute("insert into marks values ($n)") }

    fun insert(n: Int) = db.connection.use { it.insert(n) }

    fun committed() = h2.connection.use {
        val rows = it.createStatement().executeQuery("select n from marks order by n")
        buildList { while (rows.next()) add(rows.getInt(1)) }
    }

    fun module(outcomes: Outcomes = Outcomes(), routes: Routing.() -> Unit): Application.() -> Unit = {
        install(Cistern) {
            include(DataSourceBindings.using { db })
            outcomes.declareIn(this)
        }
        install(StatusPages) {
            exception<IOException> { call, _ -> insert(-1).also { call.respond(HttpStatusCode.Conflict) } }
            exception<SQLTransactionRollbackException> { call, cause -> call.respondText("${cause.message}") }
        }
        routing(routes)
    }
}

class TransactionSpec : FunSpec({
    for ((name, engine) in mapOf("Netty" to Netty, "CIO" to CIO)) {
        test("$name: a call commits before its response, and a failed commit is a 500") {
            with(Marks()) {
                val outcomes = Outcomes()
                val module = module(outcomes) {
                    get("/{n}") {
                        call.get<Work>()
                        val n = call.parameters["n"]!!.toInt()
                        call.get<Connection>().insert(n)
                        db.transaction { insert(10 * n) }
                        beforeCommit = { if (n == 2 || call.response.isCommitted) throw SQLException("no", "23505") }
                        call.respondText("done", status = HttpStatusCode.Created)
                    }
                }
                engine.serve(module) {
                    fetch("/1").statusCode() shouldBe 201
                    committed() shouldBe listOf(1, 10)
                    outcomes.next().isSuccess shouldBe true
                    fetch("/2").statusCode() shouldBe 500
                    outcomes.next().failure().shouldBeInstanceOf<SQLException>()
                }
                committed() shouldBe listOf(1, 10)
            }
        }

        test("$name: a call that throws is rolled back, and its error page works outside the transaction") {
            with(Marks()) {
                engine.serve(module { get("/") { insert(1).also { throw IOException() } } }) {
                    fetch("/").statusCode() shouldBe 409
                    committed() shouldBe listOf(-1)
                }
            }
        }

        test("$name: a call that throws is rolled back also if an interceptor answers for it") {
            with(Marks()) {
                val module = module {
                    application.intercept(ApplicationCallPipeline.Monitoring) {
                        runCatching { proceed() }.onFailure { context.respond(HttpStatusCode.Gone) }
                    }
                    get("/") { insert(1).also { error("no") } }
                }
                engine.serve(module) { fetch("/").statusCode() shouldBe 410 }
                committed() shouldBe emptyList()
            }
        }

        test("$name: a response from inside a block, or after a rollback, is a 500 whatever the error page says") {
            with(Marks()) {
                val module = module {
                    get("/inside") { db.transaction { insert(1).also { call.respond(HttpStatusCode.Created) } } }
                    get("/doomed") {
                        call.get<Connection>().apply { insert(2) }.rollback()
                        call.response.status(HttpStatusCode.Created)
                        call.respondText("done")
                    }
                }
                engine.serve(module) {
                    fetch("/inside").also { it.statusCode() shouldBe 500 }.body() shouldContain "had not ended"
                    fetch("/doomed").also { it.statusCode() shouldBe 500 }.body() shouldContain "rollback()"
                }
                committed() shouldBe emptyList()
            }
        }

        test("$name: work after a plain response is a second transaction, which ends with the call") {
            with(Marks()) {
                val module = module {
                    get("/{n}") {
                        val n = call.parameters["n"]!!.toInt()
                        val connection = call.get<Connection>().apply { insert(n) }
                        call.respondText("done")
                        connection.insert(10 * n)
                        check(n == 1)
                    }
                }
                engine.serve(module) { listOf("/1", "/2").forEach { fetch(it).statusCode() shouldBe 200 } }
                committed() shouldBe listOf(1, 2, 10)
            }
        }

        test("$name: a stream holds no connection, and each block or scope in it commits by itself") {
            with(Marks()) {
                val module = module {
                    get("/") {
                        insert(1)
                        call.respondTextWriter {
                            write("${db.stats().leased()} ${committed()} ")
                            db.transaction { insert(2) }
                            call.scope.withScope { insert(3) }
                            write("${committed()}")
                        }
                    }
                }
                engine.serve(module) { fetch("/").body() shouldBe "0 [1] [1, 2, 3]" }
            }
        }

        test("$name: concurrent calls on a pool of one each have their own transaction") {
            with(Marks()) {
                val module = module {
                    get("/{n}") {
                        val n = call.parameters["n"]!!.toInt()
                        if (n % 3 == 0) db.transaction { insert(n) } else call.get<Connection>().insert(n)
                        withContext(Dispatchers.Default) { yield() }
                        delay(1)
                        insert(1_000 + n)
                        check(n % 2 == 0)
                        call.respondText("done")
                    }
                }
                engine.serve(module) {
                    (1..200).map { async { fetch("/$it").statusCode() } }.awaitAll() shouldBe
                        (1..200).map { if (it % 2 == 0) 200 else 500 }
                }
                committed() shouldBe (2..200 step 2) + (1_002..1_200 step 2)
            }
        }
    }
})
