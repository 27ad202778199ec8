package dev.cistern.ktor.test

import dev.cistern.ktor.cistern
import dev.cistern.ktor.get
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.ktor.server.application.Application
import io.ktor.server.application.install
import io.ktor.server.cio.CIO
import io.ktor.server.http.HttpRequestLifecycle
import io.ktor.server.netty.Netty
import io.ktor.server.routing.get
import io.ktor.server.routing.routing
import kotlinx.coroutines.awaitCancellation
import kotlinx.coroutines.channels.Channel

/** Apart from the others, since the oldest Ktor lacks this plugin. */
class HangUpSpec : FunSpec({
    for ((name, engine) in mapOf("Netty" to Netty, "CIO" to CIO)) {
        test("$name: a hang-up is a cancellation where HttpRequestLifecycle makes it one") {
            val outcomes = Outcomes()
            val entered = Channel<Work>(1)
            val module: Application.() -> Unit = {
                cistern { outcomes.declareIn(this) }
                install(HttpRequestLifecycle) { cancelCallOnClose = true }
                routing {
                    get("/") {
                        entered.send(call.get<Work>())
                        awaitCancellation()
                    }
                }
            }
            engine.serve(module) {
                send("GET /").use { entered.next() }
                outcomes.next().isCancelled shouldBe true
            }
        }
    }
})
