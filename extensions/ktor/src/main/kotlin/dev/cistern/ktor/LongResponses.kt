package dev.cistern.ktor

import io.ktor.http.ContentType
import io.ktor.http.content.OutgoingContent
import io.ktor.server.application.Application
import io.ktor.server.application.ApplicationCall
import io.ktor.server.application.call
import io.ktor.server.request.httpMethod
import io.ktor.server.response.ApplicationSendPipeline
import io.ktor.util.AttributeKey
import io.ktor.utils.io.ByteReadChannel
import io.ktor.utils.io.ByteWriteChannel
import io.ktor.utils.io.readAvailable
import io.ktor.utils.io.writeFully
import kotlinx.coroutines.CancellationException
import kotlinx.coroutines.Job
import kotlinx.coroutines.coroutineScope
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.ensureActive
import kotlinx.coroutines.job
import kotlin.coroutines.CoroutineContext

private val SessionKey = attributeKey<Job>("Cistern.session")

internal const val STOPPING = "The server is stopping."

/** Watches the responses that have no end of their own, and has them close once [stopping] completes. */
internal fun Application.watchLongResponses(stopping: Job) =
    sendPipeline.intercept(ApplicationSendPipeline.After) { content ->
        when {
            content is OutgoingContent.ProtocolUpgrade -> proceedWith(WatchedUpgrade(content, call, stopping))

            // Only a GET is sent again by its client. Another stream is an answer that has an end, such as a chat's.
            content is OutgoingContent && content.isEventStream() && call.request.httpMethod.value == "GET" ->
                proceedWith(EventStream(content, call, stopping))
        }
    }

/** Awaits this call's upgraded connection. Gives what ended it, or null if there was none or its handler returned. */
internal suspend fun ApplicationCall.upgradeFailure(): Throwable? {
    val session = attributes.getOrNull(SessionKey) ?: return null
    session.join() // The test engine neither waits for it nor makes it a child of the call.
    var ending: Throwable? = null
    session.invokeOnCompletion { ending = it }
    // Ktor ends every session by cancelling it, without a cause if all went well.
    return ending.let { if (it is CancellationException) it.cause else it }
}

/**
 * Keeps the job of an upgraded connection. What a WebSocket handler throws never reaches the call's pipeline: Ktor only
 * cancels that job with it, and the scope would be told of a success.
 */
private class WatchedUpgrade(
    private val content: ProtocolUpgrade,
    private val call: ApplicationCall,
    private val stopping: Job,
) : OutgoingContent.ProtocolUpgrade() {
    override val headers get() = content.headers

    override suspend fun upgrade(
        input: ByteReadChannel,
        output: ByteWriteChannel,
        engineContext: CoroutineContext,
        userContext: CoroutineContext,
    ): Job {
        // By name, since an application need not have Ktor's WebSockets.
        val isWebSocket = content.javaClass.name == "io.ktor.server.websocket.WebSocketUpgrade"
        // Older versions of Ktor run a session without the call's context, and so without its scope.
        val context = call.coroutineContext.minusKey(Job) + engineContext
        return (if (isWebSocket) closingWebSocket(content, stopping) else content)
            .upgrade(input, output, context, userContext)
            .also { call.attributes.put(SessionKey, it) }
    }
}

private fun OutgoingContent.isEventStream(): Boolean =
    (this is OutgoingContent.WriteChannelContent || this is OutgoingContent.ReadChannelContent) &&
        contentType?.match(ContentType.Text.EventStream) == true

/** When the server stops, the writer is cancelled and the response ends in good order, so that the client reconnects. */
private class EventStream(
    private val content: OutgoingContent,
    private val call: ApplicationCall,
    private val stopping: Job,
) : OutgoingContent.WriteChannelContent() {
    override val contentType get() = content.contentType
    override val contentLength get() = content.contentLength
    override val status get() = content.status
    override val headers get() = content.headers

    override fun trailers() = content.trailers()

    override fun <T : Any> getProperty(key: AttributeKey<T>) = content.getProperty(key)

    override fun <T : Any> setProperty(key: AttributeKey<T>, value: T?) = content.setProperty(key, value)

    override suspend fun writeTo(channel: ByteWriteChannel) {
        try {
            coroutineScope {
                val writer = coroutineContext.job
                val watch = stopping.invokeOnCompletion { writer.cancel(CancellationException(STOPPING)) }
                writer.invokeOnCompletion { watch.dispose() }
                when (content) {
                    is WriteChannelContent -> content.writeTo(channel)
                    else -> (content as ReadChannelContent).readFrom().relayTo(channel)
                }
            }
        } catch (cancellation: CancellationException) {
            currentCoroutineContext().ensureActive()
            if (!stopping.isCompleted) throw cancellation
            call.attributes.getOrNull(CallState.Key)?.scope?.fail(cancellation)
        }
    }

    /** Not `copyTo`, which breaks the response off when it is cancelled. */
    private suspend fun ByteReadChannel.relayTo(channel: ByteWriteChannel) {
        val bytes = ByteArray(DEFAULT_BUFFER_SIZE)
        try {
            while (true) {
                val count = readAvailable(bytes)
                if (count < 0) break
                channel.writeFully(bytes, 0, count)
                channel.flush()
            }
            closedCause?.let { throw it }
        } finally {
            cancel(null)
        }
    }
}
