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
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.coroutineScope
import kotlinx.coroutines.launch
import kotlinx.coroutines.withContext
import kotlinx.coroutines.yield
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
        for (seed in 1..Integer.getInteger("cistern.seeds", 1500)) {
            val graph = RandomGraph(seed)
            withContext(Dispatchers.Default) { graph.exercise() }
            withClue("seed $seed: ${graph.lifetimes}") {
                graph.violations.shouldBeEmpty()
                graph.made.filter { it.closes.get() != 1 }.shouldBeEmpty()
            }
            made += graph.made.size
        }
        made shouldBeGreaterThan 3000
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
    val work = launch {
        attempt { app.awaitStart() }
        attempt { used.awaitStart() }
        val singletons = lifetimes.indices.filter { lifetimes[it] == Lifetime.SINGLE || lifetimes[it] == Lifetime.LAZY }
        repeat(3) {
            // With no grace, a reset passes over a factory that is under way in a scope.
            if (patient && singletons.isNotEmpty()) {
                launch { attempt { used.awaitReset<Part>(singletons.shuffled(random).first()) } }
            }
            attempt { used.withScope(scopeOptions(OUTER)) { use(this, depth = 0) } }
        }
    }
    if (random.nextInt(3) > 0) work.join() else repeat(random.nextInt(60)) { yield() }
    attempt { app.awaitClose() }
    runCatching { app.awaitClose() }.onFailure { if (it !is Injected) throw it }
}

private suspend fun RandomGraph.use(scope: SuspendingResolver, depth: Int): Unit = coroutineScope {
    repeat(3) {
        launch {
            attempt {
                if (depth == 0 && random.nextInt(4) == 0) {
                    scope.withScope { use(this, depth + 1) }
                } else {
                    askLater(scope.get<Part>(random.nextInt(lifetimes.size)))
                }
            }
        }
    }
}

/** Runs the action, sometimes cancelling it part-way. Only failures that the test has caused are allowed. */
private suspend fun RandomGraph.attempt(action: suspend () -> Unit) = coroutineScope {
    val job = launch {
        runCatching { action() }.onFailure { failure ->
            val caused = generateSequence(failure) { it.cause }.any {
                it is Injected || it is IllegalStateException || it is PoolClosedException
            }
            if (!caused) violations += "unexpected ${failure.stackTraceToString()}"
        }
    }
    if (random.nextInt(6) == 0) repeat(random.nextInt(12)) { yield() }.also { job.cancel() }
}
