package dev.cistern.dsl

import dev.cistern.container.Binder
import dev.cistern.container.Bindings
import dev.cistern.container.Interop
import dev.cistern.container.Resolver
import kotlinx.coroutines.CoroutineExceptionHandler
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.SupervisorJob
import kotlinx.coroutines.cancelAndJoin
import kotlinx.coroutines.job

/**
 * What any binding may ask for: a [SuspendingResolver], and a [CoroutineScope] of its own, which is cancelled and joined
 * before it closes.
 */
internal object BuiltIns : Bindings {
    override fun configure(binder: Binder) {
        val builtIn = binder.declaredAt("built in")
        Interop.forAsker(builtIn.factory(SuspendingResolver::class.java), ::SuspendingResolver)
        val scopes = builtIn.factory(CoroutineScope::class.java)
        Interop.companion(scopes, ::newScope)
        Interop.onClose(scopes, hookOf<CoroutineScope> { it.coroutineContext.job.cancelAndJoin() })
    }

    // A handler in the container's context replaces this one.
    private fun newScope(jobs: Resolver) =
        CoroutineScope(reporter(jobs) + contextOf(jobs) + Ambient(jobs) + Inside(jobs) + SupervisorJob())

    /** The handler is fetched only after a failure, so that it may depend on objects that have jobs. */
    private fun reporter(jobs: Resolver) = CoroutineExceptionHandler { _, failure ->
        val thread = Thread.currentThread()
        Interop.containerOf(jobs).getAsync(Thread.UncaughtExceptionHandler::class.java)
            .thenAccept { it.uncaughtException(thread, failure) }
            .whenComplete { _, unhandled -> if (unhandled != null) log(failure) }
    }

    private fun log(failure: Throwable) =
        System.getLogger("dev.cistern.dsl").log(System.Logger.Level.ERROR, "A background job failed.", failure)
}
