package dev.cistern.ktor

import io.ktor.server.application.Application
import io.ktor.server.application.ApplicationStarted
import io.ktor.server.application.ApplicationStopPreparing
import io.ktor.server.application.ApplicationStopped
import io.ktor.server.routing.RoutingRoot
import kotlinx.coroutines.DisposableHandle
import kotlinx.coroutines.Job
import java.util.concurrent.CopyOnWriteArrayList

/**
 * Ties a container to this application's events. They belong to the server, which raises them for each application that
 * a reload makes, so the handlers check whose event it is and leave with their application.
 */
internal fun Application.host(wiring: Wiring) {
    val calls = CallGate()
    scopeCalls(wiring, calls)

    val subscriptions = CopyOnWriteArrayList<DisposableHandle>()
    val drain: () -> Unit = { wiring.built?.let { calls.drain(it.gracePeriod) } }
    subscriptions += onLoaded {
        noteContextOfRoutes()
        wiring.start()
        beforeCioStops(drain)?.let(subscriptions::add)
    }
    subscriptions += monitor.subscribe(RoutingRoot.RoutingCallStarted) { if (it.application === this) noteRouting(it) }
    // Netty closes its connections right after this event, busy or not, so this is the last moment to let calls finish.
    subscriptions += monitor.subscribe(ApplicationStopPreparing) { drain() }
    subscriptions += monitor.subscribe(ApplicationStopped) { stopped ->
        if (stopped === this) {
            subscriptions.forEach { it.dispose() }
            // Ktor would log a failure at debug level alone.
            runCatching { wiring.built?.container?.close() }.onFailure { logError("Closing the container failed.", it) }
        }
    }
}

/** Runs [start] after the last module, and keeps the server from listening if it throws. */
private fun Application.onLoaded(start: () -> Unit): DisposableHandle {
    // Unlike ApplicationStarted, this precedes whatever users do on start.
    ModulesLoaded?.let { loaded -> return monitor.subscribe(loaded) { if (it === this) start() } }
    // Ktor 3.1 swallows what any handler throws. An engine that has been stopped refuses to start.
    return monitor.subscribe(ApplicationStarted) { started ->
        if (started === this) {
            runCatching(start).onFailure {
                logError("The container failed to start, so the server stops.", it)
                runCatching { wiring.built?.container?.close() }
                engine.stop(0, 0)
            }
        }
    }
}

/**
 * CIO raises its event on another thread, and meanwhile the one that called `stop` counts down to cancelling every call.
 * The only way to hold that thread is a handler on the private job that it completes first.
 */
private fun Application.beforeCioStops(action: () -> Unit): DisposableHandle? {
    val type = engine.javaClass
    if (type.name != "io.ktor.server.cio.CIOApplicationEngine") return null
    return runCatching {
        val request = type.getDeclaredField("stopRequest").apply { isAccessible = true }.get(engine) as Job
        request.invokeOnCompletion { action() }
    }.onFailure {
        logWarning(
            "CIO cannot be made to wait for calls when it stops. Set its shutdownGracePeriod to gracePeriod.",
            it,
        )
    }.getOrNull()
}
