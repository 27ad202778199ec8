package dev.cistern.ktor

import dev.cistern.container.Bindings
import dev.cistern.container.Interop
import dev.cistern.container.Key
import dev.cistern.dsl.ScopeReceiver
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
import io.ktor.util.AttributeKey
import io.ktor.util.pipeline.PipelinePhase
import kotlinx.coroutines.CancellationException
import kotlinx.coroutines.coroutineScope
import kotlinx.coroutines.isActive

/**
 * This call's scope, which is also the handler's `currentScope()`. It closes after the response, a streamed one or a
 * WebSocket included, and after the coroutines launched in the call.
 *
 * @throws IllegalStateException if [Cistern] is not installed
 */
public val ApplicationCall.scope: SuspendingResolver
    get() = checkNotNull(attributes.getOrNull(ScopeKey)) { NOT_INSTALLED }

/**
 * The instance for [T] under [name], as this call's [scope] gives it: do not close it, or use it after the call.
 * Waiting, as for a pool, holds no thread, and ends if the call is cancelled.
 */
public suspend inline fun <reified T : Any> ApplicationCall.get(name: Any? = null): T = scope.get<T>(name)

/** As [get], but null if nothing provides it. */
public suspend inline fun <reified T : Any> ApplicationCall.getOrNull(name: Any? = null): T? = scope.getOrNull<T>(name)

/** The name of each call's scope. A binding declared `per(CALL)` is shared by the scopes nested in a call. */
public const val CALL: String = "call"

/** Lets bindings take the `ApplicationCall`. `install(Cistern) { }` includes it; an existing container must do so itself. */
public val CallBindings: Bindings = Bindings { it.declaredAt("Ktor").scopeValue(CallKey, CALL) }

private val CallKey = Key.of(ApplicationCall::class.java)
private val CallOptions = scopeOptions(CALL)
internal val ScopeKey = AttributeKey<ScopeReceiver>("Cistern.scope")

/**
 * StatusPages catches exceptions in a phase just before Setup. The scope opens outside that phase, so that error pages
 * can use it, and the outcome is read inside, where the exception is still to be seen.
 */
internal fun Application.scopeCalls(calls: CallGate) {
    val outermost = PipelinePhase("Cistern")
    insertPhaseBefore(items.first(), outermost)
    val isStillFirst by lazy { items.first() === outermost }
    intercept(outermost) {
        if (ScopeKey in call.attributes) return@intercept
        if (calls.enter(call)) {
            try {
                // In development mode a pipeline keeps the context that it began with, and call.launch and WebSockets
                // get that one. So it begins again inside the scope, unless an interceptor would then run twice.
                call.inScope { if (isStillFirst) call.application.execute(call, Unit) else proceed() }
            } finally {
                calls.leave()
            }
        } else {
            call.refuse()
        }
        finish()
    }

    watchUpgrades()
    commitBeforeResponses()
    rollBackFailedHandlers()
    intercept(ApplicationCallPipeline.Setup) {
        val scope = call.attributes[ScopeKey]
        // coroutineScope brings out the failures of the handler's coroutines. A cancelled scope knows its own cause.
        runCatching { coroutineScope { proceed() } }
            .onFailure { if (scope.isActive) scope.abandonWork(it) }
            .getOrThrow()
        call.upgradeFailure()?.let(scope::fail)
    }
}

private suspend fun ApplicationCall.inScope(handle: suspend () -> Unit) {
    var answered = false
    try {
        val container = application.container
        val options = if (Interop.isScopeValue(container, CallKey)) CallOptions.with(CallKey, this) else CallOptions
        container.withScope(options) {
            attributes.put(ScopeKey, this)
            handle()
            answered = true
        }
    } catch (cancellation: CancellationException) {
        throw cancellation
    } catch (failure: Throwable) {
        // No client can be told any more, and Ktor would take a hook's IOException for a hang-up and hide it.
        if (answered) logError("A call failed after its response.", failure) else throw failure
    }
}

private suspend fun ApplicationCall.refuse() {
    response.header(HttpHeaders.Connection, "close")
    response.header("Cistern-Unprocessed", "true") // Tells a service's client that it may try another instance.
    respondText(
        """{"error":"The server is stopping."}""",
        ContentType.Application.Json,
        HttpStatusCode.ServiceUnavailable,
    )
}
