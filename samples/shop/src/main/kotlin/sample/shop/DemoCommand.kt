package sample.shop

import dev.cistern.events.Events
import dev.cistern.events.awaitPublish
import kotlinx.coroutines.channels.Channel
import kotlinx.coroutines.withTimeoutOrNull
import kotlin.time.Duration.Companion.seconds

val demoCommand = Command("demo", "[--broker=URL [--publish-only]]", "reserves stock, and listeners react") { args ->
    val options = Options(args, "--broker", "--publish-only")
    val broker = options.value("--broker")
    val listens = !options.flag("--publish-only")
    if (broker == null && !listens) throw UsageException("--publish-only needs --broker=URL.")

    val reactions = Channel<Unit>(Channel.UNLIMITED)
    val reacting = listeners { line -> out(line).also { reactions.trySend(Unit) } }
    withEvents(broker, reacting.takeIf { listens }) {
        val stock = Shelves()
        val counts = listOf(3, 40, 45)
        for (count in counts) {
            val left = stock.reserve("apple", count)
            out("reserved $count of apple, $left left")
            get<Events>().awaitPublish(StockReserved("apple", count, left))
        }
        // In one process closing waits for the listeners. A broker may give their events to another process instead.
        if (broker != null && listens && countUntilQuiet(reactions) < 2 * counts.size) {
            err("The other reactions are left to the broker, which shares them with each \"shop listen\".")
        }
    }
}

private suspend fun countUntilQuiet(reactions: Channel<Unit>): Int {
    var count = 0
    while (withTimeoutOrNull(1.seconds) { reactions.receive() } != null) count++
    return count
}
