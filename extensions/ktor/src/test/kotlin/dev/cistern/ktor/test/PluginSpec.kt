package dev.cistern.ktor.test

import dev.cistern.container.WiringException
import dev.cistern.dsl.container
import dev.cistern.dsl.currentScope
import dev.cistern.dsl.getBlocking
import dev.cistern.dsl.onClose
import dev.cistern.dsl.per
import dev.cistern.ktor.CALL
import dev.cistern.ktor.Cistern
import dev.cistern.ktor.container
import dev.cistern.ktor.get
import dev.cistern.ktor.getOrNull
import dev.cistern.ktor.overrideBindings
import dev.cistern.ktor.scope
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.collections.shouldHaveSize
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import io.kotest.matchers.types.shouldBeInstanceOf
import io.ktor.client.plugins.websocket.webSocket
import io.ktor.client.request.get
import io.ktor.client.statement.bodyAsText
import io.ktor.http.HttpStatusCode
import io.ktor.server.application.Application
import io.ktor.server.application.ApplicationCall
import io.ktor.server.application.DuplicatePluginException
import io.ktor.server.application.install
import io.ktor.server.plugins.statuspages.StatusPages
import io.ktor.server.response.respondText
import io.ktor.server.routing.get
import io.ktor.server.routing.routing
import io.ktor.server.testing.testApplication
import io.ktor.server.websocket.WebSockets
import io.ktor.server.websocket.webSocket
import io.ktor.util.pipeline.PipelinePhase
import io.ktor.websocket.Frame
import io.ktor.websocket.readText
import io.ktor.websocket.send
import kotlinx.coroutines.CompletableDeferred
import kotlinx.coroutines.async
import kotlinx.coroutines.awaitCancellation
import kotlinx.coroutines.launch
import kotlinx.coroutines.yield
import java.io.IOException
import java.util.concurrent.ConcurrentHashMap
import java.util.concurrent.atomic.AtomicInteger
import kotlin.time.Duration.Companion.seconds
import io.ktor.client.plugins.websocket.WebSockets as ClientWebSockets

private class Greeter(val greeting: String)

private fun Application.greetings() {
    install(Cistern) {
        single<String> { error("The real factory ran.") }
        scoped(::Greeter)
    }
    routing { get("/") { call.respondText(call.get<Greeter>().greeting) } }
}

private fun Application.errorPages() = install(StatusPages) {
    exception<ArithmeticException> { call, _ -> call.respondText("open: ${call.get<Work>().open}") }
}

class PluginSpec : FunSpec({
    test("a binding can take the call, whose scope has a name") {
        testApplication {
            application {
                install(Cistern) { scoped { Greeter(get<ApplicationCall>().parameters["to"].orEmpty()) }.per(CALL) }
                routing { get("/") { call.respondText(call.scope.withScope { get<Greeter>() }.greeting) } }
            }
            client.get("/?to=ann").bodyAsText() shouldBe "ann"
        }
    }

    test("each call has its own scope, which travels in its coroutine context") {
        val outcomes = Outcomes()
        val seen = ConcurrentHashMap.newKeySet<Work>()
        testApplication {
            install(Cistern) { outcomes.declareIn(this) }
            routing {
                get("/") {
                    seen += call.get<Work>()
                    seen += call.async { currentScope().get<Work>() }.await()
                    call.respondText("${call.getOrNull<Greeter>()}")
                }
            }
            repeat(2) {
                client.get("/").bodyAsText() shouldBe "null"
                outcomes.next().isSuccess shouldBe true
            }
        }
        seen shouldHaveSize 2
    }

    for (pagesFirst in listOf(true, false)) {
        test("a call fails although StatusPages, installed ${if (pagesFirst) "first" else "last"}, answers it") {
            val outcomes = Outcomes()
            testApplication {
                application {
                    if (pagesFirst) errorPages()
                    install(Cistern) { outcomes.declareIn(this) }
                    if (!pagesFirst) errorPages()
                    routing {
                        get("/handler") { throw ArithmeticException("/handler") }
                    }
                }
                client.get("/handler").bodyAsText() shouldBe "open: true"
                outcomes.next().failure()?.message shouldBe "/handler"
            }
        }
    }

    for (development in listOf(true, false)) {
        test("a call's coroutines share its scope and can fail it, with developmentMode = $development") {
            val outcomes = Outcomes()
            testApplication {
                serverConfig { developmentMode = development }
                install(Cistern) { outcomes.declareIn(this) }
                install(StatusPages) { exception<ArithmeticException> { call, _ -> call.respondText("handled") } }
                routing {
                    get("/") {
                        call.launch {
                            yield()
                            throw ArithmeticException("open: ${currentScope().get<Work>().open}")
                        }
                        awaitCancellation()
                    }
                }
                runCatching { client.get("/") }
                outcomes.next().failure()?.message shouldBe "open: true"
            }
        }
    }

    test("an interceptor runs once, even one that comes before the plugin") {
        val runs = AtomicInteger()
        testApplication {
            application {
                install(Cistern) { provide("hello") }
                val early = PipelinePhase("Early")
                insertPhaseBefore(items.first(), early)
                intercept(early) { runs.incrementAndGet() }
                routing { get("/") { call.respondText(call.get<String>()) } }
            }
            client.get("/").bodyAsText() shouldBe "hello"
        }
        runs.get() shouldBe 1
    }

    test("an error status without an exception is a success") {
        val outcomes = Outcomes()
        testApplication {
            install(Cistern) { outcomes.declareIn(this) }
            routing { get("/") { call.respondText("${call.get<Work>().open}", status = HttpStatusCode.Conflict) } }
            client.get("/").status shouldBe HttpStatusCode.Conflict
            outcomes.next().isSuccess shouldBe true
        }
    }

    test("a WebSocket has a scope under the test engine too") {
        val outcomes = Outcomes()
        testApplication {
            install(Cistern) { outcomes.declareIn(this) }
            install(WebSockets)
            routing { webSocket("/") { send("${currentScope().get<Work>().open}") } }
            createClient { install(ClientWebSockets) }.webSocket("/") {
                incoming.receive().shouldBeInstanceOf<Frame.Text>().readText() shouldBe "true"
            }
            outcomes.next().isSuccess shouldBe true
        }
    }

    test("a test overrides a module's binding, before or after the module, and the last override wins") {
        testApplication {
            application {
                overrideBindings { provide("first") }
                greetings()
                overrideBindings { provide("second") }
            }
            client.get("/").bodyAsText() shouldBe "second"
        }
    }

    test("an override that could have no effect is refused") {
        val tooLate = "The container is already built, so its bindings cannot be overridden. " +
            "Call overrideBindings before Application.container is used, " +
            "or override where an existing container is built."
        failureOf {
            install(Cistern) { provide("real") }
            container.getBlocking<String>()
            overrideBindings { provide("fake") }
        }.message shouldBe tooLate
        failureOf {
            overrideBindings { provide("fake") }
            install(Cistern(container { provide("real") }))
        }.message shouldBe tooLate
    }

    test("an existing container is started, used and closed") {
        val made = CompletableDeferred<Resource>()
        val app = container { single { Resource().also(made::complete) } }
        testApplication {
            install(Cistern(app))
            routing { get("/") { call.respondText("${call.get<Resource>().closes}") } }
            startApplication()
            made.isCompleted shouldBe true
            client.get("/").bodyAsText() shouldBe "0"
        }
        made.await().closes shouldBe 1
    }

    test("what a module made is closed when a later module fails") {
        lateinit var resource: Resource
        failureOf {
            install(Cistern) { single { Resource() } }
            resource = container.getBlocking<Resource>()
            error("bad module")
        }.message shouldBe "bad module"
        resource.closes shouldBe 1
    }

    test("a wrong graph, a wrong setting or a second install stops the application") {
        failureOf { install(Cistern) { single(::Greeter) } }
            .shouldBeInstanceOf<WiringException>().message shouldContain "Nothing provides String."
        failureOf { install(Cistern(container { }, gracePeriod = (-1).seconds)) }
            .message shouldBe "gracePeriod must not be negative, but is -1s."
        failureOf { repeat(2) { install(Cistern) } }.shouldBeInstanceOf<DuplicatePluginException>()
    }

    test("using the plugin without installing it says so") {
        val notInstalled = "Cistern is not installed in this application. Call install(Cistern) { } first."
        failureOf { container.start() }.message shouldBe notInstalled
        testApplication {
            routing { get("/") { call.respondText("${runCatching { call.get<Work>() }.exceptionOrNull()?.message}") } }
            client.get("/").bodyAsText() shouldBe notInstalled
        }
    }

    test("a call that has ended makes nothing") {
        val outcomes = Outcomes()
        val escaped = CompletableDeferred<ApplicationCall>()
        testApplication {
            install(Cistern) { outcomes.declareIn(this) }
            routing { get("/") { escaped.complete(call) } }
            client.get("/")
            shouldThrow<IllegalStateException> { escaped.await().get<Work>() }
        }
        outcomes.pending() shouldBe null
    }

    test("hooks that fail with nobody to tell are logged") {
        withLog { log ->
            testApplication {
                install(Cistern) {
                    scoped { Work() }.onClose { _ -> throw IOException("commit") }
                    single { Resource { error("disconnect") } }
                }
                routing { get("/") { call.respondText("${call.get<Work>().open}") } }
                client.get("/").bodyAsText() shouldBe "true"
                log.next().run {
                    message shouldBe "A call failed after its response."
                    thrown.stackTraceToString() shouldContain "IOException: commit"
                }
            }
            log.next().run {
                message shouldBe "Closing the container failed."
                thrown.message shouldBe "disconnect"
            }
        }
    }
})
