package dev.cistern.dsl.test

import dev.cistern.container.Factory
import dev.cistern.container.LazyValue
import dev.cistern.container.Provider
import dev.cistern.dsl.BindingsBuilder
import dev.cistern.dsl.FactoryReceiver
import dev.cistern.dsl.SuspendingResolver
import dev.cistern.dsl.asksFor
import dev.cistern.dsl.await
import dev.cistern.dsl.destroy
import dev.cistern.dsl.invoke
import dev.cistern.dsl.keyOf
import dev.cistern.dsl.lazy
import dev.cistern.dsl.onClose
import dev.cistern.dsl.onCreate
import dev.cistern.dsl.onStart
import dev.cistern.dsl.per
import dev.cistern.dsl.taking
import kotlinx.coroutines.async
import kotlinx.coroutines.awaitAll
import kotlinx.coroutines.coroutineScope
import kotlinx.coroutines.yield
import java.util.Random
import java.util.SplittableRandom
import java.util.concurrent.CompletableFuture
import java.util.concurrent.ConcurrentHashMap
import java.util.concurrent.ConcurrentLinkedQueue
import java.util.concurrent.CopyOnWriteArrayList
import java.util.concurrent.atomic.AtomicInteger

/** An instance in a [RandomGraph]. It knows what it uses, and reports every broken promise. */
class Part(val binding: Int, uses: List<Part>, private val graph: RandomGraph) : AutoCloseable {
    val uses = CopyOnWriteArrayList(uses)
    val closes = AtomicInteger()

    /** Asks for another binding after this was made. */
    var askLater: (suspend (Int) -> Part)? = null

    override fun close() {
        if (closes.incrementAndGet() > 1) graph.violations += "$this closed twice"
        uses.filter { it.closes.get() > 0 }.forEach { graph.violations += "$it closed before its dependent $this" }
        graph.maybeFail(RandomGraph.Step.CLOSE, binding)
    }

    override fun toString() = "${graph.lifetimes[binding]} $binding"
}

class Box(val part: Part)

const val OUTER = "outer"

class Injected : RuntimeException("injected")

/**
 * A random acyclic graph of every lifetime and kind of factory, in both languages, that fails at random. Its upper part
 * may lie in a child container, and dependencies are reached in each of the ways there are.
 *
 * The seed decides the graph, and which call of which binding fails or pauses. It cannot decide how threads interleave.
 */
class RandomGraph(private val seed: Int) {
    enum class Lifetime { SINGLE, LAZY, FACTORY, SCOPED, POOLED }

    enum class Route { DIRECT, PROVIDER, LAZY_VALUE, LIST, SELECTOR, ARGUMENT }

    enum class Step { MAKE, CREATED, START, CLOSE, PAUSE, ASK_LATER }

    /** For the one thread that declares the graph. What runs concurrently uses [nextCall], or a generator of its own. */
    val random = Random(seed.toLong() * 7919)
    private val calls = ConcurrentHashMap<Pair<Step, Int>, AtomicInteger>()
    val violations = ConcurrentLinkedQueue<String>()
    val made = ConcurrentLinkedQueue<Part>()
    val lifetimes = List(2 + random.nextInt(10)) { Lifetime.entries[random.nextInt(Lifetime.entries.size)] }
    private val failureRate = listOf(0.0, 0.03, 0.15)[random.nextInt(3)]
    val firstOfChild = if (random.nextBoolean()) lifetimes.size else random.nextInt(lifetimes.size)
    private val routes = lifetimes.map { lifetime ->
        // A pooled item cannot keep a lazy factory object.
        val refused = Route.LAZY_VALUE.takeIf { lifetime == Lifetime.FACTORY && Lifetime.POOLED in lifetimes }
        Route.entries.filter { it != refused }.shuffled(random).first()
    }

    /** The scoped bindings below this are kept by the outer scope, so none of them needs one of an inner scope. */
    private val firstOfRequest = random.nextInt(lifetimes.size)
    private val needsScope = mutableListOf<Boolean>()

    private val dependencies = lifetimes.mapIndexed { binding, lifetime ->
        val longLived = lifetime != Lifetime.FACTORY && lifetime != Lifetime.SCOPED
        (0 until binding).filter { random.nextInt(3) == 0 && !(longLived && needsScope[it]) }.also { chosen ->
            needsScope += lifetime == Lifetime.SCOPED || lifetime == Lifetime.POOLED || chosen.any { needsScope[it] }
        }
    }

    /** The chances of a binding's next call of a step, which depend on nothing that other steps or bindings have done. */
    private fun nextCall(step: Step, binding: Int): SplittableRandom {
        val call = calls.computeIfAbsent(step to binding) { AtomicInteger() }.incrementAndGet()
        val parts = listOf(seed, step.ordinal, binding, call)
        return parts.fold(SplittableRandom(0)) { mixed, part -> SplittableRandom(mixed.nextLong() + part) }
    }

    fun maybeFail(step: Step, binding: Int) {
        if (nextCall(step, binding).nextDouble() < failureRate) throw Injected()
    }

    private suspend fun pause(binding: Int) = repeat(nextCall(Step.PAUSE, binding).nextInt(4)) { yield() }

    /** Lets the part ask for a binding that is lower in the graph, and that it could have had from the start. */
    suspend fun askLater(part: Part) {
        val scoped = lifetimes[part.binding] == Lifetime.SCOPED
        val allowed = (0 until part.binding).filter { scoped || lifetimes[it] == Lifetime.LAZY }
        val ask = part.askLater.takeIf { lifetimes[part.binding] != Lifetime.POOLED && allowed.isNotEmpty() } ?: return
        part.uses += ask(allowed[nextCall(Step.ASK_LATER, part.binding).nextInt(allowed.size)])
    }

    fun BindingsBuilder.declare(bindings: IntRange) = bindings.shuffled(random).forEach { binding ->
        if (random.nextBoolean()) declareInKotlin(binding) else declareInJava(binding)
        val key = keyOf<Part>(binding)
        binder.listOf(key).add(key, 0)
        select<Part>(true to key, name = "selected $binding") { true }
        factory(binding) { Box(get(get<Int>())) }.asksFor(key).taking<Int>()
        if (random.nextInt(4) == 0) {
            decorate<Part>(name = binding) { make(binding, listOf(it)) }.onClose(Part::close)
        }
    }

    private suspend fun SuspendingResolver.reach(binding: Int): Part = when (routes[binding]) {
        Route.DIRECT -> get(binding)
        Route.PROVIDER -> get<Provider<Part>>(binding).await()
        Route.LAZY_VALUE -> get<LazyValue<Part>>(binding).await()
        Route.LIST -> get<List<Part>>(binding).single()
        Route.SELECTOR -> get("selected $binding")
        Route.ARGUMENT -> get<Factory<Int, Box>>(binding)(binding).part
    }

    private fun make(binding: Int, uses: List<Part>): Part {
        uses.filter { it.closes.get() > 0 }.forEach { violations += "$binding was made from the closed $it" }
        maybeFail(Step.MAKE, binding)
        return Part(binding, uses, this).also { made += it }
    }

    private fun BindingsBuilder.declareInKotlin(binding: Int) {
        val recipe: suspend FactoryReceiver.() -> Part = {
            val uses = coroutineScope { dependencies[binding].map { async { reach(it) } }.awaitAll() }
            pause(binding)
            make(binding, uses).apply { askLater = { reach(it) } }
        }
        val hook: suspend (Part) -> Unit = { pause(binding).also { _ -> it.close() } }
        val created: suspend (Part) -> Unit = { pause(binding).also { _ -> maybeFail(Step.CREATED, binding) } }
        when (lifetimes[binding]) {
            Lifetime.SINGLE -> single(binding, recipe).onClose(hook).onStart { maybeFail(Step.START, binding) }
            Lifetime.LAZY -> single(binding, recipe).lazy().onCreate(created)
            Lifetime.FACTORY -> factory(binding, recipe).onClose(hook).onCreate { maybeFail(Step.CREATED, binding) }
            Lifetime.SCOPED -> scoped(binding, recipe).onClose(hook).apply { if (binding < firstOfRequest) per(OUTER) }
            Lifetime.POOLED -> pool(binding, recipe).destroy(hook)
        }
    }

    private fun BindingsBuilder.declareInJava(binding: Int) {
        val key = keyOf<Part>(binding)
        val keys = dependencies[binding].map { keyOf<Part>(it) }
        val recipe = when (lifetimes[binding]) {
            Lifetime.SINGLE -> binder.single(key)
            Lifetime.LAZY -> binder.single(key).lazy()
            Lifetime.FACTORY -> binder.factory(key)
            Lifetime.SCOPED -> binder.scoped(key).apply { if (binding < firstOfRequest) per(OUTER) }
            Lifetime.POOLED -> binder.pool(key)
        }
        when (random.nextInt(3)) {
            0 -> recipe.fromAll({ found -> make(binding, found.map { it as Part }) }, keys)

            1 -> recipe.using { resolver -> make(binding, keys.map(resolver::get)) }

            else -> recipe.usingAsync { resolver ->
                val uses = keys.map(resolver::get)
                CompletableFuture.supplyAsync { make(binding, uses) }
            }
        }
    }
}
