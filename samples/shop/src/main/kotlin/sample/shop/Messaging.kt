package sample.shop

import dev.cistern.container.Bindings
import dev.cistern.container.CreationException
import dev.cistern.dsl.ContainerReceiver
import dev.cistern.dsl.container
import dev.cistern.dsl.running
import dev.cistern.events.EventException
import dev.cistern.events.Events
import dev.cistern.events.Transport
import dev.cistern.events.amqp.AmqpTransport
import dev.cistern.events.stomp.StompTransport
import java.util.logging.Handler
import java.util.logging.LogRecord
import java.util.logging.Logger

/** Runs a container whose events go through [broker], or stay in this process if that is null. */
suspend fun Surroundings.withEvents(broker: String?, parts: Bindings?, block: suspend ContainerReceiver.() -> Unit) {
    val transport = broker?.let(::transportTo) ?: Transport.inProcess()
    val app = container {
        include(Events.BINDINGS)
        provide<Transport>(transport) // The only binding that knows of brokers.
        if (parts != null) include(parts)
    }
    try {
        withPlainLog { app.running(block) }
    } catch (e: EventException) {
        throw Refusal(e.message.orEmpty(), e)
    } catch (e: CreationException) {
        val cause = e.cause as? EventException ?: throw e
        throw Refusal("${cause.message}\n\"shop broker\" starts a broker to try this on.", e)
    }
}

private fun transportTo(url: String): Transport = try {
    when {
        url.startsWith("amqp", ignoreCase = true) -> AmqpTransport.to(url)
        url.startsWith("stomp", ignoreCase = true) -> StompTransport.to(url)
        else -> throw UsageException("--broker takes a URL such as amqp://127.0.0.1:$BROKER_PORT or stomp://HOST:PORT.")
    }
} catch (e: IllegalArgumentException) {
    throw UsageException("--broker cannot be used. ${e.message}", e)
}

/** Outages and dead letters become one line each, without a stack trace. */
private inline fun Surroundings.withPlainLog(block: () -> Unit) {
    val log = Logger.getLogger("dev.cistern.events")
    val lines = object : Handler() {
        override fun publish(record: LogRecord) = err(record.message)

        override fun flush() = Unit

        override fun close() = Unit
    }
    log.useParentHandlers = false
    log.addHandler(lines)
    try {
        block()
    } finally {
        log.removeHandler(lines)
    }
}
