package sample.monitor

import dev.cistern.config.Config
import dev.cistern.config.ConfigException
import dev.cistern.config.get
import dev.cistern.container.Bindings
import dev.cistern.dsl.bindings
import dev.cistern.dsl.container
import dev.cistern.dsl.onClose
import dev.cistern.dsl.onStart
import dev.cistern.dsl.running
import kotlinx.coroutines.awaitCancellation
import kotlinx.coroutines.cancelAndJoin
import kotlinx.coroutines.launch
import kotlinx.coroutines.runBlocking
import java.nio.file.Path
import java.time.Instant
import java.time.temporal.ChronoUnit
import kotlin.concurrent.thread
import kotlin.system.exitProcess

fun main(args: Array<String>) {
    val settings = try {
        if (args.isEmpty()) demo else fromFile(args)
    } catch (e: ConfigException) {
        System.err.println("The monitor cannot start. ${e.message}")
        exitProcess(1)
    }
    val app = monitoring(settings) { println("${Instant.now().truncatedTo(ChronoUnit.SECONDS)} $it") }
    runBlocking {
        val run = launch { app.running { awaitCancellation() } }
        // SIGTERM and Ctrl-C run this hook, and the JVM ends when it returns.
        Runtime.getRuntime().addShutdownHook(thread(start = false) { runBlocking { run.cancelAndJoin() } })
    }
}

/** The monitor depends on the client, so its jobs have ended before the client closes. */
fun monitoring(settings: Bindings, log: Log) = container {
    include(settings)
    provide(log)
    single(::httpClient).onClose { client ->
        client.close()
        log.line("Closed the client")
    }
    single<Monitor>().onStart { it.start() }.onClose { _ -> log.line("Stopped polling") }
}

private fun fromFile(args: Array<String>): Bindings {
    val file = Config.builder().arguments(*args).build().get<Path>("config")
    val settings = Config.builder().file(file).build().get<Settings>()
    return bindings { provide(settings) }
}
