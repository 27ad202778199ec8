package sample.bank

import dev.cistern.jdbc.test.FaultyProxy
import dev.cistern.jdbc.test.Postgres
import io.kotest.core.spec.style.FunSpec
import io.kotest.engine.spec.tempdir
import io.kotest.matchers.collections.shouldBeEmpty
import io.kotest.matchers.shouldBe
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.coroutineScope
import kotlinx.coroutines.delay
import kotlinx.coroutines.launch
import kotlinx.coroutines.withContext
import java.sql.Connection
import java.util.concurrent.ConcurrentHashMap
import kotlin.random.Random

private const val ACCOUNTS = 20
private const val OPENING_BALANCE = 10_000
private const val DONE = 201
private const val UNKNOWN = 504
private const val OTHER_SESSIONS = "usename = user and pid <> pg_backend_pid()"
private const val COMMIT_ANSWER = "C\u0000\u0000\u0000\u000bCOMMIT\u0000"

/** How often each fault is repeated. For a long run, set `-Dsoak.rounds`, and raise the build's limits on a test's time. */
private val ROUNDS = Integer.getInteger("soak.rounds", 1)

class SoakSpec : FunSpec({
    test("through killed sessions, restarts, frozen traffic and tight timeouts, every answer is true") {
        System.setProperty("org.slf4j.simpleLogger.log.io.zonky", "warn")
        val postgres = Postgres.startIn(tempdir().toPath().resolve("data"))
        try {
            Soak(postgres).use { soak ->
                soak.run()
                postgres.connect().use(soak::check)
            }
        } finally {
            postgres.stop()
        }
    }
})

/** Two banks on one database, behind a faulty network. Each phase lasts until the clients have seen its effect. */
private class Soak(private val postgres: Postgres) : AutoCloseable {
    private val answers = ConcurrentHashMap<String, Int>()

    @Volatile
    private var losesCommitAnswers = false

    @Volatile
    private var over = false

    private val network = FaultyProxy(postgres.port()) { if (losesCommitAnswers && COMMIT_ANSWER in it) "" else it }
    private val banks = mutableListOf<BankProcess>()

    suspend fun run() = withContext(Dispatchers.IO) {
        val clients = listOf(startBank(timeoutMillis = 500), startBank(timeoutMillis = 10))
        repeat(ACCOUNTS) { execute("insert into accounts (owner, balance) values ('Owner', $OPENING_BALANCE)") }
        repeat(8) { number -> launch { makeTransfers(clients[number % 2], number) } }
        try {
            awaitMore(200) { it == DONE }
            repeat(ROUNDS) { suffer() }
        } finally {
            over = true
        }
    }

    private suspend fun suffer() {
        repeat(3) {
            execute("select pg_terminate_backend(pid) from pg_stat_activity where $OTHER_SESSIONS")
            awaitMore(30) { it == DONE }
        }

        postgres.stop()
        awaitMore(10) { it != DONE }
        postgres.start()
        awaitMore(30) { it == DONE }

        losesCommitAnswers = true
        awaitMore(2) { it == UNKNOWN }
        losesCommitAnswers = false
        awaitMore(30) { it == DONE }

        network.begin(FaultyProxy.Fault.SILENCE)
        // Every client gets its answers although nothing gets through.
        coroutineScope { repeat(8) { client -> launch { awaitMore(2, of = "$client-") { it != DONE } } } }
        network.begin(FaultyProxy.Fault.RESET)
        network.end()
        awaitMore(100) { it == DONE }
    }

    fun check(database: Connection) {
        val made = database.strings("select reference from transfers")
        val (done, others) = answers.entries.partition { it.value == DONE }
        val (unknown, failed) = others.partition { it.value == UNKNOWN }
        val madeAnyway = unknown.count { it.key in made }
        println("Soak: ${done.size} done, ${failed.size} failed, ${unknown.size} unknown of which $madeAnyway made")

        done.filter { it.key !in made }.shouldBeEmpty()
        failed.filter { it.key in made }.shouldBeEmpty()
        (madeAnyway > 0) shouldBe true
        database.strings("select sum(balance) from accounts") shouldBe setOf("${ACCOUNTS * OPENING_BALANCE}")
        database.strings(
            """
            select id from accounts where balance <> $OPENING_BALANCE
                + (select coalesce(sum(amount), 0) from transfers where payee = id)
                - (select coalesce(sum(amount), 0) from transfers where payer = id)
            """,
        ).shouldBeEmpty()
    }

    private suspend fun startBank(timeoutMillis: Int): Client {
        val url = "${postgres.urlThrough(network.port())}?user=${postgres.username()}&password=${postgres.password()}"
        val timeout = "BANK_TIMEOUT_MILLIS" to "$timeoutMillis"
        return BankProcess("BANK_DATABASE_URL" to url, "BANK_POOL_SIZE" to "3", timeout).also(banks::add).client()
    }

    private suspend fun makeTransfers(bank: Client, client: Int) {
        val random = Random(client)
        var turn = 0
        while (!over) {
            val (from, to) = (1..ACCOUNTS).shuffled(random)
            val reference = "$client-${turn++}"
            val body = """{"from":$from,"to":$to,"amount":${random.nextInt(1, 500)},"reference":"$reference"}"""
            answers[reference] = bank.post("/transfers", body).status
        }
    }

    private suspend fun awaitMore(count: Int, of: String = "", status: (Int) -> Boolean) {
        fun seen() = answers.count { it.key.startsWith(of) && status(it.value) }
        val before = seen()
        while (seen() < before + count) delay(20)
    }

    private fun execute(sql: String) = postgres.connect().use { it.createStatement().execute(sql) }

    override fun close() {
        banks.forEach(BankProcess::close)
        network.close()
    }
}

private fun Connection.strings(query: String): Set<String> = createStatement().use {
    val rows = it.executeQuery(query)
    buildSet { while (rows.next()) add(rows.getString(1)) }
}
