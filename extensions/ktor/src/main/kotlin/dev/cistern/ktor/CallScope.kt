package dev.cistern.ktor

import dev.cistern.container.Bindings
import dev.cistern.container.Container
import dev.cistern.container.CreationException
import dev.cistern.container.Interop
import dev.cistern.container.Key
import dev.cistern.dsl.SuspendingResolver
import dev.cistern.dsl.scopeOptions
import dev.cistern.dsl.withScope
import io.ktor.http.ContentType
import io.ktor.http.HttpHeaders
import io.ktor.http.HttpStatusCode
import io.ktor.server.application.Application
import io.ktor.server.application.ApplicationCall
import io.ktor.server.application.ApplicationCallPipeline
import io.ktor.server.application.call
import io.ktor.server.response.header
import io.ktor.server.response.respondText
import io.ktor.server.routing.RoutingCall
import io.ktor.util.pipeline.PipelinePhase
import kotlinx.coroutines.CancellationException
import kotlinx.coroutines.NonCancellable
import kotlinx.coroutines.coroutineScope
import kotlinx.coroutines.isActive
import kotlinx.coroutines.withContext
import kotlin.coroutines.CoroutineContext
import kotlin.coroutines.EmptyCoroutineContext

/**
 * This call's scope, which is also the handler's `currentScope()`. It closes after the response, a streamed one or a
 * WebSocket included, and after the coroutines launched in the call.
 *
 * @throws IllegalStateException if [Cistern] is not installed
 */
public val ApplicationCall.scope: SuspendingResolver
    get() = checkNotNull(attributes.getOrNull(CallState.Key)?.scope) { NOT_INSTALLED }

/**
 * The instance for [T] under [name], as this call's [scope] gives it: do not close it, or use it after the call.
 * Waiting, as for a pool, holds no thread, and ends if the call is cancelled.
 */
public suspend inline fun <reified T : Any> ApplicationCall.get(name: Any? = null): T = scope.get<T>(name)

/** As [get], but null if nothing provides it. */
public suspend inline fun <reified T : Any> ApplicationCall.getOrNull(name: Any? = null): T? = scope.getOrNull<T>(name)

/** The name of each call's scope. A binding declared `per(CALL)` is shared by the scopes nested in a call. */
public const val CALL: String = "call"

/** Lets bindings take the `ApplicationCall`. [cistern] includes it; an existing container must do so itself. */
public val CallBindings: Bindings = Bindings { it.declaredAt("Ktor").scopeValue(CallKey, CALL) }

private val CallKey = Key.of(ApplicationCall::class.java)
private val CallOptions = scopeOptions(CALL)

internal fun noteRouting(call: RoutingCall) {
    call.pipelineCall.putPathFirst()
    call.attributes.getOrNull(CallState.Key)?.handed?.routeTo(call)
}

/**
 * StatusPages catches exceptions in a phase just before Setup. The scope opens outside that phase, so that error pages
 * can use it, and the outcome is read inside, where the exception is still to be seen.
 */
internal fun Application.scopeCalls(wiring: Wiring, calls: CallGate, onCall: () -> Unit) {
    val outermost = PipelinePhase("Cistern")
    insertPhaseBefore(items.first(), outermost)
    val isStillFirst by lazy { items.first() === outermost }
    intercept(outermost) {
        if (CallState.Key in call.attributes) return@intercept
        onCall()
        if (calls.enter()) {
            try {
                // In development mode a pipeline keeps the context that it began with, and call.launch and WebSockets
                // get that one. So it begins again inside the scope, unless an interceptor would then run twice.
                inScope(wiring.hosted().container, RoutedCall(call, wiring.warnings)) {
                    if (isStillFirst) call.application.execute(call, Unit) else proceed()
                }
            } finally {
                calls.leave(call)
            }
        } else {
            call.refuse()
        }
        finish()
    }

    watchLongResponses(calls.stopping)
    commitBeforeResponses()
    watchHandlers()
    noteContextOfPlugins()
    intercept(ApplicationCallPipeline.Setup) {
        val state = call.attributes[CallState.Key]
        val scope = state.scope
        // coroutineScope brings out the failures of the handler's coroutines. A cancelled scope knows its own cause.
        runCatching { coroutineScope { proceed() } }.onFailure { failure ->
            if (scope.isActive) scope.abandonWork(failure)
            if (failure !is CreationException || !wiring.hosted().unwrapFailures) throw failure
            state.wrapper = failure
            throw failure.unwrapped()
        }
        call.upgradeFailure()?.let(scope::fail)
    }
}

private suspend fun inScope(container: Container, call: RoutedCall, handle: suspend () -> Unit) {
    var answered = false
    var added: CoroutineContext = EmptyCoroutineContext
    try {
        val options = if (Interop.isScopeValue(container, CallKey)) CallOptions.with(CallKey, call) else CallOptions
        container.withScope(options) {
            val state = CallState(this, call)
            call.attributes.put(CallState.Key, state)
            val failure = runCatching { handle() }.exceptionOrNull()
            added = state.innermost.addedTo(coroutineContext)
            hookContext = added
            if (failure != null) throw state.forEngine(failure)
            answered = true
        }
    } catch (cancellation: CancellationException) {
        throw cancellation
    } catch (failure: Throwable) {
        if (!answered) throw failure
        // No client can be told any more, and Ktor would take a hook's IOException for a hang-up and hide it.
        withContext(added + NonCancellable) { logError("A call failed after its response.", failure) }
    }
}

private suspend fun ApplicationCall.refuse() {
    response.header(HttpHeaders.Connection, "close")
    response.header("Cistern-Unprocessed", "true") // Tells a service's client that it may try another instance.
    respondText(
        """{"error":"$STOPPING"}""",
        ContentType.Application.Json,
        HttpStatusCode.ServiceUnavailable,
    )
}
