package sample.shop

import dev.cistern.dsl.container
import dev.cistern.dsl.running

val priceCommand = Command("price", "ITEM", "prints what an item costs") { args ->
    val item = Item.named(args.singleOrNull() ?: throw UsageException("price takes one item: ${Item.choices}."))
    val app = container {
        include(caching())
        include(timing(err))
        single { Prices(pricingTime) }
    }
    app.running { out("$item costs ${get<Prices>().of(item)} EUR") }
}
