package sample.shop

import kotlinx.coroutines.cancelAndJoin
import kotlinx.coroutines.launch
import kotlinx.coroutines.runBlocking
import kotlin.concurrent.thread
import kotlin.system.exitProcess

private val commands = listOf(priceCommand, demoCommand, listenCommand, brokerCommand, serveCommand, orderCommand)

fun main(args: Array<String>) {
    var code = 0
    runBlocking {
        val run = launch { code = dispatch(args.asList(), Surroundings()) }
        // SIGTERM and Ctrl-C run this hook, and the JVM ends when it returns.
        Runtime.getRuntime().addShutdownHook(thread(start = false) { runBlocking { run.cancelAndJoin() } })
    }
    exitProcess(code)
}

/** Runs the command that [args] name, and gives the exit code: 0, 1 for a refusal, or 2 for wrong usage. */
suspend fun dispatch(args: List<String>, surroundings: Surroundings): Int = try {
    val name = args.firstOrNull() ?: throw UsageException("No command was named.")
    val command = commands.find { it.name == name }
        // A misplaced URL may hold a password.
        ?: throw UsageException("There is no command named \"${name.substringBefore(':')}\".")
    command.run(surroundings, args.drop(1))
    0
} catch (e: Refusal) {
    surroundings.err(e.message)
    1
} catch (e: UsageException) {
    surroundings.err(e.message)
    surroundings.err("Usage:")
    commands.forEach { surroundings.err("  shop ${it.name} ${it.parameters}    ${it.summary}") }
    2
}
