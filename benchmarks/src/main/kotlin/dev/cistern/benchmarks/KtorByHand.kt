package dev.cistern.benchmarks

import com.fasterxml.jackson.databind.ObjectMapper
import com.fasterxml.jackson.module.kotlin.jacksonObjectMapper
import com.fasterxml.jackson.module.kotlin.readValue
import com.fasterxml.jackson.module.kotlin.registerKotlinModule
import io.ktor.client.HttpClient
import io.ktor.client.engine.apache5.Apache5
import io.ktor.client.request.post
import io.ktor.client.request.setBody
import io.ktor.client.statement.bodyAsBytes
import io.ktor.http.ContentType
import io.ktor.http.content.ByteArrayContent
import io.ktor.http.encodeURLPathPart
import io.ktor.server.engine.embeddedServer
import io.ktor.server.netty.Netty
import io.ktor.server.request.receive
import io.ktor.server.response.respondBytes
import io.ktor.server.routing.Route
import io.ktor.server.routing.post
import io.ktor.server.routing.routing
import io.ktor.server.util.getOrFail
import kotlinx.coroutines.runBlocking
import org.msgpack.jackson.dataformat.MessagePackFactory

/** The calls of [CallLoad] as routes and requests written by hand. It has no plugin, so no timeout either. */
internal class KtorByHand(private val depot: Depot) : AutoCloseable {
    data class Arguments(val sku: String, val wish: Wish)

    private class Format(val path: String, val type: ContentType, val mapper: ObjectMapper)

    private val json = Format("/json", ContentType.Application.Json, jacksonObjectMapper())
    private val packed = Format(
        "/msgpack",
        ContentType("application", "msgpack"),
        ObjectMapper(MessagePackFactory()).registerKotlinModule(),
    )
    private val server = embeddedServer(Netty, 0, host = "127.0.0.1", watchPaths = emptyList()) {
        routing {
            inBody(json)
            inBody(packed)
            post("/depot/{sku}") {
                val wish = json.mapper.readValue<Wish>(call.receive<ByteArray>())
                val receipt = depot.reserve(call.pathParameters.getOrFail("sku"), wish)
                call.respondBytes(json.mapper.writeValueAsBytes(receipt), json.type)
            }
        }
    }.start()
    private val url = "http://127.0.0.1:${runBlocking { server.engine.resolvedConnectors() }.single().port}"
    private val client = HttpClient(Apache5)

    val clients = mapOf(
        "json" to Depot { sku, wish -> send(json.path, json, Arguments(sku, wish)) },
        "messagePack" to Depot { sku, wish -> send(packed.path, packed, Arguments(sku, wish)) },
        "rest" to Depot { sku, wish -> send("/depot/${sku.encodeURLPathPart()}", json, wish) },
    )

    private fun Route.inBody(format: Format) = post(format.path) {
        val (sku, wish) = format.mapper.readValue<Arguments>(call.receive<ByteArray>())
        call.respondBytes(format.mapper.writeValueAsBytes(depot.reserve(sku, wish)), format.type)
    }

    private suspend fun send(path: String, format: Format, body: Any): Receipt {
        val content = ByteArrayContent(format.mapper.writeValueAsBytes(body), format.type)
        return format.mapper.readValue(client.post(url + path) { setBody(content) }.bodyAsBytes())
    }

    override fun close() {
        client.close()
        server.stop(0, 0)
    }
}
