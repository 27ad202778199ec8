package sample.notes

import ch.qos.logback.classic.Logger
import ch.qos.logback.classic.spi.ILoggingEvent
import ch.qos.logback.core.AppenderBase
import io.ktor.client.HttpClient
import io.ktor.client.call.body
import io.ktor.client.plugins.contentnegotiation.ContentNegotiation
import io.ktor.client.plugins.defaultRequest
import io.ktor.client.request.bearerAuth
import io.ktor.client.request.post
import io.ktor.http.ContentType
import io.ktor.http.contentType
import io.ktor.serialization.kotlinx.json.json
import io.ktor.server.testing.ApplicationTestBuilder
import io.ktor.server.testing.testApplication
import kotlinx.coroutines.flow.MutableSharedFlow
import kotlinx.coroutines.flow.first
import kotlinx.coroutines.withTimeout
import org.slf4j.LoggerFactory
import java.util.UUID
import kotlin.time.Duration.Companion.seconds

fun emptyH2() = "jdbc:h2:mem:${UUID.randomUUID()};DB_CLOSE_DELAY=-1"

/** Runs the modules that application.conf names, on the database at [url]. */
fun notesApplication(url: String = emptyH2(), test: suspend ApplicationTestBuilder.() -> Unit) = testApplication {
    configure("application.conf") { put("database.url", url) }
    test()
}

fun ApplicationTestBuilder.clientWith(token: String): HttpClient = createClient {
    install(ContentNegotiation) { json() }
    defaultRequest {
        bearerAuth(token)
        contentType(ContentType.Application.Json)
    }
}

suspend fun ApplicationTestBuilder.newUser(): HttpClient {
    val visitor = createClient { install(ContentNegotiation) { json() } }
    return clientWith(visitor.post("/users").body<Credentials>().token)
}

/** Receives what reaches Logback, until it is closed. */
class LogReader : AppenderBase<ILoggingEvent>(), AutoCloseable {
    private val root = LoggerFactory.getLogger(Logger.ROOT_LOGGER_NAME) as Logger
    private val events = MutableSharedFlow<ILoggingEvent>(replay = Int.MAX_VALUE)

    init {
        start()
        root.addAppender(this)
    }

    /** Waits for the first event that is [wanted]. */
    suspend fun requestIdOf(wanted: (ILoggingEvent) -> Boolean) =
        withTimeout(10.seconds) { events.first(wanted) }.mdcPropertyMap["requestId"]

    override fun append(event: ILoggingEvent) {
        event.prepareForDeferredProcessing()
        events.tryEmit(event)
    }

    override fun close() {
        root.detachAppender(this)
    }
}
