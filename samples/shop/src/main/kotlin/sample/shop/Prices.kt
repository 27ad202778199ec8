package sample.shop

import dev.cistern.cache.Cached
import kotlinx.coroutines.delay
import java.math.BigDecimal
import kotlin.time.Duration

enum class Item(val wholesaleCents: Long) {
    APPLE(40),
    BREAD(180),
    CHEESE(520),
    PEAR(50),
    TEA(260),
    ;

    override fun toString() = name.lowercase()

    companion object {
        val choices = entries.joinToString()

        fun named(name: String) = entries.find { it.name.equals(name.trim(), ignoreCase = true) }
            ?: throw Refusal("The shop does not sell \"$name\". It sells $choices.")
    }
}

/** In euros. Open, so that aspects can advise it. */
open class Prices(private val pricingTime: Duration) {
    @Timed
    @Cached(name = "price", version = "1", expiry = "1d")
    open suspend fun of(item: Item): BigDecimal {
        delay(pricingTime) // Stands for asking the suppliers.
        return BigDecimal.valueOf(item.wholesaleCents * 3 / 2, 2)
    }
}
