package dev.cistern.events.test

import dev.cistern.dsl.awaitClose
import dev.cistern.dsl.awaitStart
import dev.cistern.dsl.container
import dev.cistern.dsl.get
import dev.cistern.dsl.onClose
import dev.cistern.dsl.running
import dev.cistern.events.Event
import dev.cistern.events.Events
import dev.cistern.events.awaitPublish
import dev.cistern.events.listener
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.collections.shouldContainExactlyInAnyOrder
import io.kotest.matchers.shouldBe
import kotlinx.coroutines.CompletableDeferred
import kotlinx.coroutines.awaitCancellation
import kotlinx.coroutines.launch
import kotlinx.coroutines.yield
import java.util.concurrent.CopyOnWriteArrayList
import kotlin.time.Duration

data class Reserved(val item: String, val count: Int = 1, val isUrgent: Boolean = false)

@Event(name = "Reserved")
data class Terse(val item: String)

class Ledger(private val log: MutableList<Any>) {
    suspend fun enter(event: Reserved) {
        yield()
        log += event
    }

    fun count(event: Reserved) {
        log += event.count
    }
}

class ListenerSpec : FunSpec({
    val log = CopyOnWriteArrayList<Any>()
    beforeTest { log.clear() }

    test("plain and suspending methods get data classes, with their defaults") {
        container {
            scoped { Ledger(log) }
            listener("enter", Ledger::enter)
            listener("count", Ledger::count) { concurrency(2) }
        }.running {
            get<Events>().awaitPublish(Reserved("tea", 2, isUrgent = true))
            get<Events>().awaitPublish(Terse("milk"))
        }
        log shouldContainExactlyInAnyOrder listOf(Reserved("tea", 2, true), Reserved("milk"), 2, 1)
    }

    test("a delivery ends after its coroutines") {
        container {
            scoped { "unit" }.onClose { _, outcome -> log += outcome.isSuccess }
            listener<Reserved>("launching") { event ->
                get<String>()
                launch { yield().also { log += event.item } }
            }
        }.running { get<Events>().awaitPublish(Reserved("tea")) }
        log shouldBe listOf("tea", true)
    }

    test("a listener that outlasts the grace period is cancelled before its dependencies close") {
        val begun = CompletableDeferred<Unit>()
        val app = container {
            gracePeriod = Duration.ZERO
            single { "database" }.onClose { log += "closed" }
            listener<Reserved>("stuck") {
                get<String>()
                runCatching { begun.complete(Unit).also { awaitCancellation() } }.onFailure { log += "cancelled" }
            }
        }.awaitStart()
        app.get<Events>().awaitPublish(Reserved("tea"))
        begun.await()
        app.awaitClose()
        log shouldBe listOf("cancelled", "closed")
    }
})
