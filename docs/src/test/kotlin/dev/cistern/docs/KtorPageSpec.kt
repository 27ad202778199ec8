package dev.cistern.docs

import dev.cistern.dsl.container
import dev.cistern.dsl.maxSize
import dev.cistern.dsl.per
import dev.cistern.ktor.CALL
import dev.cistern.ktor.Cistern
import dev.cistern.ktor.cistern
import dev.cistern.ktor.get
import dev.cistern.ktor.inject
import dev.cistern.ktor.overrideBindings
import dev.cistern.ktor.scope
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldMatch
import io.ktor.client.request.get
import io.ktor.client.request.header
import io.ktor.client.statement.bodyAsText
import io.ktor.http.HttpStatusCode
import io.ktor.server.application.Application
import io.ktor.server.application.ApplicationCall
import io.ktor.server.application.install
import io.ktor.server.plugins.statuspages.StatusPages
import io.ktor.server.request.path
import io.ktor.server.response.respond
import io.ktor.server.response.respondText
import io.ktor.server.routing.get
import io.ktor.server.routing.routing
import io.ktor.server.testing.testApplication
import java.time.LocalTime
import kotlin.time.Duration.Companion.seconds

class KtorPageSpec : FunSpec() {
    fun interface Clock {
        fun now(): String
    }

    class SystemClock : Clock {
        override fun now() = LocalTime.now().toString()
    }

    class Renderer {
        fun render(time: String) = "Paid at $time"
    }

    class Receipts(private val clock: Clock, private val renderer: Renderer) {
        fun latest() = renderer.render(clock.now())
    }

    fun Application.shop() {
        cistern {
            single<Clock>(::SystemClock)
            pool { Renderer() }.maxSize(4)
            scoped<Receipts>()
        }
        val clock by inject<Clock>()
        routing {
            get("/time") { call.respondText(clock.now()) }
            get("/receipt") { call.respondText(call.get<Receipts>().latest()) }
        }
    }

    // example: failures
    class Denied : Exception()

    class Member(call: ApplicationCall) {
        val name = call.request.headers["X-Member"] ?: throw Denied()
    }

    fun Application.members() {
        cistern {
            unwrapFailures = true
            scoped<Member>()
        }
        install(StatusPages) {
            exception<Denied> { call, _ -> call.respond(HttpStatusCode.Unauthorized) }
        }
        routing { get("/me") { call.respondText(call.get<Member>().name) } }
    }
    // end

    init {
        test("the shop answers from its bindings") {
            testApplication {
                application { shop() }
                client.get("/receipt").bodyAsText() shouldMatch "Paid at [0-9:.]+"
                client.get("/time").bodyAsText() shouldMatch "[0-9:.]+"
            }
        }

        test("an existing container serves calls") {
            testApplication {
                application {
                    val app = container { single<Clock>(::SystemClock) }
                    install(Cistern(app, gracePeriod = 20.seconds))
                    routing { get("/") { call.respondText(call.get<Clock>().now()) } }
                }
                client.get("/").bodyAsText() shouldMatch "[0-9:.]+"
            }
        }

        test("a binding takes the call, and nested scopes share it") {
            testApplication {
                application {
                    // example: call
                    class Visitor(val call: ApplicationCall)
                    cistern { scoped<Visitor>().per(CALL) }
                    // end
                    routing {
                        get("/who") {
                            val visitor = call.scope.withScope { get<Visitor>() }
                            call.respondText("${visitor.call.request.path()} ${visitor === call.get<Visitor>()}")
                        }
                    }
                }
                client.get("/who").bodyAsText() shouldBe "/who true"
            }
        }

        test("StatusPages answers a constructor's exception") {
            testApplication {
                application { members() }
                client.get("/me").status shouldBe HttpStatusCode.Unauthorized
                client.get("/me") { header("X-Member", "a") }.bodyAsText() shouldBe "a"
            }
        }

        test("a test overrides the clock") {
            testApplication {
                application {
                    shop()
                    overrideBindings { provide(Clock { "noon" }) }
                }
                client.get("/receipt").bodyAsText() shouldBe "Paid at noon"
            }
        }
    }
}
