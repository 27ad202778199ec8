package sample.shop

import dev.cistern.dsl.bindings
import dev.cistern.events.listener

data class StockReserved(val sku: String, val count: Int, val left: Int)

class Mailer(private val say: (String) -> Unit) {
    fun confirm(event: StockReserved) = say("mailer: confirmed ${event.count} of ${event.sku}")
}

class Buyer(private val say: (String) -> Unit) {
    fun review(event: StockReserved) =
        say("buyer: ${event.left} of ${event.sku} left, ${if (event.left < 20) "ordering more" else "which is enough"}")
}

/** Each gets every event. Processes that run them on one broker share the work. */
fun listeners(say: (String) -> Unit) = bindings {
    single { Mailer(say) }
    single { Buyer(say) }
    listener("mailer", Mailer::confirm)
    listener("buyer", Buyer::review)
}
