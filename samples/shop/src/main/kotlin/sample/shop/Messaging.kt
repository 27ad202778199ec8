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

/** Runs a container whose events go through [broker], or stay in this process if that is null. */
suspend fun Surroundings.withEvents(broker: String?, parts: Bindings?, block: suspend ContainerReceiver.() -> Unit) {
    val transport = broker?.let(::transportTo) ?: Transport.inProcess()
    val app = container {
        include(Events.BINDINGS)
        provide<Transport>(transport) // The only binding that knows of brokers.
        if (parts != null) include(parts)
    }
    try {
        withPlainLog("dev.cistern.events") { app.running(block) }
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
