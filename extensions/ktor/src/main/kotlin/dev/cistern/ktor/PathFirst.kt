package dev.cistern.ktor

import io.ktor.http.Parameters
import io.ktor.server.plugins.BadRequestException
import io.ktor.server.routing.RoutingPipelineCall

/**
 * Keeps a query from standing in for a parameter of the path. Ktor lists the query's values first, so `/t/acme?tenant=x`
 * would give `x`. Bindings, guards and the handler must agree, or one value is checked and another used. So the order is
 * changed for them all, which only reflection can do.
 *
 * @throws BadRequestException if the order is wrong and cannot be changed
 */
internal fun RoutingPipelineCall.putPathFirst() {
    val repeated = pathParameters.names().find { parameters[it] != pathParameters[it] } ?: return
    val reordered = Parameters.build {
        appendAll(pathParameters)
        appendMissing(engineCall.parameters)
    }
    runCatching {
        javaClass.getDeclaredField("parameters\$delegate").apply { isAccessible = true }.set(this, lazyOf(reordered))
    }.onFailure { throw BadRequestException("The query repeats the path's parameter $repeated.", it) }
}
