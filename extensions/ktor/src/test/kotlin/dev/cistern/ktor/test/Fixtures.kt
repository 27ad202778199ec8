package dev.cistern.ktor.test

import dev.cistern.container.Outcome
import dev.cistern.dsl.BindingsBuilder
import dev.cistern.dsl.onClose
import io.ktor.server.application.Application
import io.ktor.server.cio.CIO
import io.ktor.server.engine.ApplicationEngineFactory
import io.ktor.server.engine.EmbeddedServer
import io.ktor.server.engine.embeddedServer
import io.ktor.server.testing.testApplication
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.channels.Channel
import kotlinx.coroutines.future.await
import kotlinx.coroutines.withContext
import kotlinx.coroutines.withTimeout
import java.net.Socket
import java.net.URI
import java.net.http.HttpClient
import java.net.http.HttpRequest
import java.net.http.HttpResponse
import java.net.http.WebSocket
import java.util.logging.Handler
import java.util.logging.LogRecord
import java.util.logging.Logger
import kotlin.time.Duration.Companion.seconds

class Resource(private val onClose: () -> Unit = {}) : AutoCloseable {
    @Volatile
    var closes = 0

    override fun close() {
        closes++
        onClose()
    }
}

class Work {
    @Volatile
    var open = true
}

/** Declares a scoped [Work], and queues the outcome that each one is told. */
class Outcomes {
    private val told = Channel<Outcome>(Channel.UNLIMITED)

    fun declareIn(builder: BindingsBuilder) {
        builder.scoped { Work() }.onClose { work, outcome ->
            work.open = false
            told.send(outcome)
        }
    }

    suspend fun next(): Outcome = told.next()

    fun pending(): Outcome? = told.tryReceive().getOrNull()
}

suspend fun <T> Channel<T>.next(): T = withContext(Dispatchers.Default) { withTimeout(30.seconds) { receive() } }

/** Runs [block] with what the plugin logs. */
suspend fun withLog(onRecord: () -> Unit = {}, block: suspend (Channel<LogRecord>) -> Unit) {
    val records = Channel<LogRecord>(Channel.UNLIMITED)
    val handler = object : Handler() {
        override fun publish(record: LogRecord) = records.trySend(record.also { onRecord() }).getOrThrow()

        override fun flush() = Unit

        override fun close() = Unit
    }
    val logger = Logger.getLogger("dev.cistern.ktor")
    logger.addHandler(handler)
    logger.useParentHandlers = false
    try {
        block(records)
    } finally {
        logger.removeHandler(handler)
        logger.useParentHandlers = true
    }
}

fun request(line: String, headers: String = "") = "$line HTTP/1.1\r\nHost: localhost\r\n$headers\r\n".toByteArray()

/** A real server on loopback, and clients for it. */
class Server(val embedded: EmbeddedServer<*, *>, private val port: Int) {
    private val http = HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build()

    suspend fun fetch(path: String): HttpResponse<String> {
        val request = HttpRequest.newBuilder(URI("http://127.0.0.1:$port$path")).build()
        return http.sendAsync(request, HttpResponse.BodyHandlers.ofString()).await()
    }

    suspend fun webSocket(path: String, listener: WebSocket.Listener = object : WebSocket.Listener {}): WebSocket =
        http.newWebSocketBuilder().buildAsync(URI("ws://127.0.0.1:$port$path"), listener).await()

    /** Sends the start of a request, on a connection that the caller can drop. */
    fun send(line: String, headers: String = ""): Socket = Socket("127.0.0.1", port).apply {
        soTimeout = 30_000
        getOutputStream().write(request(line, headers))
    }
}

suspend fun ApplicationEngineFactory<*, *>.serve(module: Application.() -> Unit, test: suspend Server.() -> Unit) {
    val server = embeddedServer(this, port = 0, host = "127.0.0.1") { module() }.startSuspend()
    try {
        Server(server, server.engine.resolvedConnectors().single().port).test()
    } finally {
        server.stopSuspend(0, 5_000)
    }
}

/** Why an application with this module does not start. Ktor 3.1 lets the plugin only log that. */
suspend fun failureOf(module: Application.() -> Unit): Throwable {
    lateinit var failure: Throwable
    withLog { log ->
        val thrown = runCatching {
            testApplication {
                application { module() }
                startApplication()
            }
        }.exceptionOrNull()
        failure = checkNotNull(log.tryReceive().getOrNull()?.thrown?.takeIf { ON_OLDEST } ?: thrown) { "It started." }
    }
    return failure
}

/** Set where these tests run on another version than the plugin is built with. */
val OLDER_KTOR: String? = System.getProperty("ktor.version")

val ON_OLDEST = OLDER_KTOR.orEmpty().startsWith("3.1.")

/** CIO sends the last answers within its own grace period, and returns when it has. Netty would sit all of it out. */
val ApplicationEngineFactory<*, *>.timeToFlush get() = if (this === CIO) 9_000L else 0L
