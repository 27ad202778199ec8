package sample.shop

import kotlinx.coroutines.awaitCancellation

val listenCommand = Command("listen", "--broker=URL", "runs the listeners alone, until it is stopped") { args ->
    val broker = Options(args, "--broker").value("--broker")
        ?: throw UsageException("listen needs a broker, as in --broker=amqp://127.0.0.1:$BROKER_PORT.")
    var listened = false
    try {
        withEvents(broker, listeners(out)) {
            listened = true
            err("Listening. Ctrl-C stops it.")
            awaitCancellation()
        }
    } finally {
        if (listened) err("The listeners have stopped.")
    }
}
