package sample.shop

import kotlinx.coroutines.awaitCancellation
import java.nio.file.InvalidPathException

const val BROKER_PORT = 61616

val brokerCommand = Command("broker", "[--port=N]", "runs a broker on 127.0.0.1, until it is stopped") { args ->
    val port = Options(args, "--port").port("--port")
    val folder = try {
        dataFolder().resolve("broker")
    } catch (e: InvalidPathException) {
        throw Refusal("The data folder's name is no path here: ${e.reason}. Set SHOP_DATA to another.", e)
    }
    val broker = Broker.start(folder, port ?: BROKER_PORT)
    try {
        out("The broker is at amqp://127.0.0.1:${broker.port} and stomp://127.0.0.1:${broker.port}")
        err("Its data is in $folder. Ctrl-C stops it.")
        awaitCancellation()
    } finally {
        broker.close()
        err("The broker has stopped.")
    }
}
