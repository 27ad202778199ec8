package dev.cistern.ktor

import dev.cistern.dsl.ScopeReceiver
import dev.cistern.pool.internal.support.WorkScope
import io.ktor.http.HttpStatusCode
import io.ktor.http.content.OutgoingContent
import io.ktor.server.application.Application
import io.ktor.server.application.ApplicationCallPipeline
import io.ktor.server.application.call
import io.ktor.server.response.ApplicationSendPipeline
import io.ktor.util.pipeline.PipelinePhase
import kotlinx.coroutines.NonCancellable
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.ensureActive
import kotlinx.coroutines.future.await
import kotlinx.coroutines.isActive
import kotlinx.coroutines.withContext

/**
 * Commits what takes part in a call's scope, which is its transaction, just before the response goes out. By then the body
 * has been rendered, which may still read or fail. A failed commit is thrown to the handler in place of its response.
 */
internal fun Application.commitBeforeResponses() {
    val last = PipelinePhase("CisternCommit")
    sendPipeline.insertPhaseBefore(ApplicationSendPipeline.Engine, last)
    sendPipeline.intercept(last) { content ->
        val scope = call.attributes.getOrNull(CallState.Key)?.scope ?: return@intercept
        if (!currentCoroutineContext().isActive &&
            scope.work.hasParticipants()) {
            currentCoroutineContext().ensureActive()
        }
        runCatching { scope.settle(forGood = mayLastLong(content)) }.onFailure { failure ->
            scope.abandonWork(failure)
            // An error page that sets no status would otherwise go out with the handler's.
            call.response.status(HttpStatusCode.InternalServerError)
        }.getOrThrow()
    }
}

/**
 * Sees a handler's context, and its failure before any plugin that might answer it, and whose response would otherwise
 * commit.
 */
internal fun Application.watchHandlers() {
    val innermost = PipelinePhase("CisternRollback")
    insertPhaseBefore(ApplicationCallPipeline.Call, innermost)
    intercept(innermost) {
        call.noteContext()
        runCatching { proceed() }.onFailure { failure ->
            val scope = call.attributes[CallState.Key].scope
            if (scope.isActive && scope.work.hasParticipants()) scope.abandonWork(failure)
        }.getOrThrow()
    }
}

/** Fails the scope and rolls its transaction back now, so that an error page does not work in a doomed one. */
internal suspend fun ScopeReceiver.abandonWork(failure: Throwable) {
    fail(failure)
    settle(forGood = true)
}

/** A transaction that lasted as long as a stream or WebSocket would keep its locks, and be lost with the client. */
private fun mayLastLong(content: Any): Boolean = when (content) {
    is OutgoingContent.ContentWrapper -> mayLastLong(content.delegate())
    else -> content !is OutgoingContent.ByteArrayContent && content !is OutgoingContent.NoContent
}

private val ScopeReceiver.work get() = blocking as WorkScope

private suspend fun ScopeReceiver.settle(forGood: Boolean) {
    val settled = work.settle(forGood) ?: return
    withContext(NonCancellable) { settled.await() }
}
