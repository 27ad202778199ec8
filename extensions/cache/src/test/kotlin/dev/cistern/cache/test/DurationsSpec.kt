package dev.cistern.cache.test

import dev.cistern.cache.Cache
import dev.cistern.cache.CacheStore
import dev.cistern.cache.storeTimeout
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import kotlin.time.Duration
import kotlin.time.Duration.Companion.microseconds

class DurationsSpec : FunSpec({
    mapOf(250.microseconds to "PT0.00025S", Duration.INFINITE to "PT2562047788015215H30M7S").forEach { (time, text) ->
        test("a store timeout of $time arrives whole, and is refused") {
            shouldThrow<IllegalArgumentException> { Cache.builder(CacheStore.memory()).storeTimeout(time) }
                .message shouldBe "The store timeout must be from 1 ms to 1 d, but is $text."
        }
    }
})
