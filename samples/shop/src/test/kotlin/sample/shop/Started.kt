package sample.shop

import io.kotest.assertions.withClue
import io.kotest.matchers.shouldBe
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.async
import kotlinx.coroutines.cancelAndJoin
import kotlinx.coroutines.channels.Channel
import kotlinx.coroutines.withTimeout
import java.io.File
import kotlin.time.Duration.Companion.seconds

/** A command under way, with what it prints to either stream. */
class Started(scope: CoroutineScope, data: File, vararg args: String) {
    private val lines = Channel<String>(Channel.UNLIMITED)
    private val print: (String) -> Unit = { lines.trySend(it) }
    val code = scope.async(Dispatchers.IO) {
        dispatch(args.asList(), Surroundings(mapOf("SHOP_DATA" to data.path), print, print))
    }

    suspend fun next() = withTimeout(30.seconds) { lines.receive() }

    suspend fun endsWith(expected: Int): List<String> {
        val actual = withTimeout(30.seconds) { code.await() }
        val printed = generateSequence { lines.tryReceive().getOrNull() }.toList()
        withClue(printed) { actual shouldBe expected }
        return printed
    }

    suspend fun stop() = code.cancelAndJoin().let { next() }
}

/** What a command line prints as it is refused. */
suspend fun CoroutineScope.usageError(data: File, line: String) =
    Started(this, data, *line.split(' ').toTypedArray()).endsWith(2).joinToString()
