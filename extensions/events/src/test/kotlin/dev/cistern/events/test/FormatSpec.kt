package dev.cistern.events.test

import dev.cistern.dsl.container
import dev.cistern.dsl.running
import dev.cistern.events.EventSettings
import dev.cistern.events.Events
import dev.cistern.events.awaitPublish
import dev.cistern.events.listener
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.types.shouldBeSameInstanceAs
import kotlin.time.Duration
import kotlin.time.Duration.Companion.minutes

@JvmInline
value class Sku(val text: String)

data class Promised(val sku: Sku, val within: Duration, val isUrgent: Boolean, val note: String?) {
    val derived: Int get() = sku.text.length
}

object Closing

/** Brokers keep messages across versions, so this literal may not change. */
class FormatSpec : FunSpec({
    test("a data class travels as its fields, a value class as what it holds, and a duration as text") {
        val event = Promised(Sku("tea"), 90.minutes, isUrgent = true, note = null)
        val seen = mutableListOf<Any>()

        container {
            provide(EventSettings.DEFAULT.onDeadLetter { seen += it.message().body().decodeToString() })
            listener<Promised>("refusing", { retries(0) }) {
                seen += it
                error("So that the body is seen.")
            }
        }.running { get<Events>().awaitPublish(event) }

        seen shouldBe listOf(event, """{"sku":"tea","within":"PT1H30M","isUrgent":true,"note":null}""")
    }

    test("an object arrives as itself, and not as a second instance") {
        val seen = mutableListOf<Closing>()

        container { listener<Closing>("staff") { seen += it } }.running { get<Events>().awaitPublish(Closing) }

        seen.single() shouldBeSameInstanceAs Closing
    }
})
