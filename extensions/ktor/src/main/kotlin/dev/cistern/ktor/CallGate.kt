package dev.cistern.ktor

import io.ktor.server.application.ApplicationCall
import kotlinx.coroutines.CompletableJob
import kotlinx.coroutines.ExperimentalCoroutinesApi
import kotlinx.coroutines.Job
import java.lang.reflect.Method
import java.util.concurrent.CompletableFuture
import java.util.concurrent.TimeUnit
import java.util.concurrent.atomic.AtomicInteger
import kotlin.time.Duration

/** Counts the calls under way, so that a stopping server can wait for them. */
internal class CallGate {
    private val busy = AtomicInteger()
    private val drained = CompletableFuture<Unit>()

    /** Completes when the server begins to stop. */
    val stopping: CompletableJob = Job()

    private val draining get() = stopping.isCompleted

    /** Admits a call, which must then [leave], unless the server is stopping. */
    fun enter(): Boolean {
        // Counted before the flag is read, so that drain either sees this call or is seen by it.
        busy.incrementAndGet()
        if (!draining) return true
        countDown()
        return false
    }

    /**
     * Netty writes a response after the pipeline has returned, so the call counts until that is done. In older versions
     * of Ktor that job has no parent, and never ends if the client has gone, so it is awaited only during a stop.
     */
    @OptIn(ExperimentalCoroutinesApi::class)
    fun leave(call: ApplicationCall) {
        val writer = responseWriteJobOf(call)?.takeIf { it.parent != null || draining }
        if (writer == null) countDown() else writer.invokeOnCompletion { countDown() }
    }

    private fun countDown() {
        if (busy.decrementAndGet() == 0 && draining) drained.complete(Unit)
    }

    /** Admits no more calls, and blocks until the rest have left or the first caller's [timeout] has passed. */
    fun drain(timeout: Duration) {
        stopping.complete()
        if (busy.get() == 0) drained.complete(Unit)
        drained.completeOnTimeout(Unit, timeout.inWholeMilliseconds, TimeUnit.MILLISECONDS).join()
    }
}

/** By reflection, since an application need not have Netty. */
private val WriteJobGetters = object : ClassValue<Method?>() {
    override fun computeValue(type: Class<*>): Method? = type.methods.find { it.name == "getResponseWriteJob" }
}

private fun responseWriteJobOf(call: ApplicationCall): Job? =
    WriteJobGetters.get(call.javaClass)?.let { getter -> runCatching { getter.invoke(call) as Job }.getOrNull() }
