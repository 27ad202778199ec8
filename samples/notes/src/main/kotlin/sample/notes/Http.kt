package sample.notes

import dev.cistern.check.LambdaChecks
import dev.cistern.ktor.cistern
import io.ktor.http.HttpStatusCode
import io.ktor.serialization.kotlinx.json.json
import io.ktor.server.application.Application
import io.ktor.server.application.install
import io.ktor.server.plugins.calllogging.CallLogging
import io.ktor.server.plugins.contentnegotiation.ContentNegotiation
import io.ktor.server.plugins.statuspages.StatusPages
import io.ktor.server.response.respond
import kotlinx.serialization.Serializable
import kotlin.random.Random

/** Ends a call with [status], and undoes what the call has written. */
class Refusal(val status: HttpStatusCode, override val message: String) : Exception(message)

@Serializable
data class Problem(val error: String)

fun Application.http() {
    cistern {
        // If a lambda or a call.get asks for something that is not bound, the server does not start.
        include(LambdaChecks.BINDINGS.strict().callSitesIn("sample.notes"))
        // StatusPages then also sees a Refusal that a factory throws.
        unwrapFailures = true
    }
    install(ContentNegotiation) { json() }
    install(CallLogging) {
        mdc("requestId") { Random.nextInt().toHexString() }
        disableDefaultColors()
    }
    install(StatusPages) {
        exception<Refusal> { call, refusal -> call.respond(refusal.status, Problem(refusal.message)) }
    }
}
