package dev.cistern.docs.services

import dev.cistern.dsl.bind
import dev.cistern.ktor.Cistern
import dev.cistern.services.Component
import dev.cistern.services.services
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.ktor.client.request.post
import io.ktor.client.request.setBody
import io.ktor.client.statement.bodyAsText
import io.ktor.http.ContentType
import io.ktor.http.contentType
import io.ktor.server.application.install
import io.ktor.server.routing.route
import io.ktor.server.routing.routing
import io.ktor.server.testing.testApplication

interface Stock {
    suspend fun reserve(sku: String, count: Int): Int
}

class Shelves : Stock {
    override suspend fun reserve(sku: String, count: Int) = 100 - count
}

class ServicesPageSpec : FunSpec({
    test("an application serves a component under its own route") {
        testApplication {
            application {
                install(Cistern) {
                    scoped(::Shelves).bind<Stock>()
                    include(Component.of("warehouse", Stock::class.java))
                }
                routing { route("/api") { services() } }
            }

            client.post("/api/invoke") {
                contentType(ContentType.Application.Json)
                setBody("""{"method": "warehouse:stock:reserve", "args": ["apple", 3]}""")
            }.bodyAsText() shouldBe """{"result":97,"exception":null}"""
        }
    }
})
