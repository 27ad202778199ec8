package dev.cistern.dsl

import dev.cistern.container.Interop
import dev.cistern.container.Resolver
import kotlinx.coroutines.ensureActive
import kotlinx.coroutines.isActive
import kotlinx.coroutines.suspendCancellableCoroutine
import kotlin.coroutines.Continuation
import kotlin.coroutines.CoroutineContext
import kotlin.coroutines.intrinsics.COROUTINE_SUSPENDED
import kotlin.coroutines.intrinsics.startCoroutineUninterceptedOrReturn
import kotlin.coroutines.intrinsics.suspendCoroutineUninterceptedOrReturn
import kotlin.coroutines.jvm.internal.CoroutineStackFrame
import kotlin.coroutines.resume

/** Serves the pauses of a request or teardown until it has its result. */
internal suspend fun <T> drive(first: Interop.Pause): T = suspendCoroutineUninterceptedOrReturn { serve(first, it) }

/**
 * As [drive], for the coroutine of [caller]: gives the result, or says that it has suspended. A factory runs in that very
 * coroutine, since `withContext` would drop its result if the caller was cancelled meanwhile.
 */
@Suppress("UNCHECKED_CAST")
internal fun serve(first: Any, caller: Continuation<*>): Any {
    var step = first
    while (step is Interop.Pause) {
        val serving = Serving(step, caller as Continuation<Any>)
        val served = runCatching { serving.start() }
        if (served.getOrNull() === COROUTINE_SUSPENDED) return COROUTINE_SUSPENDED
        step = serving.next(served)
    }
    return step
}

/** One pause, and what follows it. If it ends without suspending, as most factories do, it is never resumed. */
private class Serving(private val pause: Interop.Pause, private val caller: Continuation<Any>) :
    Continuation<Any?>,
    CoroutineStackFrame {
    override val context: CoroutineContext = AmbientOver(caller.context, pause.resolver())
    override val callerFrame get() = caller as? CoroutineStackFrame

    fun start(): Any? = when (val code = pause.code() as SuspendingCode?) {
        null -> suspend { pause.await() }.startCoroutineUninterceptedOrReturn(this)
        else -> code.start(pause.resolver(), pause.arguments(), this)
    }

    fun next(served: Result<Any?>): Any {
        val failure = served.exceptionOrNull()
        // A factory's own timeout is a cancellation too, but one that leaves the caller active.
        if (failure != null && !context.isActive) {
            pause.abandon()
            context.ensureActive()
        }
        return pause.resume(served.getOrNull(), failure)
    }

    override fun resumeWith(result: Result<Any?>) {
        val rest = runCatching { serve(next(result), caller) }
        if (rest.getOrNull() !== COROUTINE_SUSPENDED) caller.resumeWith(rest)
    }

    override fun getStackTraceElement(): StackTraceElement? = null
}

private suspend fun Interop.Pause.await(): Nothing? = suspendCancellableCoroutine { waiting ->
    whenReady { waiting.resume(null) }
}

/** The factory that the coroutine runs for, if any. */
internal val CoroutineContext.factory: Resolver? get() = if (this is AmbientOver) resolver else this[Ambient]?.caller

/** `outer + Ambient(resolver)`, worked out only if it is taken apart: most factories never do that, and it is slow. */
private class AmbientOver(outer: CoroutineContext, val resolver: Resolver) : CoroutineContext {
    private val base: CoroutineContext = if (outer is AmbientOver) outer.base else outer
    private var made: Ambient? = null
    private val ambient get() = made ?: Ambient(resolver).also { made = it }

    @Suppress("UNCHECKED_CAST")
    override fun <E : CoroutineContext.Element> get(key: CoroutineContext.Key<E>): E? =
        if (key === Ambient) ambient as E else base[key]

    override fun <R> fold(initial: R, operation: (R, CoroutineContext.Element) -> R): R =
        (base + ambient).fold(initial, operation)

    override fun minusKey(key: CoroutineContext.Key<*>): CoroutineContext = (base + ambient).minusKey(key)
}
