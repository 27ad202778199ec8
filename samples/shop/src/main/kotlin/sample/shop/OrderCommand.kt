package sample.shop

import dev.cistern.dsl.container
import dev.cistern.dsl.running
import dev.cistern.services.Channel
import dev.cistern.services.RemoteFailureException
import dev.cistern.services.ServiceException
import dev.cistern.services.TransportException
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.runInterruptible

private const val EXAMPLE = "order --url=http://127.0.0.1:$WAREHOUSE_PORT apple 3"

val orderCommand = Command("order", "--url=URL ITEM COUNT", "reserves stock in a warehouse that is served") { args ->
    val (options, words) = args.partition { it.startsWith("--") }
    val url = Options(options, "--url").value("--url") ?: throw UsageException("order needs a URL, as in $EXAMPLE.")
    if (words.size != 2) throw UsageException("order takes an item and a count, as in $EXAMPLE.")
    val sku = words[0]
    val count = words[1].toIntOrNull()?.takeIf { it > 0 }
        ?: throw UsageException("The count must be a whole number from 1 to ${Int.MAX_VALUE}.")

    val app = container { include(warehouseAt(url)) }
    app.running {
        val stock = get<Stock>()
        val left = try {
            runInterruptible(Dispatchers.IO) { stock.reserve(sku, count) }
        } catch (e: ServiceException) {
            throw Refusal(explain(e), e)
        }
        out("reserved $count of $sku, $left left")
    }
}

private fun warehouseAt(url: String) = try {
    warehouse.remote(Channel.json()).at(url)
} catch (e: IllegalArgumentException) {
    throw UsageException("--url cannot be used. ${e.message}", e)
}

private fun explain(failure: ServiceException): String {
    val unsure = "${failure.message} The order may have been taken."
    return when (failure) {
        is RemoteFailureException ->
            if (failure.status() == 200) "${failure.message}" else "The server refused the call. ${failure.message}"

        is TransportException ->
            if (failure.mayHaveBeenProcessed()) unsure else "${failure.message} \"shop serve\" starts one."

        else -> unsure
    }
}
