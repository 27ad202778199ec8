package dev.cistern.ktor.test

import dev.cistern.container.Current
import dev.cistern.dsl.acquireTimeout
import dev.cistern.dsl.currentScope
import dev.cistern.dsl.maxSize
import dev.cistern.dsl.onClose
import dev.cistern.dsl.openBlocking
import dev.cistern.ktor.Cistern
import dev.cistern.ktor.get
import dev.cistern.ktor.inject
import io.kotest.assertions.nondeterministic.eventually
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldEndWith
import io.ktor.server.application.Application
import io.ktor.server.application.ApplicationCall
import io.ktor.server.application.ApplicationCallPipeline
import io.ktor.server.application.install
import io.ktor.server.cio.CIO
import io.ktor.server.netty.Netty
import io.ktor.server.request.receiveText
import io.ktor.server.response.respondBytesWriter
import io.ktor.server.response.respondText
import io.ktor.server.routing.Routing
import io.ktor.server.routing.RoutingNode
import io.ktor.server.routing.get
import io.ktor.server.routing.post
import io.ktor.server.routing.routing
import io.ktor.server.websocket.WebSockets
import io.ktor.server.websocket.webSocket
import io.ktor.utils.io.writeFully
import io.ktor.utils.io.writeStringUtf8
import kotlinx.coroutines.CompletableDeferred
import kotlinx.coroutines.CoroutineName
import kotlinx.coroutines.Job
import kotlinx.coroutines.channels.Channel
import kotlinx.coroutines.delay
import kotlinx.coroutines.future.await
import kotlinx.coroutines.job
import kotlinx.coroutines.withContext
import kotlinx.coroutines.yield
import java.lang.ref.WeakReference
import java.net.http.WebSocket
import java.sql.Connection
import java.sql.DriverManager
import java.util.UUID
import kotlin.time.Duration.Companion.seconds

private fun Outcomes.module(routes: Routing.() -> Unit): Application.() -> Unit = {
    install(Cistern) { declareIn(this) }
    install(WebSockets)
    routing(routes)
}

private class Transaction(val connection: Connection) {
    init {
        connection.autoCommit = false
        connection.createStatement().use { it.execute("insert into marks values (1)") }
    }
}

/** One pooled connection, a transaction for each call, and a route that shows what the next borrower finds. */
private fun Application.database(onBegin: () -> Unit = {}) {
    val url = "jdbc:h2:mem:${UUID.randomUUID()};INIT=create table marks(n int)"
    install(Cistern) {
        pool { openBlocking { DriverManager.getConnection(url) } }.maxSize(1).acquireTimeout(30.seconds)
        scoped {
            val connection = get<Connection>()
            openBlocking { Transaction(connection).also { onBegin() } }
        }.onClose { transaction, outcome ->
            with(transaction.connection) {
                if (outcome.isSuccess) commit() else rollback()
                autoCommit = true
            }
        }
    }
    routing {
        get("/state") {
            val connection = call.get<Connection>()
            val rows = connection.createStatement().use {
                it.executeQuery("select count(*) from marks").apply { next() }.getInt(1)
            }
            call.respondText("rows: $rows, in a transaction: ${!connection.autoCommit}")
        }
    }
}

class CallSpec : FunSpec({
    for ((name, engine) in mapOf("Netty" to Netty, "CIO" to CIO)) {
        test("$name: the scope lasts until a streamed response ends") {
            val outcomes = Outcomes()
            val finish = CompletableDeferred<Unit>()
            val module = outcomes.module {
                get("/") {
                    val work = call.get<Work>()
                    call.respondBytesWriter {
                        writeStringUtf8("begun\n")
                        flush()
                        finish.await()
                        writeStringUtf8("open: ${work.open && work === currentScope().get<Work>()}\n")
                    }
                }
            }
            engine.serve(module) {
                send("GET /").use { socket ->
                    val reader = socket.getInputStream().bufferedReader()
                    reader.lineSequence().first { it == "begun" }
                    finish.complete(Unit)
                    reader.lineSequence().first { it.startsWith("open") } shouldBe "open: true"
                }
                outcomes.next().isSuccess shouldBe true
            }
        }

        test("$name: the scope lasts as long as a WebSocket, and is told whether its handler threw") {
            val outcomes = Outcomes()
            val open = Channel<Boolean>(Channel.UNLIMITED)
            val module = outcomes.module {
                webSocket("/") {
                    val work = call.get<Work>()
                    for (frame in incoming) {
                        check(String(frame.data) != "throw") { "thrown" }
                        open.send(work.open && work === currentScope().get<Work>())
                    }
                }
            }
            engine.serve(module) {
                val socket = webSocket("/").sendText("hello", true).await()
                open.next() shouldBe true
                socket.sendClose(WebSocket.NORMAL_CLOSURE, "").await()
                outcomes.next().isSuccess shouldBe true

                webSocket("/").sendText("throw", true).await()
                outcomes.next().failure()?.message shouldBe "thrown"
            }
        }

        test("$name: when the client hangs up, the scope closes once and nothing keeps the call") {
            val outcomes = Outcomes()
            val calls = Channel<WeakReference<Any>>(Channel.UNLIMITED)
            suspend fun ApplicationCall.begin() {
                get<Work>()
                calls.send(WeakReference(attributes))
            }
            val module = outcomes.module {
                get("/download") {
                    call.begin()
                    call.respondBytesWriter { while (true) writeFully(ByteArray(8192)) }
                }
                post("/upload") {
                    call.begin()
                    call.respondText(call.receiveText())
                }
            }
            engine.serve(module) {
                val download = send("GET /download").use { calls.next() }
                outcomes.next().isSuccess shouldBe false
                val upload = send("POST /upload", "Content-Length: 99\r\n").use { calls.next() }
                outcomes.next()
                // Older versions of Ktor keep such a call themselves, in a job that never ends or in a thread-local.
                if (OLDER_KTOR != null) return@serve
                eventually(30.seconds) {
                    @Suppress("ExplicitGarbageCollectionCall")
                    System.gc()
                    listOfNotNull(download.get(), upload.get()) shouldBe emptyList()
                }
            }
            outcomes.pending() shouldBe null
        }

        test("$name: calls that share threads each find their own scope on the thread") {
            val module = Outcomes().module {
                val current by inject<Current<Work>>()
                (this as RoutingNode).intercept(ApplicationCallPipeline.Plugins) {
                    withContext(CoroutineName("plugin")) { delay(1).also { proceed() } }
                }
                post("/") {
                    val own = call.get<Work>()
                    val pauses = listOf<suspend () -> Any>({ call.receiveText() }, { delay(1) }, { yield() })
                    val found = pauses.map { pause ->
                        withContext(CoroutineName("step")) { pause() }.let { current.get() }
                    }
                    call.respondText("${found.all { it === own }}")
                }
            }
            engine.serve(module) {
                repeat(5) {
                    val sockets = List(20) { send("POST /", "Content-Length: 1\r\nConnection: close\r\n") }
                    sockets.forEach { it.getOutputStream().write(1) }
                    sockets.forEach { socket ->
                        socket.use { it.getInputStream().reader().readText() } shouldEndWith
                            "true"
                    }
                }
            }
        }

        test("$name: a response that cannot be produced fails the call") {
            val outcomes = Outcomes()
            val module = outcomes.module {
                get("/") {
                    call.get<Work>()
                    call.respondBytesWriter { error("no body") }
                }
            }
            engine.serve(module) { send("GET /").use { outcomes.next().failure()?.message shouldBe "no body" } }
        }

        test("$name: routes that throw more often than there are connections all roll back") {
            val module: Application.() -> Unit = {
                database()
                routing {
                    get("/commit") { call.respondText("${call.get<Transaction>().connection.autoCommit}") }
                    get("/throw") {
                        call.get<Transaction>()
                        error("refused")
                    }
                }
            }
            engine.serve(module) {
                repeat(5) { fetch("/throw").statusCode() shouldBe 500 }
                fetch("/commit").statusCode() shouldBe 200
                fetch("/state").body() shouldBe "rows: 1, in a transaction: false"
            }
        }

        test("$name: a call cancelled just as its transaction begins leaves none open") {
            val caller = Channel<Job>(1)
            val begun = Channel<Unit>(1)
            val module: Application.() -> Unit = {
                database(onBegin = {
                    caller.tryReceive().getOrThrow().cancel()
                    begun.trySend(Unit)
                })
                routing {
                    get("/cancel") {
                        caller.send(call.coroutineContext.job)
                        call.get<Transaction>()
                    }
                }
            }
            engine.serve(module) {
                send("GET /cancel").use { begun.next() }
                fetch("/state").body() shouldBe "rows: 0, in a transaction: false"
            }
        }
    }
})
