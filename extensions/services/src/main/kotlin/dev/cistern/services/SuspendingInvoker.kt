package dev.cistern.services

import dev.cistern.container.Key
import dev.cistern.container.ScopeOpener
import dev.cistern.container.ScopeOptions
import dev.cistern.dsl.withScope
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.CoroutineStart
import kotlinx.coroutines.DelicateCoroutinesApi
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.Job
import kotlinx.coroutines.launch
import java.util.concurrent.CompletableFuture
import kotlin.coroutines.CoroutineContext
import kotlin.coroutines.intrinsics.suspendCoroutineUninterceptedOrReturn

/** The part of [Invoker] that needs Kotlin. */
internal object SuspendingInvoker {
    @JvmStatic
    @OptIn(DelicateCoroutinesApi::class)
    fun run(
        invocation: Invocation,
        parent: ScopeOpener,
        options: ScopeOptions,
        context: Any?,
        wanted: CompletableFuture<*>,
    ): CompletableFuture<Any?> {
        val result = CompletableFuture<Any?>()
        val scope = CoroutineScope((context as CoroutineContext?)?.minusKey(Job) ?: Dispatchers.IO)
        val job = scope.launch(start = if (context == null) CoroutineStart.ATOMIC else CoroutineStart.UNDISPATCHED) {
            runCatching { parent.withScope(options) { call(invocation, get(keyOf(invocation))) } }
                .fold(result::complete, result::completeExceptionally)
        }
        if (!result.isDone) wanted.whenComplete { _, _ -> if (!result.isDone) job.cancel(null) }
        return result
    }

    private fun keyOf(invocation: Invocation): Key<out Any> = Key.of(invocation.method().operation().type())

    private suspend fun call(invocation: Invocation, service: Any): Any? = suspendCoroutineUninterceptedOrReturn {
        Invoker.call<RuntimeException>(invocation, service, arrayOf(*invocation.arguments(), it))
    }
}
