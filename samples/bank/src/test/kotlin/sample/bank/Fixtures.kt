package sample.bank

import com.fasterxml.jackson.databind.JsonNode
import com.fasterxml.jackson.databind.ObjectMapper
import io.kotest.matchers.shouldBe
import kotlinx.coroutines.future.await
import java.net.Socket
import java.net.URI
import java.net.http.HttpClient
import java.net.http.HttpRequest
import java.net.http.HttpResponse
import java.nio.file.Path
import java.util.concurrent.CompletableFuture
import java.util.concurrent.TimeUnit
import kotlin.concurrent.thread

private val mapper = ObjectMapper()

data class Reply(val status: Int, val body: String) {
    val json: JsonNode get() = mapper.readTree(body)
}

fun failure(status: Int, cause: String) = Reply(status, mapper.writeValueAsString(mapOf("error" to cause)))

fun transferBody(from: Long, to: Long, amount: Long) = """{"from":$from,"to":$to,"amount":$amount}"""

class Client(private val port: Int) {
    private val http = HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build()

    suspend fun get(path: String) = send(path) { GET() }

    suspend fun post(path: String, body: String) = post(path, body.toByteArray())

    suspend fun post(path: String, body: ByteArray) = send(path) { POST(HttpRequest.BodyPublishers.ofByteArray(body)) }

    suspend fun open(balance: Long) = post("/accounts", """{"owner":"Owner","balance":$balance}""").json["id"].asLong()

    suspend fun transfer(from: Long, to: Long, amount: Long) = post("/transfers", transferBody(from, to, amount))

    suspend fun balances() = get("/accounts").json.associate { it["id"].asLong() to it["balance"].asLong() }

    suspend fun pool(count: String) = get("/health").json["pool"][count].asInt()

    /** Sends a transfer but for its last [withheld] bytes, on a connection that the caller can drop. */
    fun begin(body: String, withheld: Int, expectContinue: Boolean = false) = Socket("127.0.0.1", port).apply {
        soTimeout = 20_000
        val expect = if (expectContinue) "Expect: 100-continue\r\n" else ""
        val head = "POST /transfers HTTP/1.1\r\nHost: localhost\r\nContent-Length: ${body.length}\r\n$expect\r\n"
        getOutputStream().write((head + body.dropLast(withheld)).toByteArray())
    }

    private suspend fun send(path: String, method: HttpRequest.Builder.() -> HttpRequest.Builder): Reply {
        val request = HttpRequest.newBuilder(URI("http://127.0.0.1:$port$path")).method().build()
        val response = http.sendAsync(request, HttpResponse.BodyHandlers.ofString()).await()
        response.headers().firstValue("Content-Type").orElse(null) shouldBe "application/json"
        return Reply(response.statusCode(), response.body())
    }
}

/** The bank in a JVM of its own, configured as a user would. */
class BankProcess(vararg environment: Pair<String, String>) : AutoCloseable {
    private val process = ProcessBuilder(
        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
        "-XX:TieredStopAtLevel=1",
        "--enable-native-access=ALL-UNNAMED", // As the jar's manifest has it.
        "-cp",
        System.getProperty("java.class.path"),
        "sample.bank.MainKt",
    ).redirectErrorStream(true).apply {
        environment().keys.removeIf { it.startsWith("BANK_") }
        environment() += mapOf("BANK_PORT" to "0") + environment
    }.start()
    private val log = StringBuffer()
    private val port = CompletableFuture<Int>()
    private val reader = thread {
        process.inputReader().forEachLine { line ->
            log.appendLine(line)
            if ("Responding at" in line) port.complete(line.substringAfterLast(':').toInt())
        }
        port.completeExceptionally(IllegalStateException("The bank ended without listening:\n$log"))
    }

    val output get() = log.toString()

    suspend fun client() = Client(port.await())

    /** Sends SIGTERM. `Process.destroy` would also close the pipe that carries the output. */
    fun terminate() = process.toHandle().destroy()

    fun awaitExit(): Int {
        check(process.waitFor(30, TimeUnit.SECONDS)) { "The bank is still running:\n$log" }
        reader.join()
        return process.exitValue()
    }

    override fun close() {
        process.toHandle().destroyForcibly()
    }
}
