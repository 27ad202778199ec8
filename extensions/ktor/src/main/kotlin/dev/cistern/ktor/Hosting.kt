package dev.cistern.ktor

import io.ktor.server.application.Application
import io.ktor.server.application.ApplicationStarted
import io.ktor.server.application.ApplicationStopPreparing
import io.ktor.server.application.ApplicationStopped
import io.ktor.server.application.ApplicationStopping
import io.ktor.server.routing.RoutingRoot
import kotlinx.coroutines.DisposableHandle
import java.util.concurrent.CopyOnWriteArrayList

/**
 * Ties a container to this application's events. They belong to the server, which raises them for each application that
 * a reload makes, so the handlers check whose event it is and leave with their application.
 */
internal fun Application.host(wiring: Wiring) {
    val calls = CallGate()
    val subscriptions = CopyOnWriteArrayList<DisposableHandle>()
    val drain: () -> Unit = { wiring.built?.let { calls.drain(it.gracePeriod) } }
    val cio = CioStop(this) { request -> subscriptions += request.invokeOnCompletion { drain() } }
    scopeCalls(wiring, calls, onCall = cio::called)

    subscriptions += onLoaded {
        noteContextOfRoutes()
        wiring.start()
        cio.loaded()
    }
    subscriptions += monitor.subscribe(RoutingRoot.RoutingCallStarted) { if (it.application === this) noteRouting(it) }
    // Netty closes its connections right after this event, busy or not, so this is the last moment to let calls finish.
    subscriptions += monitor.subscribe(ApplicationStopPreparing) { drain() }
    // A reload raises only this one.
    subscriptions += monitor.subscribe(ApplicationStopping) { if (it === this) calls.stopping.complete() }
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
