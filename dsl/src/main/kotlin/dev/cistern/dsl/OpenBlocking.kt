package dev.cistern.dsl

import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.NonCancellable
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.ensureActive
import kotlinx.coroutines.withContext
import kotlin.coroutines.CoroutineContext

/**
 * Opens a resource with blocking code, in a factory. A cancelled `withContext` drops its result, which nobody could then
 * close; this always returns it, so end the factory with it and Cistern takes it over.
 */
public suspend fun <T> openBlocking(context: CoroutineContext = Dispatchers.IO, open: () -> T): T {
    currentCoroutineContext().ensureActive()
    // Two steps, because a withContext that changes dispatcher checks for cancellation on the way back.
    return withContext(NonCancellable) { withContext(context) { open() } }
}
