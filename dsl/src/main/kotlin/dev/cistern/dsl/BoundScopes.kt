package dev.cistern.dsl

import dev.cistern.container.Binder
import dev.cistern.container.Interop
import dev.cistern.container.Key
import dev.cistern.container.Resolver
import dev.cistern.container.Review
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.Job
import kotlinx.coroutines.SupervisorJob
import kotlinx.coroutines.cancelAndJoin
import kotlin.coroutines.CoroutineContext

/** Has the jobs that are launched in a `CoroutineScope` of the user's own end with its container or scope. */
internal fun Binder.ownJobsIfScope(key: Key<Any>) {
    if (key.type() == CoroutineScope::class.java) review(OwnJobs(key))
}

/**
 * Puts a child of the user's scope in its place, and cancels that. Nothing tells whether the user's own `Job` was made for
 * the binding or is an outer one, so it is left alone. This is a review so that it knows whether an override has won.
 */
private data class OwnJobs(val key: Key<Any>) : Review {
    override fun review(bindings: List<Review.Binding>, binder: Binder) {
        val origin = bindings.firstOrNull { it.key() == key }?.origin()
        if (origin != Review.Origin.SINGLE && origin != Review.Origin.REPEATED) return
        val child = binder.declaredAt("built in").decorate(key, Int.MIN_VALUE).fromAll(
            { (scope, resolver) -> childOf(scope as CoroutineScope, resolver as Resolver) },
            listOf(key, Key.of(Resolver::class.java)),
        )
        Interop.onClose(child, hookOf<CoroutineScope> { (it as? ChildScope)?.run { job.cancelAndJoin() } })
    }

    private fun childOf(scope: CoroutineScope, resolver: Resolver): CoroutineScope {
        val parent = scope.coroutineContext[Job]
        // A coroutine owns its jobs itself, and with a lasting child it could never end.
        if (parent is CoroutineScope) return scope
        // A failure must reach as far as it would have. Only its class says whether a job supervises.
        val job = if (parent == null || "Supervisor" in parent.javaClass.name) SupervisorJob(parent) else Job(parent)
        // Closing waits for these jobs, so one that closes the container must not wait in turn.
        return ChildScope(job, scope.coroutineContext + job + Inside(Interop.forJobsOf(resolver)))
    }
}

private class ChildScope(val job: Job, override val coroutineContext: CoroutineContext) : CoroutineScope
