package dev.cistern.ktor

import io.ktor.http.Parameters
import io.ktor.server.application.PipelineCall
import io.ktor.server.routing.RoutingCall
import io.ktor.util.reflect.TypeInfo
import kotlin.coroutines.CoroutineContext

/**
 * The call that bindings get. The scope opens before routing, with the engine's call, which knows nothing of the path's
 * parameters or the route's plugins. So this stands for that one until a route is found, and then for the route's.
 */
internal class RoutedCall(private val unrouted: PipelineCall, private val warnings: Warnings) : PipelineCall {
    @Volatile
    private var routed: RoutingCall? = null

    @Volatile
    private var readEarly = false

    private val current: PipelineCall get() = routed?.pipelineCall ?: unrouted

    fun routeTo(call: RoutingCall) {
        routed = call
        if (readEarly && !call.pathParameters.isEmpty()) {
            warnings.once(
                "A binding read call.parameters before routing, and so without those in the path of ${call.route}. " +
                    "Ask for it later, as in a handler or a route's plugin, or read request.queryParameters.",
            )
        }
    }

    override val parameters: Parameters
        get() = routed?.pipelineCall?.parameters ?: unrouted.parameters.also { readEarly = true }

    override val application get() = current.application
    override val attributes get() = current.attributes
    override val request get() = current.request
    override val response get() = current.response
    override val coroutineContext: CoroutineContext get() = current.coroutineContext

    override suspend fun <T> receive(typeInfo: TypeInfo): T = current.receive(typeInfo)

    @Suppress("DEPRECATION", "OVERRIDE_DEPRECATION")
    override suspend fun <T> receiveNullable(typeInfo: TypeInfo): T? = current.receiveNullable(typeInfo)

    override suspend fun respond(message: Any?, typeInfo: TypeInfo?) = current.respond(message, typeInfo)

    override fun toString() = current.toString()
}
