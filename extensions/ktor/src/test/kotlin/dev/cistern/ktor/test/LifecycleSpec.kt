package dev.cistern.ktor.test

import dev.cistern.container.CreationException
import dev.cistern.container.Outcome
import dev.cistern.ktor.Cistern
import dev.cistern.ktor.get
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import io.kotest.matchers.string.shouldEndWith
import io.kotest.matchers.types.shouldBeInstanceOf
import io.ktor.server.application.Application
import io.ktor.server.application.ApplicationStarted
import io.ktor.server.application.ApplicationStopped
import io.ktor.server.application.ServerReady
import io.ktor.server.application.install
import io.ktor.server.cio.CIO
import io.ktor.server.netty.Netty
import io.ktor.server.response.respondText
import io.ktor.server.routing.get
import io.ktor.server.routing.routing
import kotlinx.coroutines.CompletableDeferred
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.awaitCancellation
import kotlinx.coroutines.channels.Channel
import kotlinx.coroutines.launch
import java.net.Socket
import java.util.concurrent.CopyOnWriteArrayList
import kotlin.time.Duration

private class Database(resource: Resource) {
    init {
        error("no database beside $resource")
    }
}

class LifecycleSpec : FunSpec({
    for ((name, engine) in mapOf("Netty" to Netty, "CIO" to CIO)) {
        test("$name: the container starts before the application counts as started and the server listens") {
            val events = CopyOnWriteArrayList<String>()
            val module: Application.() -> Unit = {
                monitor.subscribe(ApplicationStarted) { events += "started" }
                monitor.subscribe(ServerReady) { events += "listening" }
                install(Cistern) { single { Work().also { events += "made" } } }
            }
            val first = if (ON_OLDEST) listOf("started", "made") else listOf("made", "started")
            engine.serve(module) { events shouldBe first + "listening" }
        }

        test("$name: a failure to start stops the server with the reason, and closes what was made") {
            val resource = Resource()
            val module: Application.() -> Unit = {
                install(Cistern) {
                    single { resource }
                    single(::Database)
                }
            }
            withLog { log ->
                val thrown = shouldThrow<Exception> { engine.serve(module) { } }
                val reason = if (ON_OLDEST) log.next().thrown else thrown
                reason.shouldBeInstanceOf<CreationException>().message shouldContain "no database"
            }
            resource.closes shouldBe 1
        }

        test("$name: on stop, calls under way finish, later ones are refused, and then resources close") {
            val outcomes = Outcomes()
            val resource = Resource()
            val entered = Channel<Work>(1)
            val finish = CompletableDeferred<Unit>()
            val module: Application.() -> Unit = {
                install(Cistern) {
                    single { resource }
                    outcomes.declareIn(this)
                }
                routing {
                    get("/quick") { call.respondText("\n") }
                    get("/slow") {
                        entered.send(call.get<Work>())
                        finish.await()
                        call.respondText("closes: ${call.get<Resource>().closes}")
                    }
                }
            }
            engine.serve(module) {
                val kept = send("GET /quick").apply { getInputStream().read() }
                val slow = send("GET /slow", "Connection: close\r\n")
                entered.next()
                val stopping = launch(Dispatchers.IO) { embedded.stopSuspend(engine.timeToFlush, 10_000) }
                kept.use { it.requestUntilRefused("/quick") shouldBe "HTTP/1.1 503 Service Unavailable" }

                finish.complete(Unit)
                slow.use { it.getInputStream().reader().readText() } shouldEndWith "closes: 0"
                stopping.join()
                outcomes.next().isSuccess shouldBe true
                resource.closes shouldBe 1
            }
        }

        test("$name: a call that outlasts the grace period is cancelled before resources close") {
            val outcomes = Outcomes()
            val entered = Channel<Work>(1)
            val toldBeforeClose = CompletableDeferred<Outcome?>()
            val module: Application.() -> Unit = {
                install(Cistern) {
                    gracePeriod = Duration.ZERO
                    single { Resource { toldBeforeClose.complete(outcomes.pending()) } }
                    outcomes.declareIn(this)
                }
                routing {
                    get("/") {
                        entered.send(call.get<Work>())
                        awaitCancellation()
                    }
                }
            }
            engine.serve(module) {
                send("GET /").use {
                    entered.next()
                    embedded.stopSuspend(0, 5_000)
                }
                toldBeforeClose.await()?.isCancelled shouldBe true
            }
        }

        test("$name: each reload has its own container, and an application closes only its own") {
            val resources = CopyOnWriteArrayList<Resource>()
            val module: Application.() -> Unit = {
                install(Cistern) { single { Resource().also(resources::add) } }
                routing { get("/") { call.respondText("${resources.indexOf(call.get<Resource>())}") } }
            }
            engine.serve(module) {
                val old = embedded.application
                embedded.reload()
                // As when the old application stops after the new one has started.
                embedded.monitor.raise(ApplicationStopped, old)
                fetch("/").body() shouldBe "1"
                resources.map { it.closes } shouldBe listOf(1, 0)
            }
            resources.map { it.closes } shouldBe listOf(1, 1)
        }
    }
})

/** Repeats a request on this open connection, and returns the first status line that is not a 200. */
private fun Socket.requestUntilRefused(path: String): String = getInputStream().bufferedReader().lineSequence()
    .onEach { if (it.startsWith("Content-Length")) getOutputStream().write(request("GET $path")) }
    .first { it.startsWith("HTTP/") && "200" !in it }
