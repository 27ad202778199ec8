package dev.cistern.services

import dev.cistern.container.ScopeOpener
import dev.cistern.dsl.getBlocking
import dev.cistern.ktor.container
import dev.cistern.ktor.scope
import io.ktor.http.ContentType
import io.ktor.http.HttpStatusCode
import io.ktor.server.application.ApplicationCall
import io.ktor.server.application.ApplicationCallPipeline
import io.ktor.server.application.install
import io.ktor.server.http.HttpRequestLifecycle
import io.ktor.server.request.contentLength
import io.ktor.server.request.httpMethod
import io.ktor.server.request.path
import io.ktor.server.request.uri
import io.ktor.server.response.header
import io.ktor.server.response.respondBytes
import io.ktor.server.routing.Route
import io.ktor.server.routing.RouteSelector
import io.ktor.server.routing.RouteSelectorEvaluation
import io.ktor.server.routing.RoutingNode
import io.ktor.server.routing.RoutingResolveContext
import io.ktor.server.routing.application
import io.ktor.util.AttributeKey
import io.ktor.util.reflect.TypeInfo
import io.ktor.utils.io.ByteReadChannel
import io.ktor.utils.io.readRemaining
import kotlinx.coroutines.NonCancellable
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.future.await
import kotlinx.coroutines.withContext
import kotlinx.io.readByteArray

/**
 * Serves the components of this application's container under this route: `/invoke`, `/health` and their REST paths.
 * It needs the `Cistern` plugin. A service's scope is nested in the call's, and closes before the response is sent.
 */
public fun Route.services() {
    val services by lazy { application.container.getBlocking<Services>() }
    createChild(ServedPaths { services.latest() }).apply {
        (this as RoutingNode).cancelCallsOnClose()
        handle { call.answer(services.latest(), call.attributes[Target], call.scope.blocking as ScopeOpener) }
    }
}

// Ktor's inline functions that capture a type call a constructor that its older versions lack, so none is used here.
private val Target = AttributeKey<String>("Cistern.target", TypeInfo(String::class, null))
private val Body = TypeInfo(ByteReadChannel::class, null)

/** Cancels a call when its client hangs up. Ktor tells of that from 3.4 on, and before that the call runs to its end. */
@Suppress("SwallowedException")
internal fun ApplicationCallPipeline.cancelCallsOnClose() {
    try {
        Class.forName("io.ktor.server.http.HttpRequestLifecycleKt", false, ApplicationCall::class.java.classLoader)
    } catch (older: ClassNotFoundException) {
        return
    }
    Lifecycle.addTo(this)
}

/** A class of its own, which is never loaded on a Ktor that lacks the plugin. */
private object Lifecycle {
    fun addTo(pipeline: ApplicationCallPipeline) = pipeline.install(HttpRequestLifecycle) { cancelCallOnClose = true }
}

/** Takes only what the services serve, so that the application's own routes and its 404 stay as they are. */
private class ServedPaths(private val services: () -> Services) : RouteSelector() {
    override suspend fun evaluate(context: RoutingResolveContext, segmentIndex: Int): RouteSelectorEvaluation {
        val request = context.call.request
        val prefix = Regex("^(/+[^/?]+){$segmentIndex}").find(request.uri)?.value?.length ?: 0
        if (!services().receiver.serves(request.path().drop(prefix))) return RouteSelectorEvaluation.FailedPath
        context.call.attributes.put(Target, request.uri.drop(prefix))
        return RouteSelectorEvaluation.Success(
            RouteSelectorEvaluation.qualityPathParameter,
            segmentIncrement = context.segments.size - segmentIndex,
        )
    }

    override fun toString() = "(services)"
}

internal suspend fun ApplicationCall.answer(services: Services, target: String, parent: ScopeOpener?) {
    val headers = Headers.copyOf(request.headers.entries().associate { it.key to it.value.joinToString(", ") })
    val body = readBody(services.settings.maxBodyBytes)
    val received = Request(request.httpMethod.value, target, headers, body ?: ByteArray(0))
    if (body == null) return send(services.receiver.tooLarge(received).with("Connection", "close"))
    val handling = services.handle(received, parent, currentCoroutineContext())
    try {
        send(handling.response().await())
    } finally {
        // Also when it is cancelled, the call outlasts the method, whose scope would otherwise be closed under it.
        if (!handling.ended().isDone) withContext(NonCancellable) { handling.ended().await() }
    }
}

/** Null if it is too large, which a declared length tells without reading. */
@Suppress("DEPRECATION") // What replaces these is missing from older versions of Ktor.
private suspend fun ApplicationCall.readBody(limit: Int): ByteArray? {
    if ((request.contentLength() ?: 0) > limit) return null
    val channel = checkNotNull(receiveNullable<ByteReadChannel>(Body))
    return channel.readRemaining(limit + 1L).readByteArray().takeIf { it.size <= limit }
}

internal suspend fun ApplicationCall.send(answer: Response) {
    answer.headers().filterKeys { !it.equals(Headers.CONTENT_TYPE, ignoreCase = true) && !Headers.isOfFraming(it) }
        .forEach { (name, value) -> response.header(name, value) }
    val type = answer.headers()[Headers.CONTENT_TYPE]?.let(ContentType::parse)
    respondBytes(answer.body(), type, HttpStatusCode.fromValue(answer.status()))
}
