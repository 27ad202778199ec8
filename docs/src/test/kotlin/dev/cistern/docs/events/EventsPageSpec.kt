package dev.cistern.docs.events

import dev.cistern.dsl.container
import dev.cistern.dsl.intoList
import dev.cistern.dsl.running
import dev.cistern.events.Envelope
import dev.cistern.events.EnvelopeStep
import dev.cistern.events.Events
import dev.cistern.events.awaitPublish
import dev.cistern.events.listener
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import kotlinx.coroutines.channels.Channel
import java.util.concurrent.CopyOnWriteArrayList

data class OrderPlaced(val id: Int)

class Mailer(private val outbox: Channel<String>) {
    suspend fun confirm(event: OrderPlaced) = outbox.send("order ${event.id}")
}

class Tenancy(private val tenant: String) : EnvelopeStep {
    override fun sending(envelope: Envelope) = envelope.with("tenant", tenant)
}

class EventsPageSpec : FunSpec({
    test("both listeners have had the event when the container has closed") {
        val outbox = Channel<String>(1)
        val audited = CopyOnWriteArrayList<Int>()
        val app = container {
            single { Mailer(outbox) }
            listener("mailer", Mailer::confirm) // suspend fun confirm(event: OrderPlaced), or a plain one
            listener<OrderPlaced>("audit", { concurrency(4) }) { event -> audited += event.id }
        }
        app.running { get<Events>().awaitPublish(OrderPlaced(7)) }

        outbox.tryReceive().getOrNull() shouldBe "order 7"
        audited shouldBe listOf(7)
    }

    test("a step's header reaches the listener") {
        val tenants = CopyOnWriteArrayList<String>()
        container {
            single { Tenancy("acme") }.intoList<EnvelopeStep>(order = 1)
            listener<OrderPlaced>("billing") { tenants += get<Envelope>().headers().getValue("tenant") }
        }.running { get<Events>().awaitPublish(OrderPlaced(7)) }

        tenants shouldBe listOf("acme")
    }
})
