package dev.cistern.ktor.test

import dev.cistern.container.CreationException
import dev.cistern.dsl.container
import dev.cistern.dsl.currentScope
import dev.cistern.dsl.onClose
import dev.cistern.ktor.Cistern
import dev.cistern.ktor.cistern
import dev.cistern.ktor.get
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import io.kotest.matchers.types.shouldBeInstanceOf
import io.ktor.client.request.get
import io.ktor.client.request.post
import io.ktor.client.request.setBody
import io.ktor.client.statement.bodyAsText
import io.ktor.http.HttpStatusCode
import io.ktor.server.application.Application
import io.ktor.server.application.ApplicationCall
import io.ktor.server.application.ApplicationCallPipeline
import io.ktor.server.application.call
import io.ktor.server.application.install
import io.ktor.server.netty.Netty
import io.ktor.server.plugins.BadRequestException
import io.ktor.server.plugins.statuspages.StatusPages
import io.ktor.server.request.receiveText
import io.ktor.server.request.uri
import io.ktor.server.response.respondText
import io.ktor.server.routing.RoutingNode
import io.ktor.server.routing.get
import io.ktor.server.routing.post
import io.ktor.server.routing.route
import io.ktor.server.routing.routing
import io.ktor.server.testing.testApplication
import io.ktor.util.pipeline.PipelinePhase
import kotlinx.coroutines.asContextElement
import kotlinx.coroutines.channels.Channel
import kotlinx.coroutines.withContext
import kotlinx.coroutines.yield
import java.io.IOException

private class Tenant(val call: ApplicationCall) {
    val name get() = call.parameters["tenant"]
}

private class Denied : Exception()

private class Account

private class Statement(val account: Account)

private fun Application.denials() {
    install(StatusPages) {
        exception<Denied> { call, _ -> call.respondText("denied", status = HttpStatusCode.Unauthorized) }
        exception<CreationException> { call, _ -> call.respondText("wrapped") }
    }
    routing { get("/") { call.get<Statement>() } }
}

private val RequestId = ThreadLocal<String?>()

private fun ApplicationCallPipeline.identify(id: String) =
    intercept(ApplicationCallPipeline.Monitoring) { withContext(RequestId.asContextElement(id)) { proceed() } }

/** Bindings and hooks see the call as its handler does. */
class HandlerViewSpec : FunSpec({
    test("a binding, a guard and the handler all get the path's parameter, and a query cannot stand in for it") {
        testApplication {
            application {
                cistern { scoped<Tenant>() }
                routing {
                    route("/t/{tenant}") {
                        (this as RoutingNode).intercept(ApplicationCallPipeline.Plugins) {
                            if (call.parameters["tenant"] != "acme") call.respondText("forbidden").also { finish() }
                        }
                        get {
                            val bound = call.get<Tenant>().call.parameters
                            call.respondText("${bound["tenant"]} ${call.parameters["tenant"]} ${bound["page"]}")
                        }
                    }
                    post("/echo") { call.get<Tenant>().call.run { respondText(receiveText()) } }
                }
            }
            client.get("/t/acme").bodyAsText() shouldBe "acme acme null"
            client.get("/t/acme?tenant=other&page=2").bodyAsText() shouldBe "acme acme 2"
            client.get("/t/other?tenant=acme").bodyAsText() shouldBe "forbidden"
            client.post("/echo") { setBody("hello") }.bodyAsText() shouldBe "hello"
        }
    }

    test("a binding that was made before routing sees them later, and reading them too early warns once") {
        withLog { log ->
            testApplication {
                application {
                    cistern { scoped<Tenant>() }
                    intercept(ApplicationCallPipeline.Plugins) {
                        val tenant = call.get<Tenant>()
                        if ("early" in call.parameters) tenant.name shouldBe null
                    }
                    routing { get("/t/{tenant}") { call.respondText("${call.get<Tenant>().name}") } }
                }
                client.get("/t/acme").bodyAsText() shouldBe "acme"
                log.tryReceive().getOrNull() shouldBe null
                repeat(2) { client.get("/t/acme?early=1").bodyAsText() shouldBe "acme" }
            }
            log.next().message shouldContain "before routing, and so without those in the path of /t/{tenant}"
            log.tryReceive().getOrNull() shouldBe null
        }
    }

    for ((unwrap, answer) in mapOf(true to "denied", false to "wrapped")) {
        test("with unwrapFailures = $unwrap, a factory's exception reaches StatusPages as $answer") {
            val outcomes = Outcomes()
            testApplication {
                application {
                    denials()
                    cistern {
                        unwrapFailures = unwrap
                        outcomes.declareIn(this)
                        scoped<Account> { get<Work>().let { throw Denied() } }
                        scoped { Statement(get()) }
                    }
                }
                client.get("/").bodyAsText() shouldBe answer
                outcomes.next().isSuccess shouldBe false
            }
        }
    }

    test("an existing container can unwrap too, and Ktor's own exceptions then get their statuses") {
        testApplication {
            install(Cistern(container { scoped<Account> { throw BadRequestException("no") } }, unwrapFailures = true))
            routing { get("/") { currentScope().get<Account>() } }
            client.get("/").status shouldBe HttpStatusCode.BadRequest
        }
    }

    test("a cause that nobody answers reaches the engine in its wrapper, which names the binding") {
        val reached = Channel<Throwable?>(1)
        testApplication {
            application {
                cistern {
                    unwrapFailures = true
                    scoped<Account> { throw IOException("down") }
                }
                val early = PipelinePhase("Early")
                insertPhaseBefore(items.first(), early)
                intercept(early) { reached.send(runCatching { proceed() }.exceptionOrNull()) }
                routing { get("/") { call.get<Account>() } }
            }
            client.get("/")
            reached.next().shouldBeInstanceOf<CreationException>().message shouldContain "Account"
        }
    }

    test("hooks have the context that the application's and the route's plugins gave the call") {
        val seen = Channel<String?>(Channel.UNLIMITED)
        val module: Application.() -> Unit = {
            cistern {
                scoped { Resource { seen.trySend(RequestId.get()) } }
                scoped { Work() }.onClose { _ -> yield().also { seen.send(RequestId.get()) } }
            }
            identify("outer")
            suspend fun ApplicationCall.work() = get<Resource>().also { get<Work>() }
            intercept(ApplicationCallPipeline.Plugins) { if (call.request.uri == "/plugin") error("${call.work()}") }
            routing {
                get("/plain") { call.respondText("${call.work()}") }
                get("/throw") { error("${call.work()}") }
                route("/inner") {
                    (this as RoutingNode).identify("inner")
                    get { call.respondText("${call.work()}") }
                }
            }
        }
        Netty.serve(module) {
            val ids = listOf("/plain", "/throw", "/plugin").associateWith { "outer" } + ("/inner" to "inner")
            for ((path, id) in ids) {
                fetch(path)
                List(2) { seen.next() } shouldBe listOf(id, id)
            }
        }
    }

    test("the log of a failed hook has that context too") {
        val seen = Channel<String?>(1)
        withLog(onRecord = { seen.trySend(RequestId.get()) }) { log ->
            testApplication {
                application {
                    cistern { scoped { Resource { throw Denied() } } }
                    identify("outer")
                    routing { get("/") { call.respondText("${call.get<Resource>()}") } }
                }
                client.get("/")
                log.next().thrown.let { it.cause ?: it }.shouldBeInstanceOf<Denied>()
                seen.next() shouldBe "outer"
            }
        }
    }
})
