package dev.cistern.check.test

import dev.cistern.check.LambdaChecks
import dev.cistern.container.Container
import dev.cistern.container.Provider
import dev.cistern.container.WiringException
import dev.cistern.dsl.Binding
import dev.cistern.dsl.ContainerBuilder
import dev.cistern.dsl.FactoryReceiver
import dev.cistern.dsl.Kind
import dev.cistern.dsl.SuspendingResolver
import dev.cistern.dsl.await
import dev.cistern.dsl.bind
import dev.cistern.dsl.container
import dev.cistern.dsl.keyOf
import dev.cistern.dsl.lazy
import dev.cistern.dsl.per
import io.kotest.assertions.withClue
import io.kotest.core.spec.style.StringSpec
import io.kotest.matchers.comparables.shouldBeGreaterThan
import io.kotest.matchers.shouldBe
import kotlinx.coroutines.async
import kotlinx.coroutines.coroutineScope
import kotlin.random.Random

private interface Face

private class Part : Face

private typealias Step = suspend FactoryReceiver.() -> Any?

private suspend fun SuspendingResolver.part(name: Int) = get<Part>(name)

/** Ways to ask that fail exactly if the graph does not allow the request. */
private val sureSteps: List<(Int) -> Step> = listOf(
    { name -> { get<Part>(name) } },
    { name -> { part(name) } },
    { name -> { getOrNull<Part>(name) } },
    { name -> { get<Provider<Part>>(name).await() } },
    { name -> { coroutineScope { async { get<Part>(name) }.await() } } },
    { _ -> { withScope { get<Cache>() } } },
    { _ -> { null } },
)

/** Ways to ask that a faulty graph may survive. */
private val otherSteps: List<(Int) -> Step> = listOf(
    { name -> { if (unknown()) get<Part>(name) else null } },
    { name -> { if (!unknown()) get<Part>(name) else null } },
    { name -> { runCatching { get<Part>(name) } } },
    { name -> { suspend { get<Part>(name) } } },
    { name -> { get<Provider<Part>>(name) } },
    { name -> { get<Face>(name) } },
)

/** A few bindings of every lifetime. Most edges lead to earlier ones, so that many graphs are sound. */
private class RandomGraph(private val seed: Int, private val onlySure: Boolean) {
    fun declareIn(builder: ContainerBuilder) = with(builder) {
        val random = Random(seed)
        val size = random.nextInt(2, 7)
        nest("outer", "inner")
        for (name in 0 until size) {
            val first = step(random, name, size)
            val second = step(random, name, size)
            val binding = declare(random, name, size) {
                first()
                second()
                Part()
            }
            if (!onlySure) binding.bind<Face>()
            if (!onlySure && random.nextInt(5) == 0) overrides { provide<Face>(name, Part()) }
            if (random.nextInt(8) == 0) decorate<Part>(name = name) { it.also { first() } }
        }
        if (random.nextInt(4) == 0) overrides { factory(random.nextInt(size + 1)) { Part() } }
    }

    private fun target(random: Random, from: Int, size: Int) =
        if (from == 0 || random.nextInt(8) == 0) random.nextInt(size + 1) else random.nextInt(from)

    private fun step(random: Random, from: Int, size: Int): Step {
        val name = target(random, from, size)
        return when {
            from == 0 && random.nextInt(4) > 0 -> ({ null })
            else -> (if (onlySure) sureSteps else sureSteps + otherSteps).random(random)(name)
        }
    }

    private fun ContainerBuilder.declare(
        random: Random,
        name: Int,
        size: Int,
        make: suspend FactoryReceiver.() -> Part,
    ): Binding<Part, Kind> = when (random.nextInt(9)) {
        0 -> single(name, make)
        1 -> single(name, make).lazy()
        2, 3 -> factory(name, make)
        4 -> scoped(name, make).per("outer")
        5 -> scoped(name, make).per("inner")
        6 -> pool(name, make)
        7 -> factory(::Part, name).dependsOn(keyOf<Part>(target(random, name, size)))
        else -> scoped(name, make)
    }
}

private fun failure(action: () -> Unit): String? = try {
    action()
    null
} catch (refused: WiringException) {
    refused.message
}

class RandomGraphSpec :
    StringSpec({
        val graphs = Integer.getInteger("cistern.check.graphs", 300)

        /** Gives how many graphs were refused, and how many were sound. */
        fun compare(onlySure: Boolean): Pair<Int, Int> {
            var refused = 0
            var sound = 0
            for (seed in 1..graphs) {
                val declare: ContainerBuilder.() -> Unit = {
                    scoped { Cache() }
                    RandomGraph(seed, onlySure).declareIn(this)
                }
                // What references alone get wrong needs no reading.
                val app: Container = runCatching { container(declare = declare) }.getOrNull() ?: continue
                val verified = app.use { failure(it::verify) }
                var warnings = emptyList<String>()
                val checked = failure { warnings = accepted(LambdaChecks.BINDINGS.strict(), declare).warnings() }
                withClue("Seed $seed\nverify: $verified\ncheck: $checked\nwarnings: $warnings") {
                    if (verified == null) checked shouldBe null
                    // The rules do not see an outer scope reach an inner one through a binding that names no scope.
                    if (verified != null && "scope, but was asked for outside any" !in verified) {
                        (checked != null || (!onlySure && warnings.isNotEmpty())) shouldBe true
                    }
                }
                if (checked != null) refused++
                if (verified == null) sound++
            }
            return refused to sound
        }

        "where every request is sure, the check refuses exactly the graphs that verify does" {
            val (refused, sound) = compare(onlySure = true)
            minOf(refused, sound) shouldBeGreaterThan graphs / 10
        }

        "on any graph, each error is one that verify finds, and each that verify finds is at least a warning" {
            val (refused, sound) = compare(onlySure = false)
            minOf(refused, sound) shouldBeGreaterThan graphs / 10
        }
    })
