package sample.bank

import dev.cistern.jdbc.CommitUnknownException
import dev.cistern.jdbc.PooledDataSource
import dev.cistern.ktor.get
import io.ktor.http.HttpStatusCode
import io.ktor.server.application.Application
import io.ktor.server.application.ApplicationCall
import io.ktor.server.application.install
import io.ktor.server.application.log
import io.ktor.server.plugins.BadRequestException
import io.ktor.server.plugins.PayloadTooLargeException
import io.ktor.server.plugins.statuspages.StatusPages
import io.ktor.server.routing.get
import io.ktor.server.routing.post
import io.ktor.server.routing.routing
import kotlinx.coroutines.CancellationException
import java.sql.SQLTimeoutException
import java.sql.SQLTransientConnectionException

fun Application.routes() = routing {
    post("/accounts") {
        val body = call.receiveObject()
        val owner = body.text("owner", MAX_TEXT_LENGTH)
        val balance = body.whole("balance", min = 0)
        call.respondJson(call.get<Ledger>().open(owner, balance), HttpStatusCode.Created)
    }
    get("/accounts") {
        call.respondJson(call.get<Ledger>().all())
    }
    get("/accounts/{id}") {
        val id = call.parameters["id"]?.toLongOrNull() ?: throw BadRequestException("An id is a whole number.")
        call.respondJson(call.get<Ledger>().find(id))
    }
    post("/transfers") {
        val body = call.receiveObject()
        val transfer = Transfer(body.whole("from"), body.whole("to"), body.whole("amount", min = 1))
        if (transfer.from == transfer.to) throw BadRequestException("\"from\" and \"to\" must differ.")
        val reference = if (body.has("reference")) body.text("reference", MAX_TEXT_LENGTH) else null
        call.get<Ledger>().make(transfer, reference)
        call.respondJson(transfer, HttpStatusCode.Created)
    }
    get("/health") {
        val counts = with(call.get<PooledDataSource>().stats()) {
            mapOf("size" to size, "idle" to idle, "leased" to leased, "waiting" to waiting)
        }
        call.respondJson(mapOf("pool" to counts))
    }
}

fun Application.errorsAsJson() = install(StatusPages) {
    exception<Exception> { call, cause ->
        when (cause) {
            is CancellationException -> throw cause

            is BadRequestException -> call.respondError(HttpStatusCode.BadRequest, cause.message)

            is UnknownAccount -> call.respondError(HttpStatusCode.NotFound, cause.message)

            is PayloadTooLargeException -> call.respondError(HttpStatusCode.PayloadTooLarge, cause.message)

            is TransferRefused -> call.respondError(HttpStatusCode.UnprocessableEntity, cause.message)

            is RepeatedTransfer -> call.respondError(HttpStatusCode.Conflict, cause.message)

            // The one failure after which the work may have been done.
            is CommitUnknownException -> call.respondError(HttpStatusCode.GatewayTimeout, cause.message)

            is SQLTransientConnectionException, is SQLTimeoutException ->
                call.respondError(HttpStatusCode.ServiceUnavailable, cause.message)

            else -> {
                call.application.log.error("A request failed.", cause)
                call.respondError(HttpStatusCode.InternalServerError, "${cause.javaClass.simpleName}. See the log.")
            }
        }
    }
    status(HttpStatusCode.NotFound, HttpStatusCode.MethodNotAllowed) { call, status ->
        call.respondError(status, "No route has this method and path.")
    }
}

private suspend fun ApplicationCall.respondError(status: HttpStatusCode, cause: String?) =
    respondJson(mapOf("error" to cause), status)
