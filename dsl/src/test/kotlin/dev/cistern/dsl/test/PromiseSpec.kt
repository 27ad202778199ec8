package dev.cistern.dsl.test

import dev.cistern.dsl.SuspendingResolver
import dev.cistern.dsl.awaitClose
import dev.cistern.dsl.awaitReset
import dev.cistern.dsl.awaitStart
import dev.cistern.dsl.childContainer
import dev.cistern.dsl.container
import dev.cistern.dsl.scopeOptions
import dev.cistern.dsl.test.RandomGraph.Lifetime
import dev.cistern.dsl.withScope
import dev.cistern.pool.PoolClosedException
import io.kotest.assertions.withClue
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.collections.shouldBeEmpty
import io.kotest.matchers.ints.shouldBeGreaterThan
import io.kotest.matchers.nulls.shouldBeNull
import kotlinx.coroutines.CancellationException
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.async
import kotlinx.coroutines.coroutineScope
import kotlinx.coroutines.isActive
import kotlinx.coroutines.launch
import kotlinx.coroutines.withTimeout
import kotlinx.coroutines.yield
import java.util.Random
import java.util.logging.Level
import java.util.logging.Logger
import kotlin.time.Duration.Companion.seconds

class PromiseSpec : FunSpec({
    // The injected failures would fill the build's output.
    val logger = Logger.getLogger("dev.cistern")
    beforeSpec { logger.level = Level.OFF }
    afterSpec { logger.level = null }

    test("in random graphs with random failures and cancellations, all that is made closes once, dependents first") {
        var made = 0
        val count = Integer.getInteger("cistern.seeds", 1500)
        // One seed is run as often as all would be, since its failure may need a rare interleaving.
        val replayed: Int? = Integer.getInteger("cistern.seed")
        for (round in 1..count) {
            val seed = replayed ?: round
            val graph = RandomGraph(seed)
            // It is no child of the test, so that even a hang that ignores cancellation is reported with its seed.
            val run = CoroutineScope(Dispatchers.Default).async { graph.exercise() }
            val failure = runCatching { withTimeout(30.seconds) { run.await() } }.exceptionOrNull()
            withClue("Replay with -Dcistern.seed=$seed: ${graph.lifetimes}") {
                failure?.stackTraceToString().shouldBeNull()
                graph.violations.shouldBeEmpty()
                graph.made.filter { it.closes.get() != 1 }.shouldBeEmpty()
            }
            made += graph.made.size
        }
        if (replayed == null) made shouldBeGreaterThan 3000
    }
})

private suspend fun RandomGraph.exercise() = coroutineScope {
    val patient = random.nextBoolean()
    val app = container(Dispatchers.Default) {
        gracePeriod = if (patient) 10.seconds else 0.seconds
        if (random.nextBoolean()) parallelStart = Dispatchers.Default
        declare(0 until firstOfChild)
    }
    val ofChild = firstOfChild until lifetimes.size
    val used = if (ofChild.isEmpty()) app else app.childContainer { declare(ofChild) }
    val ofWork = random.fork()
    val work = launch {
        attempt(ofWork) { app.awaitStart() }
        attempt(ofWork) { used.awaitStart() }
        val singletons = lifetimes.indices.filter { lifetimes[it] == Lifetime.SINGLE || lifetimes[it] == Lifetime.LAZY }
        repeat(3) {
            // With no grace, a reset passes over a factory that is under way in a scope.
            if (patient && singletons.isNotEmpty()) {
                val ofReset = ofWork.fork()
                launch { attempt(ofReset) { used.awaitReset<Part>(singletons.shuffled(it).first()) } }
            }
            attempt(ofWork) { chance -> used.withScope(scopeOptions(OUTER)) { use(this, depth = 0, chance) } }
        }
    }
    if (random.nextInt(3) > 0) work.join() else repeat(random.nextInt(60)) { yield() }
    attempt(random) { app.awaitClose() }
    runCatching { app.awaitClose() }.onFailure { if (it !is Injected) throw it }
}

private suspend fun RandomGraph.use(scope: SuspendingResolver, depth: Int, chance: Random): Unit = coroutineScope {
    List(3) { chance.fork() }.forEach { ofRequest ->
        launch {
            attempt(ofRequest) { own ->
                if (depth == 0 && own.nextInt(4) == 0) {
                    scope.withScope { use(this, depth + 1, own) }
                } else {
                    askLater(scope.get<Part>(own.nextInt(lifetimes.size)))
                }
            }
        }
    }
}

/** A generator for another coroutine, whose numbers then do not depend on when it runs. */
private fun Random.fork() = Random(nextLong())

/** Runs the action, sometimes cancelling it part-way. Only failures that the test has caused are allowed. */
private suspend fun RandomGraph.attempt(chance: Random, action: suspend (Random) -> Unit) = coroutineScope {
    val ofAction = chance.fork()
    val job = launch {
        runCatching { action(ofAction) }.onFailure { failure ->
            val cancelled = failure is CancellationException && (!isActive || failure.message == ABORTED)
            val caused = generateSequence(failure) { it.cause }.any { it is Injected || it.saysClosed() }
            if (!cancelled && !caused) violations += "unexpected ${failure.stackTraceToString()}"
        }
    }
    if (chance.nextInt(6) == 0) repeat(chance.nextInt(12)) { yield() }.also { job.cancel() }
}

private const val ABORTED = "The scope's parent is closing."

private val CLOSED = listOf(
    "Cannot (get .+|reset .+|start|open a scope): the container is closed\\.",
    "Cannot get .+: the scope has ended\\. .+",
    "Cannot open a scope: its parent has ended\\.",
    "The scope was closed as cancelled while it was in use, because its parent closed\\.",
).map(::Regex)

private fun Throwable.saysClosed() =
    this is PoolClosedException || (this is IllegalStateException && CLOSED.any { it.matches(message.orEmpty()) })
