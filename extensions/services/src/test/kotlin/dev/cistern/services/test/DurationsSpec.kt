package dev.cistern.services.test

import dev.cistern.services.Channel
import dev.cistern.services.Component
import dev.cistern.services.Consul
import dev.cistern.services.ServiceSettings
import dev.cistern.services.healthCacheTime
import dev.cistern.services.healthTimeout
import dev.cistern.services.interval
import dev.cistern.services.timeout
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import kotlin.time.Duration
import kotlin.time.Duration.Companion.microseconds

interface Ticker {
    fun tick(): Int
}

class DurationsSpec : FunSpec({
    val remote = Component.of("ticker", Ticker::class.java).remote(Channel.json())

    mapOf<String, (Duration) -> Any>(
        "timeout must be from a millisecond to a day" to { remote.timeout(it) },
        "healthTimeout must be from a millisecond to a day" to { ServiceSettings.DEFAULT.healthTimeout(it) },
        "healthCacheTime must be from a millisecond to a day" to { ServiceSettings.DEFAULT.healthCacheTime(it) },
        "interval must be from 100 ms to a minute" to { Consul.at("http://127.0.0.1:1").interval(it) },
    ).forEach { (rule, set) ->
        test("a time reaches its option whole: $rule") {
            fun refusal(time: Duration) = shouldThrow<IllegalArgumentException> { set(time) }.message

            refusal(250.microseconds) shouldBe "$rule, but is PT0.00025S."
            refusal(Duration.INFINITE) shouldBe "$rule, but is PT2562047788015215H30M7S."
        }
    }
})
