package sample.bank

import dev.cistern.config.Config
import dev.cistern.config.ConfigException
import dev.cistern.config.get
import dev.cistern.dsl.get
import dev.cistern.jdbc.PooledDataSource
import dev.cistern.ktor.container
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.assertions.withClue
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import io.kotest.matchers.string.shouldNotContain
import io.kotest.matchers.string.shouldStartWith
import io.ktor.server.engine.embeddedServer
import io.ktor.server.netty.Netty
import kotlinx.coroutines.delay
import org.h2.jdbc.JdbcConnection
import java.sql.DriverManager
import kotlin.time.Duration.Companion.seconds

class ApiSpec : FunSpec({
    val url = "jdbc:h2:mem:api;DB_CLOSE_DELAY=-1"
    val settings = Settings(port = 0, poolSize = 1, url)
    val server = embeddedServer(Netty, settings.port, host = "127.0.0.1") { bank(settings, patience = 2.seconds) }
    lateinit var bank: Client
    beforeSpec {
        // The patience also limits the first connection, and H2 starts slowly on a busy machine.
        DriverManager.getConnection(url).close()
        bank = Client(server.startSuspend().engine.resolvedConnectors().single().port)
    }
    afterSpec { server.stopSuspend(0, 5_000) }

    test("an opened account can be read, alone and in the list, and its owner stays text") {
        val created = bank.post("/accounts", """{"owner":"Zoë'); drop table accounts; --","balance":250}""")
        val id = created.json["id"].asLong()

        created shouldBe Reply(201, """{"id":$id,"owner":"Zoë'); drop table accounts; --","balance":250}""")
        bank.get("/accounts/$id") shouldBe Reply(200, created.body)
        bank.get("/accounts").json.last() shouldBe created.json
    }

    test("a transfer moves the amount, and a refused one moves nothing") {
        val (from, to, full) = listOf(100, 0, Long.MAX_VALUE).map { bank.open(it) }

        bank.transfer(from, to, 60) shouldBe Reply(201, transferBody(from, to, 60))
        bank.transfer(from, to, 41) shouldBe failure(422, "Account $from has insufficient funds.")
        bank.transfer(from, full, 1) shouldBe failure(422, "Account $full cannot hold so much.")
        bank.transfer(from, 999, 1) shouldBe failure(404, "There is no account 999.")
        bank.transfer(-1, to, 1) shouldBe failure(404, "There is no account -1.")
        bank.balances().run { listOf(get(from), get(to)) } shouldBe listOf(40L, 60L)
    }

    test("a bad field gets 400 and is named") {
        val notWhole = "\"amount\" must be a whole number that fits in 64 bits."
        mapOf(
            """{"from":1,"to":2}""" to notWhole,
            """{"from":1,"to":2,"amount":1.5}""" to notWhole,
            """{"from":1,"to":2,"amount":"1"}""" to notWhole,
            """{"from":1,"to":2,"amount":9223372036854775808}""" to notWhole,
            """{"from":1,"to":2,"amount":0}""" to "\"amount\" must be at least 1.",
            """{"from":1,"to":1,"amount":1}""" to "\"from\" and \"to\" must differ.",
            "[]" to "The body must be a JSON object.",
            "" to "The body must be a JSON object.",
        ).forEach { (body, cause) -> withClue(body) { bank.post("/transfers", body) shouldBe failure(400, cause) } }

        for (owner in listOf("null", "7", "\" \"", "\"a\\u0000\"", "\"\\ud800\"", "\"${"a".repeat(201)}\"")) {
            bank.post("/accounts", """{"owner":$owner,"balance":1}""") shouldBe
                failure(400, "\"owner\" must be printable text of 1 to 200 characters.")
        }
        bank.post("/accounts", """{"owner":"A","balance":-1}""") shouldBe
            failure(400, "\"balance\" must be at least 0.")
        bank.get("/accounts/one") shouldBe failure(400, "An id is a whole number.")
    }

    test("a body that is not one JSON value, or too large, is refused") {
        for (body in listOf("{", "{} {}", """{"amount":1,"amount":2}""", "[".repeat(5_000))) {
            val reply = bank.post("/transfers", body)
            reply.status shouldBe 400
            reply.json["error"].asText() shouldStartWith "The body is not valid JSON: "
        }
        bank.post("/transfers", " ".repeat(70_000)).status shouldBe 413
    }

    test("a body with a byte order mark reads like a clean one") {
        for (charset in listOf(Charsets.UTF_8, Charsets.UTF_16LE)) {
            val body = "\uFEFF{\"owner\":\"Zoë\",\r\n\"balance\":1}".toByteArray(charset)
            bank.post("/accounts", body).json["owner"].asText() shouldBe "Zoë"
        }
    }

    test("a transfer with a reference is made once") {
        val (from, to) = listOf(bank.open(5), bank.open(0))
        val body = """{"from":$from,"to":$to,"amount":5,"reference":"rent"}"""

        bank.post("/transfers", body).status shouldBe 201
        bank.post("/transfers", body) shouldBe failure(409, "A transfer with this reference has been made.")
        bank.balances()[to] shouldBe 5
    }

    test("what does not exist is reported as JSON") {
        bank.get("/accounts/999") shouldBe failure(404, "There is no account 999.")
        bank.get("/nothing") shouldBe failure(404, "No route has this method and path.")
        bank.get("/transfers") shouldBe failure(405, "No route has this method and path.")
    }

    test("while the pool is exhausted, health still answers and other requests get 503") {
        server.application.container.get<PooledDataSource>().connection.use {
            bank.get("/health") shouldBe Reply(200, """{"pool":{"size":1,"idle":0,"leased":1,"waiting":0}}""")
            val reply = bank.get("/accounts")
            reply.status shouldBe 503
            reply.json["error"].asText() shouldContain "within 2 s (size 1 of 1, idle 0, leased 1"
        }
    }

    test("a connection that died in the pool is replaced unnoticed") {
        server.application.container.get<PooledDataSource>().connection
            .use { it.unwrap(JdbcConnection::class.java) }
            .close()
        delay(1.seconds) // A connection is checked only after half a second out of use.
        bank.get("/accounts").status shouldBe 200
    }

    test("settings that are not set have their defaults") {
        val defaults = settingsFrom()

        defaults.port shouldBe 8080
        defaults.poolSize shouldBe 10
        defaults.databaseUrl shouldBe "jdbc:h2:mem:bank;DB_CLOSE_DELAY=-1;DB_CLOSE_ON_EXIT=FALSE"
    }

    test("a bad setting is named, and a URL is not shown") {
        fun refusal(setting: Pair<String, String>) = shouldThrow<ConfigException> { settingsFrom(setting) }.message

        refusal("BANK_PORT" to "http") shouldContain "BANK_PORT) must be a whole number"
        refusal("BANK_PORT" to "65536") shouldContain "BANK_PORT must be from 0 to 65535, but is 65536."
        refusal("BANK_POOL_SIZE" to "0") shouldContain "BANK_POOL_SIZE must be from 1 to 1000, but is 0."
        refusal("BANK_DATABASE_URL" to "postgres://me:secret@localhost/bank")
            .shouldContain("BANK_DATABASE_URL must be a well-formed jdbc:h2: or jdbc:postgresql: URL.")
            .shouldNotContain("secret")
    }

    test("a database that cannot be opened ends the process with the reason and without the password") {
        mapOf(
            "jdbc:h2:mem:absent;IFEXISTS=TRUE;PASSWORD=secret" to "Database \"mem:absent\" not found",
            "jdbc:postgresql://127.0.0.1?password=secret" to "BANK_DATABASE_URL must be a well-formed",
        ).forEach { (url, reason) ->
            BankProcess("BANK_DATABASE_URL" to url).use { process ->
                process.awaitExit() shouldBe 1
                process.output shouldContain "The bank cannot start."
                process.output shouldContain reason
                process.output shouldNotContain "secret"
            }
        }
    }
})

private fun settingsFrom(vararg variables: Pair<String, String>) =
    Config.builder().environment("BANK", variables.toMap()).build().get<Settings>()
