package dev.cistern.docs

import dev.cistern.cache.Cache
import dev.cistern.cache.CacheStore
import dev.cistern.cache.await
import dev.cistern.cache.awaitInvalidate
import dev.cistern.cache.expiry
import dev.cistern.cache.memo
import io.kotest.core.spec.style.StringSpec
import io.kotest.matchers.shouldBe
import kotlinx.coroutines.yield
import java.time.LocalDate
import kotlin.time.Duration.Companion.minutes

class CachePageSpec : StringSpec({
    "a suspending computation runs again after an invalidation" {
        val shop = "corner"
        val day = LocalDate.EPOCH
        Cache.builder(CacheStore.memory()).build().use { cache ->
            val offers = cache.memo<List<Offer>>("offers").version("2").expiry(10.minutes)
            val found = offers.await(shop, day) { search(shop, day) }
            offers.awaitInvalidate(shop, day)

            found shouldBe listOf(Offer(shop, day))
            offers.await(shop, day) { emptyList() } shouldBe emptyList()
        }
    }
}) {
    data class Offer(val shop: String, val day: LocalDate)
}

private suspend fun search(shop: String, day: LocalDate): List<CachePageSpec.Offer> {
    yield()
    return listOf(CachePageSpec.Offer(shop, day))
}
