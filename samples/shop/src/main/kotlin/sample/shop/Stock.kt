package sample.shop

/** What is on the shelves. It is safe for any thread. */
class Stock {
    private val levels = mutableMapOf("apple" to 100)

    /** The count left, which is 0 for what the shop never had. */
    @Synchronized
    fun level(sku: String): Int = levels[sku] ?: 0

    /** Takes [count] off the shelf, all or none, and gives the count left. */
    @Synchronized
    fun reserve(sku: String, count: Int): Int {
        require(count > 0) { "The count must be at least 1, but is $count." }
        val level = level(sku)
        if (count > level) throw OutOfStock("Cannot reserve $count of $sku: $level left.")
        return (level - count).also { levels[sku] = it }
    }
}

class OutOfStock(override val message: String) : RuntimeException(message)
