package dev.cistern.ktor

import io.ktor.http.content.OutgoingContent
import io.ktor.server.websocket.WebSocketUpgrade
import io.ktor.server.websocket.WebSockets
import io.ktor.websocket.CloseReason
import io.ktor.websocket.Frame
import io.ktor.websocket.WebSocketSession
import kotlinx.coroutines.CancellationException
import kotlinx.coroutines.Job
import kotlinx.coroutines.awaitCancellation
import kotlinx.coroutines.cancel
import kotlinx.coroutines.launch
import kotlinx.coroutines.withTimeoutOrNull

/** How long a handler may go on after its client has been told to close. One that only sends may never notice. */
private const val PARTING_MILLIS = 1_000L

/** The same WebSocket, which closes once [stopping] completes. Its headers are not to be used. */
internal fun closingWebSocket(upgrade: OutgoingContent, stopping: Job): OutgoingContent.ProtocolUpgrade {
    val original = upgrade as WebSocketUpgrade
    // Constructing an upgrade overwrites the extensions that the original has agreed with the client.
    val agreed = original.call.attributes[WebSockets.EXTENSIONS_KEY]
    val closing = WebSocketUpgrade(original.call, original.protocol) {
        val session = this
        val closer = launch {
            stopping.join()
            session.goAway()
        }
        try {
            original.handle(session)
        } finally {
            closer.cancel(null)
        }
    }
    original.call.attributes.put(WebSockets.EXTENSIONS_KEY, agreed)
    return closing
}

private suspend fun WebSocketSession.goAway() {
    withTimeoutOrNull(PARTING_MILLIS) {
        // It fails if the session is closing already.
        runCatching { outgoing.send(Frame.Close(CloseReason(CloseReason.Codes.GOING_AWAY, STOPPING))) }
        awaitCancellation()
    }
    // The cause is what the call's hooks are told.
    cancel(STOPPING, CancellationException(STOPPING))
}
