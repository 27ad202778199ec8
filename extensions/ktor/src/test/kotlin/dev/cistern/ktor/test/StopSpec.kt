package dev.cistern.ktor.test

import dev.cistern.ktor.cistern
import dev.cistern.ktor.get
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import io.kotest.matchers.string.shouldEndWith
import io.ktor.http.ContentType
import io.ktor.http.content.OutgoingContent
import io.ktor.server.application.Application
import io.ktor.server.application.ApplicationStopPreparing
import io.ktor.server.application.install
import io.ktor.server.cio.CIO
import io.ktor.server.netty.Netty
import io.ktor.server.request.receiveText
import io.ktor.server.response.respond
import io.ktor.server.response.respondText
import io.ktor.server.response.respondTextWriter
import io.ktor.server.routing.Routing
import io.ktor.server.routing.get
import io.ktor.server.routing.post
import io.ktor.server.routing.routing
import io.ktor.server.sse.SSE
import io.ktor.server.sse.sse
import io.ktor.server.websocket.WebSockets
import io.ktor.server.websocket.webSocket
import io.ktor.utils.io.ByteChannel
import io.ktor.utils.io.writeStringUtf8
import io.ktor.websocket.WebSocketDeflateExtension
import io.ktor.websocket.extensionOrNull
import kotlinx.coroutines.CompletableDeferred
import kotlinx.coroutines.Job
import kotlinx.coroutines.awaitCancellation
import kotlinx.coroutines.channels.Channel
import kotlinx.coroutines.channels.consumeEach
import kotlinx.coroutines.delay
import kotlinx.coroutines.job
import java.net.http.WebSocket
import java.util.concurrent.CompletionStage
import kotlin.time.Duration.Companion.minutes

/** With this grace period, a stop that waited for an endless response would time the test out. */
private fun Outcomes.patient(routes: Routing.() -> Unit): Application.() -> Unit = {
    cistern {
        gracePeriod = 2.minutes
        declareIn(this)
    }
    install(WebSockets) { extensions { install(WebSocketDeflateExtension) } }
    install(SSE)
    Job(coroutineContext.job) // Nor may the stop wait for a job of the application's.
    routing(routes)
}

private fun Outcomes.idleWebSocket(entered: Channel<Work>) = patient {
    webSocket("/") {
        entered.send(call.get<Work>())
        incoming.consumeEach { }
    }
}

private class CloseCode : WebSocket.Listener {
    val received = CompletableDeferred<Int>()

    override fun onClose(socket: WebSocket, code: Int, reason: String): CompletionStage<*>? {
        received.complete(code)
        return null
    }
}

private const val UPGRADE = "Connection: Upgrade\r\nUpgrade: websocket\r\nSec-WebSocket-Version: 13\r\n" +
    "Sec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==\r\nSec-WebSocket-Extensions: permessage-deflate\r\n"

class StopSpec : FunSpec({
    for ((name, engine) in mapOf("Netty" to Netty, "CIO" to CIO)) {
        test("$name: a streamed answer that outlasts the engine's own grace period finishes") {
            val outcomes = Outcomes()
            val entered = Channel<Work>(1)
            val module = outcomes.patient {
                post("/") {
                    call.respondTextWriter(ContentType.Text.EventStream) {
                        entered.send(call.get<Work>())
                        delay(if (engine === CIO) 3_000 else 300)
                        write("done")
                    }
                }
            }
            engine.serve(module) {
                send("POST /", "Connection: close\r\nContent-Length: 0\r\n").use { socket ->
                    entered.next()
                    embedded.stopSuspend(minOf(engine.timeToFlush, 2_500), 2_600)
                    socket.getInputStream().reader().readText() shouldContain "done"
                }
                outcomes.next().isSuccess shouldBe true
            }
        }

        test("$name: a subscriber can end a call at the stop").config(enabled = OLDER_KTOR == null) {
            val entered = Channel<Unit>(1)
            val released = CompletableDeferred<Unit>()
            val module: Application.() -> Unit = {
                monitor.subscribe(ApplicationStopPreparing) { released.complete(Unit) }
                Outcomes().patient {
                    get("/") {
                        entered.send(Unit)
                        released.await()
                        call.respondText("done")
                    }
                }(this)
            }
            engine.serve(module) {
                send("GET /", "Connection: close\r\n").use { socket ->
                    entered.next()
                    embedded.stopSuspend(engine.timeToFlush, 10_000)
                    socket.getInputStream().reader().readText() shouldEndWith "done"
                }
            }
        }

        test("$name: a reload closes the old application's WebSockets") {
            val outcomes = Outcomes()
            val entered = Channel<Work>(1)
            engine.serve(outcomes.idleWebSocket(entered)) {
                webSocket("/")
                val work = entered.next()
                embedded.reload()
                work.open shouldBe false
            }
        }

        test("$name: a client that hung up earlier does not hold the stop") {
            val outcomes = Outcomes()
            val entered = Channel<Work>(1)
            val module = outcomes.patient {
                post("/") {
                    entered.send(call.get<Work>())
                    call.respondText(call.receiveText())
                }
            }
            engine.serve(module) {
                send("POST /", "Content-Length: 99\r\n").use { entered.next() }
                outcomes.next()
                embedded.stopSuspend(0, 1_000)
                outcomes.pending() shouldBe null
            }
        }

        test("$name: a WebSocket is told that the server goes away, and its handler ends by itself") {
            val outcomes = Outcomes()
            val entered = Channel<Work>(1)
            engine.serve(outcomes.idleWebSocket(entered)) {
                val code = CloseCode().also { webSocket("/", it) }
                entered.next()
                embedded.stopSuspend(200, 1_000)
                code.received.await() shouldBe 1001
                outcomes.next().isSuccess shouldBe true
            }
        }

        test("$name: a WebSocket whose two ends ignore that is cancelled, and it keeps its extensions till then") {
            val outcomes = Outcomes()
            val deflates = Channel<Boolean>(1)
            val module = outcomes.patient {
                webSocket("/") {
                    call.get<Work>()
                    deflates.send(extensionOrNull(WebSocketDeflateExtension) != null)
                    awaitCancellation()
                }
            }
            engine.serve(module) {
                send("GET /", UPGRADE).use {
                    deflates.next() shouldBe true
                    embedded.stopSuspend(0, 1_000)
                }
                outcomes.next().isCancelled shouldBe true
            }
        }

        test("$name: event streams end in good order") {
            val outcomes = Outcomes()
            val module = outcomes.patient {
                sse("/written") {
                    call.get<Work>()
                    send("first")
                    awaitCancellation()
                }
                get("/relayed") {
                    call.get<Work>()
                    val source = ByteChannel(autoFlush = true).apply { writeStringUtf8("data: first\n\n") }
                    call.respond(
                        object : OutgoingContent.ReadChannelContent() {
                            override val contentType = ContentType.Text.EventStream

                            override fun readFrom() = source
                        },
                    )
                }
            }
            engine.serve(module) {
                val sockets = listOf("/written", "/relayed").map { send("GET $it", "Connection: close\r\n") }
                val readers = sockets.map { it.getInputStream().bufferedReader() }
                for (reader in readers) {
                    reader.lineSequence().takeWhile { it != "data: first" }.joinToString() shouldContain
                        "text/event-stream"
                }
                embedded.stopSuspend(engine.timeToFlush, 10_000)
                readers.forEach { it.readText() shouldEndWith "0\r\n\r\n" }
                sockets.forEach { it.close() }
                repeat(2) { outcomes.next().isCancelled shouldBe true }
            }
        }
    }
})
