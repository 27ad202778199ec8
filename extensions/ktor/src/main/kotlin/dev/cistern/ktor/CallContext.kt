package dev.cistern.ktor

import io.ktor.server.application.Application
import io.ktor.server.application.ApplicationCall
import io.ktor.server.application.ApplicationCallPipeline
import io.ktor.server.application.call
import io.ktor.server.application.pluginOrNull
import io.ktor.server.routing.RoutingRoot
import io.ktor.util.pipeline.PipelinePhase
import kotlinx.coroutines.Job
import kotlinx.coroutines.currentCoroutineContext
import kotlin.coroutines.ContinuationInterceptor
import kotlin.coroutines.CoroutineContext
import kotlin.coroutines.EmptyCoroutineContext

// A call's scope opens outside every plugin, so by the time it closes, what they added to the coroutine's context is
// gone: CallLogging's MDC, for one. This keeps it for the scope's hooks.

/** The packages of elements that stand for a transaction, which has ended by then. */
private val Transactions = listOf("dev.cistern.jdbc.internal.", "org.jetbrains.exposed.")

/** Keeps the present context as the call's, in place of one from further out. */
internal suspend fun ApplicationCall.noteContext() {
    attributes.getOrNull(CallState.Key)?.innermost = currentCoroutineContext()
}

/** For a call that a plugin ends, before any handler. */
internal fun Application.noteContextOfPlugins() {
    val phase = PipelinePhase("CisternContext")
    insertPhaseBefore(ApplicationCallPipeline.Plugins, phase)
    intercept(phase) { call.noteContext() }
}

/** An interceptor of the root's runs after the plugins of every route, and before the handler. */
internal fun Application.noteContextOfRoutes() {
    pluginOrNull(RoutingRoot)?.intercept(ApplicationCallPipeline.Call) { call.noteContext() }
}

/** What this context has and [outer] has not, apart from what decides where and for how long a coroutine runs. */
internal fun CoroutineContext.addedTo(outer: CoroutineContext): CoroutineContext =
    fold<CoroutineContext>(EmptyCoroutineContext) { added, element ->
        when {
            element is Job || element is ContinuationInterceptor || outer[element.key] === element -> added
            Transactions.any { element.javaClass.name.startsWith(it) } -> added
            else -> added + element
        }
    }
