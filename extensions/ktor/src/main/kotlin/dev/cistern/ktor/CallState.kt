package dev.cistern.ktor

import dev.cistern.container.CreationException
import dev.cistern.dsl.ScopeReceiver
import io.ktor.server.engine.defaultExceptionStatusCode
import kotlinx.coroutines.CancellationException
import kotlin.coroutines.CoroutineContext
import kotlin.coroutines.EmptyCoroutineContext

/** What the plugin keeps for one call. */
internal class CallState(val scope: ScopeReceiver, val handed: RoutedCall) {
    @Volatile
    var innermost: CoroutineContext = EmptyCoroutineContext

    /** The failure whose cause was thrown in its place. */
    @Volatile
    var wrapper: CreationException? = null

    /** Ktor logs what nobody has answered, but hides an `IOException`. The wrapper shows, and names the binding. */
    fun forEngine(unanswered: Throwable): Throwable = wrapper?.takeIf {
        it.unwrapped().javaClass == unanswered.javaClass && defaultExceptionStatusCode(unanswered) == null
    } ?: unanswered

    companion object {
        val Key = attributeKey<CallState>("Cistern.call")
    }
}

/** A factory's own timeout stays wrapped, or it would pass for the cancellation of the call. */
internal tailrec fun Throwable.unwrapped(): Throwable {
    val inner = cause
    return if (this is CreationException && inner != null &&
        inner !is CancellationException) {
        inner.unwrapped()
    } else {
        this
    }
}
