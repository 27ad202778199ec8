package app

import com.typesafe.config.ConfigFactory
import dev.cistern.config.Config
import dev.cistern.config.get
import dev.cistern.config.ktor
import dev.cistern.dsl.container
import dev.cistern.dsl.get
import dev.cistern.dsl.running
import dev.cistern.ktor.Cistern
import dev.cistern.services.Channel
import dev.cistern.services.Component
import dev.cistern.services.ServiceServer
import dev.cistern.services.services
import io.ktor.server.application.install
import io.ktor.server.config.HoconApplicationConfig
import io.ktor.server.config.MapApplicationConfig
import io.ktor.server.config.mergeWith
import io.ktor.server.engine.embeddedServer
import io.ktor.server.netty.Netty
import io.ktor.server.routing.route
import io.ktor.server.routing.routing
import kotlinx.coroutines.runBlocking
import kotlin.time.Duration.Companion.seconds

interface Stock {
    suspend fun price(item: String): Price
}

class Shelves : Stock {
    override suspend fun price(item: String) = Price(item, 97)
}

private val warehouse = Component.of("warehouse", Stock::class.java)

/** Uses what config and services have for Ktor. */
fun serveComponents() {
    val hocon = HoconApplicationConfig(ConfigFactory.parseString("db { url = h2, timeout = 1s }"))
    val config = Config.builder().ktor(hocon.mergeWith(MapApplicationConfig("db.timeout" to "2s"))).build()
    expect("Ktor's configuration", Db("h2", 2.seconds), config.get<Db>("db"))

    container {
        scoped<Stock>(::Shelves)
        include(warehouse)
    }.use { app -> ServiceServer.start(app, 0).use { call("ServiceServer", it.url) } }

    val server = embeddedServer(Netty, port = 0, host = "127.0.0.1") {
        install(Cistern) {
            scoped<Stock>(::Shelves)
            include(warehouse)
        }
        routing { route("/api") { services() } }
    }.start()
    try {
        call("services()", "http://127.0.0.1:${runBlocking { server.engine.resolvedConnectors() }.single().port}/api")
    } finally {
        server.stop()
    }
}

private fun call(name: String, url: String) = runBlocking {
    container { include(warehouse.remote(Channel.messagePack()).at(url)) }.running {
        expect(name, Price("tea", 97), get<Stock>().price("tea"))
    }
}
