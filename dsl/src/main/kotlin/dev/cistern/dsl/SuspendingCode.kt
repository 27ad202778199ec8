package dev.cistern.dsl

import dev.cistern.container.Interop
import dev.cistern.container.Resolver
import java.util.function.BiConsumer
import kotlin.coroutines.Continuation

/** A suspending factory or hook, in the form that the container runs. */
internal class SuspendingCode(private val body: suspend (Resolver, Array<Any>) -> Any?) : Interop.Suspending {
    override fun launch(
        resolver: Resolver,
        arguments: Array<Any>,
        dispatch: Boolean,
        done: BiConsumer<Any?, Throwable?>,
    ): Runnable {
        val job = launchSurely(contextOf(resolver) + Ambient(resolver) + Inside(resolver), dispatch) {
            val result = runCatching { body(resolver, arguments) }
            done.accept(result.getOrNull(), result.exceptionOrNull())
        }
        return Runnable { job.cancel(null) }
    }

    /** The body as the JVM sees it. Cast once, since casting a function is slow. */
    @Suppress("UNCHECKED_CAST")
    val start = body as (Resolver, Array<Any>, Continuation<Any?>) -> Any?
}

/** The body of a factory lambda. A class, because a suspending lambda around it would be allocated for each call. */
internal class FactoryLambda(private val make: suspend FactoryReceiver.() -> Any?) :
    suspend (Resolver, Array<Any>) -> Any? {
    override suspend fun invoke(resolver: Resolver, arguments: Array<Any>) = FactoryReceiver(resolver).make()
}
