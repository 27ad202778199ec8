package sample.shop

import kotlinx.coroutines.runBlocking
import java.util.logging.Level
import java.util.logging.Logger
import kotlin.system.exitProcess

private val commands = listOf(priceCommand)

// Held here, because java.util.logging forgets the level of a logger that nobody holds.
private val cacheLog = Logger.getLogger("dev.cistern.cache")

fun main(args: Array<String>) {
    cacheLog.level = Level.OFF // The shop words the cache's faults itself, without a stack trace.
    exitProcess(runBlocking { dispatch(args.asList(), Surroundings()) })
}

/** Runs the command that [args] name, and gives the exit code: 0, 1 for a refusal, or 2 for wrong usage. */
suspend fun dispatch(args: List<String>, surroundings: Surroundings): Int = try {
    val name = args.firstOrNull() ?: throw UsageException("No command was named.")
    val command = commands.find { it.name == name } ?: throw UsageException("There is no command named \"$name\".")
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
