package dev.cistern.services

import dev.cistern.container.Container
import io.ktor.server.application.Application
import io.ktor.server.application.ApplicationCall
import io.ktor.server.application.ApplicationCallPipeline
import io.ktor.server.application.ApplicationStarting
import io.ktor.server.application.ApplicationStopPreparing
import io.ktor.server.application.call
import io.ktor.server.application.serverConfig
import io.ktor.server.engine.connector
import io.ktor.server.engine.embeddedServer
import io.ktor.server.netty.Netty
import io.ktor.server.request.uri
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.future.future
import java.net.InetAddress
import java.net.ServerSocket
import java.util.concurrent.Phaser
import java.util.concurrent.TimeUnit
import java.util.concurrent.TimeoutException

/**
 * An HTTP server for the components of a container, on Ktor and Netty. Whoever starts it closes it, before the container.
 * It needs `cistern-ktor` and `io.ktor:ktor-server-netty-jvm`.
 */
public class ServiceServer private constructor(
    private val services: Services,
    host: String,
    port: Int,
    announcedHost: String,
) : AutoCloseable {
    /** Has a party for each call under way, and one for the server until it drains. */
    private val calls = Phaser(1)

    @Volatile
    private var stopping = false

    private val engine = embeddedServer(Netty, serverConfig { watchPaths = emptyList() }) {
        connector {
            this.host = host
            this.port = port
        }
    }

    /** What it announces, such as `http://127.0.0.1:8080`. */
    @get:JvmName("url")
    public val url: String

    @Volatile
    private var listing: AutoCloseable? = null

    init {
        try {
            // Not as a module: the function that adds one has another signature in Ktor 3.1.
            engine.monitor.subscribe(ApplicationStarting) { it.answerCalls() }
            val netty = engine.start().engine
            val connectors = CoroutineScope(Dispatchers.Unconfined).future { netty.resolvedConnectors() }
            val bound = connectors.join().single().port
            url = "http://${if (':' in announcedHost) "[$announcedHost]" else announcedHost}:$bound"
            listing = services.announce(url)
        } catch (failure: Throwable) {
            engine.stop(0, 0)
            throw failure
        }
    }

    private fun Application.answerCalls() {
        // Ktor's own shutdown hook stops the engine too.
        monitor.subscribe(ApplicationStopPreparing) { drain() }
        cancelCallsOnClose()
        intercept(ApplicationCallPipeline.Call) {
            calls.register()
            try {
                serve(call)
            } finally {
                calls.arriveAndDeregister()
            }
        }
    }

    private suspend fun serve(call: ApplicationCall) = when {
        stopping -> call.send(services.receiver.unavailable("The server is stopping."))
        else -> call.answer(services.latest(), call.request.uri, null)
    }

    /**
     * Leaves the discovery, refuses new calls so that clients try another instance, waits up to ten seconds for those
     * under way, and stops. The end of the JVM does the same. Closing twice is harmless.
     */
    override fun close() {
        drain()
        engine.stop(0, STOP_MILLIS)
    }

    @Synchronized
    @Suppress("SwallowedException")
    private fun drain() {
        if (stopping) return
        stopping = true
        try {
            (listing ?: return).close()
            calls.awaitAdvanceInterruptibly(calls.arriveAndDeregister(), GRACE_SECONDS, TimeUnit.SECONDS)
            // Busy clients learn of the stop by a refusal. Had their connection just closed, they could not try again.
            Thread.sleep(LINGER_MILLIS)
        } catch (late: TimeoutException) {
            Log.warn("The server at $url stops with calls under way.", null)
        } catch (interrupt: InterruptedException) {
            Thread.currentThread().interrupt()
        }
    }

    /** Starts servers. */
    public companion object {
        private const val GRACE_SECONDS = 10L
        private const val LINGER_MILLIS = 500L
        private const val STOP_MILLIS = 2000L

        /**
         * Starts the [container] if it is not running, listens, and registers with the bound [Discovery], if any.
         *
         * @param port 0 for any that is free
         * @param host the address to listen on, by default loopback
         * @param announcedHost the name or address by which others reach it, as is needed with the host `0.0.0.0`
         * @throws java.net.BindException if the port is taken
         */
        @JvmStatic
        @JvmOverloads
        public fun start(
            container: Container,
            port: Int,
            host: String = "127.0.0.1",
            announcedHost: String = host,
        ): ServiceServer {
            require(port in 0..65535) { "The port must be from 0 to 65535, but is $port." }
            // Netty's own failure is late, and of a class that depends on the platform.
            if (port != 0) ServerSocket(port, 1, InetAddress.getByName(host)).close()
            return ServiceServer(container.start().get(Services::class.java), host, port, announcedHost)
        }
    }
}
