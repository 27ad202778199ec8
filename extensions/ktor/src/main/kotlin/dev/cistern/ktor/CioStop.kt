package dev.cistern.ktor

import io.ktor.server.application.Application
import kotlinx.coroutines.Job
import java.util.concurrent.atomic.AtomicReference

/**
 * Holds CIO back when it stops. It raises its event on another thread, and meanwhile the one that called `stop` counts
 * down to cancelling every call. The only way to hold that thread is a handler on the private job that it completes first.
 *
 * The engine waits on that job too, and handlers run in the order they were added. Ours should come second, so that the
 * event is raised while calls finish. But before Ktor 3.6 the engine may cancel them as soon as it wakes.
 *
 * @param hold adds the handler to that job
 */
internal class CioStop(private val application: Application, private val hold: (Job) -> Unit) {
    private val pending = AtomicReference<Job?>()

    /** The engine has not started yet. */
    fun loaded() {
        val request = stopRequest() ?: return
        if (IsKtor36OrLater) pending.set(request) else hold(request)
    }

    /** The engine is running. */
    fun called() {
        if (pending.get() != null) pending.getAndSet(null)?.let(hold)
    }

    private fun stopRequest(): Job? {
        val engine = application.engine
        if (engine.javaClass.name != "io.ktor.server.cio.CIOApplicationEngine") return null
        return runCatching {
            engine.javaClass.getDeclaredField("stopRequest").apply { isAccessible = true }.get(engine) as Job
        }.onFailure {
            logWarning("CIO cannot be made to wait for calls. Set its shutdownGracePeriod to gracePeriod.", it)
        }.getOrNull()
    }
}
