package dev.cistern.ktor

import java.lang.System.Logger.Level
import java.util.concurrent.ConcurrentHashMap

private val log get() = System.getLogger("dev.cistern.ktor")

internal fun logError(message: String, cause: Throwable) = log.log(Level.ERROR, message, cause)

internal fun logWarning(message: String, cause: Throwable? = null) = log.log(Level.WARNING, message, cause)

/** Logs each warning once for an application. A message must hold nothing of a request's, or these would pile up. */
internal class Warnings {
    private val given = ConcurrentHashMap.newKeySet<String>()

    fun once(message: String) {
        if (given.add(message)) logWarning(message)
    }
}
