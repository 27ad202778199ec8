package dev.cistern.benchmarks

import dev.cistern.container.Container
import dev.cistern.dsl.container
import dev.cistern.services.Channel
import dev.cistern.services.Component
import dev.cistern.services.Discovery
import dev.cistern.services.ServiceServer
import jakarta.ws.rs.POST
import jakarta.ws.rs.Path
import jakarta.ws.rs.PathParam
import kotlinx.coroutines.runBlocking
import java.time.Duration

data class Wish(val count: Int, val customer: String)

data class Receipt(val sku: String, val left: Int, val customer: String)

@Path("depot")
fun interface Depot {
    @POST
    @Path("{sku}")
    suspend fun reserve(@PathParam("sku") sku: String, wish: Wish): Receipt
}

/** Round trips of one caller, on each channel and by hand. */
object CallLoad {
    private val real = Depot { sku, wish -> Receipt(sku, 100 - wish.count, wish.customer) }
    private val component = Component.of("bench", Depot::class.java)
    private val channels = mapOf(
        "json" to Channel.json(),
        "messagePack" to Channel.messagePack(),
        "rest" to Channel.rest(),
        "local" to Channel.local(),
    )

    /** Nanoseconds for a call. A [trial] only shows that each runs. */
    @JvmStatic
    fun measure(trial: Boolean): Map<String, Double> {
        val directory = Discovery.inProcess()
        val open = ArrayDeque<AutoCloseable>()
        fun <T : AutoCloseable> T.kept() = also(open::addFirst)
        try {
            ServiceServer.start(serving(directory).kept(), 0).kept()
            val ours = channels.entries.associate { (name, channel) ->
                val app = container { include(component.remote(channel).via(directory)) }.kept()
                "calls.cistern.$name" to app.start().get(Depot::class.java)
            }
            val byHand = KtorByHand(real).kept().clients.mapKeys { "calls.ktor.${it.key}" }
            val rivals = (ours + byHand).mapValues { batchOn(it.value) }
            return Turns.measure(rivals, if (trial) 1 else 200, Duration.ofSeconds(if (trial) 0 else 100))
        } finally {
            open.forEach(AutoCloseable::close)
        }
    }

    private fun serving(directory: Discovery): Container = container {
        provide<Discovery>(directory)
        provide<Depot>(real)
        include(component)
    }

    private fun batchOn(depot: Depot) = Turns.Batch { calls ->
        runBlocking { repeat(calls) { check(depot.reserve("apple", Wish(3, "Ada")).left == 97) } }
    }
}
