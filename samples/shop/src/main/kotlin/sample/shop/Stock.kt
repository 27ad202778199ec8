package sample.shop

import dev.cistern.services.Component

/** What is on the shelves, in this process or in another. */
interface Stock {
    /** The count left, which is 0 for what the shop never had. */
    fun level(sku: String): Int

    /** Takes [count] off the shelf, all or none, and gives the count left. */
    fun reserve(sku: String, count: Int): Int
}

/** `serve` includes it, and `order` includes its remote form. */
val warehouse: Component = Component.of("warehouse", Stock::class.java)

/** It is safe for any thread. */
class Shelves : Stock {
    private val levels = mutableMapOf("apple" to 100)

    @Synchronized
    override fun level(sku: String): Int = levels[sku] ?: 0

    @Synchronized
    override fun reserve(sku: String, count: Int): Int {
        require(count > 0) { "The count must be at least 1, but is $count." }
        val level = level(sku)
        if (count > level) throw OutOfStock("Cannot reserve $count of $sku: $level left.")
        return (level - count).also { levels[sku] = it }
    }
}

class OutOfStock(override val message: String) : RuntimeException(message)
