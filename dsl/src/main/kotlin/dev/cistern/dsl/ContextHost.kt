package dev.cistern.dsl

import dev.cistern.container.Interop
import dev.cistern.container.Resolver
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.CoroutineStart
import kotlinx.coroutines.DelicateCoroutinesApi
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.Job
import kotlinx.coroutines.asCoroutineDispatcher
import kotlinx.coroutines.delay
import kotlinx.coroutines.launch
import java.time.Duration
import kotlin.coroutines.CoroutineContext
import kotlin.time.toKotlinDuration

/** Lets the container run its own work in a coroutine context. */
internal class ContextHost(given: CoroutineContext) : Interop.Host {
    val context = Dispatchers.IO + given.minusKey(Job).minusKey(Ambient)

    override fun execute(task: Runnable) {
        launchSurely(context, dispatch = true) { task.run() }
    }

    override fun schedule(task: Runnable, delay: Duration): Runnable {
        val timer = launchSurely(context, dispatch = false) {
            try {
                delay(delay.toKotlinDuration())
            } finally {
                // Also when the dispatcher was closed, since the container would otherwise wait for good.
                task.run()
            }
        }
        return Runnable { timer.cancel(null) }
    }
}

/** The coroutine context of the resolver's container, which may have been built in Java. */
internal fun contextOf(resolver: Resolver): CoroutineContext = when (val executor = Interop.executorOf(resolver)) {
    is ContextHost -> executor.context
    null -> Dispatchers.IO
    else -> executor.asCoroutineDispatcher()
}

/** Starts a coroutine that has no parent, and begins even if it is cancelled first or its dispatcher is closed. */
@OptIn(DelicateCoroutinesApi::class)
internal fun launchSurely(context: CoroutineContext, dispatch: Boolean, block: suspend () -> Unit): Job =
    CoroutineScope(context).launch(start = if (dispatch) CoroutineStart.ATOMIC else CoroutineStart.UNDISPATCHED) {
        block()
    }
