package dev.cistern.events.test

import dev.cistern.events.EventSettings
import dev.cistern.events.backoff
import dev.cistern.events.listenerOf
import dev.cistern.events.timeout
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import kotlin.time.Duration
import kotlin.time.Duration.Companion.microseconds

class DurationsSpec : FunSpec({
    data class Tick(val number: Int)

    mapOf<String, (Duration) -> Any>(
        "timeout" to { EventSettings.DEFAULT.timeout(it) },
        "backoff" to { time -> listenerOf<Tick>("clock") {}.backoff(time) },
    ).forEach { (option, set) ->
        test("a time reaches $option whole, and is refused if it is too short or infinite") {
            fun refusal(time: Duration) = shouldThrow<IllegalArgumentException> { set(time) }.message

            val rule = "$option must be from a millisecond to a day"
            refusal(250.microseconds) shouldBe "$rule, but is PT0.00025S."
            refusal(Duration.INFINITE) shouldBe "$rule, but is PT2562047788015215H30M7S."
        }
    }
})
