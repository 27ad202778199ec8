package sample.shop

import dev.cistern.container.Container
import dev.cistern.dsl.container
import dev.cistern.dsl.running
import dev.cistern.services.ServiceServer
import kotlinx.coroutines.awaitCancellation
import java.io.IOException

const val WAREHOUSE_PORT = 8080

val serveCommand = Command("serve", "[--port=N]", "serves the warehouse on 127.0.0.1, until it is stopped") { args ->
    val port = Options(args, "--port").port("--port") ?: WAREHOUSE_PORT
    val app = container {
        single<Stock>(::Shelves)
        include(warehouse)
    }
    withPlainLog("dev.cistern.services", { listOfNotNull(it.message, it.thrown?.message).joinToString(" ") }) {
        app.running {
            val server = listen(app, port)
            try {
                out("The warehouse is at ${server.url}")
                err("Ctrl-C stops it.")
                awaitCancellation()
            } finally {
                server.close() // It first finishes the calls under way.
                err("The warehouse has stopped.")
            }
        }
    }
}

private fun listen(app: Container, port: Int) = try {
    ServiceServer.start(app, port)
} catch (e: IOException) {
    throw Refusal("The warehouse cannot have port $port: ${e.message}. Choose another with --port=N.", e)
}
