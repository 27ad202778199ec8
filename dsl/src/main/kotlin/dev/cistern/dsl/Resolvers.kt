package dev.cistern.dsl

import dev.cistern.container.Interop
import dev.cistern.container.Key
import dev.cistern.container.Resolver
import dev.cistern.container.Scope
import dev.cistern.container.ScopeOptions
import dev.cistern.container.internal.Access
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.CoroutineStart
import kotlinx.coroutines.Deferred
import kotlinx.coroutines.Job
import java.util.Optional
import java.util.function.Function
import kotlin.coroutines.Continuation
import kotlin.coroutines.CoroutineContext
import kotlin.coroutines.EmptyCoroutineContext
import kotlin.coroutines.intrinsics.suspendCoroutineUninterceptedOrReturn

/**
 * Gives the instances of bindings to any number of coroutines, holding no thread while it waits. It throws what
 * [Resolver] does, and what it gives has the same owners. A cancelled request loses nothing: what was being made for it
 * is still closed.
 */
public open class SuspendingResolver internal constructor(
    /** The same resolver for Java code. Its `get` blocks. */
    public val blocking: Resolver,
) {
    /** The instance for [T] under [name]. */
    public suspend inline fun <reified T : Any> get(name: Any? = null): T = get(keyOf<T>(name))

    /** The instance for [T] under [name], or null if nothing provides it or it is absent. */
    public suspend inline fun <reified T : Any> getOrNull(name: Any? = null): T? = getOrNull(keyOf<T>(name))

    /** The instance for [key]. */
    public suspend fun <T : Any> get(key: Key<T>): T = blocking.resolve(key)

    /** The instance for [key], or null if nothing provides it or it is absent. */
    public suspend fun <T : Any> getOrNull(key: Key<T>): T? = blocking.resolveOrNull(key)

    /** As the container's `withScope`. If this resolves in a scope, the new one is nested in it. */
    public suspend fun <R> withScope(
        options: ScopeOptions = ScopeOptions.DEFAULT,
        block: suspend ScopeReceiver.() -> R,
    ): R = (Interop.scopeOf(blocking) ?: Interop.containerOf(blocking)).withScope(options, block)
}

/** The receiver of a factory lambda. It resolves on behalf of the instance being made. */
@CisternDsl
@Suppress("UnusedParameter")
public class FactoryReceiver internal constructor(resolver: Resolver) : SuspendingResolver(resolver) {
    /** Does not compile: the coroutine would attach to some outer scope. */
    @Deprecated(OUTER_SCOPE, level = DeprecationLevel.ERROR)
    public fun launch(
        context: CoroutineContext = EmptyCoroutineContext,
        start: CoroutineStart = CoroutineStart.DEFAULT,
        block: suspend CoroutineScope.() -> Unit,
    ): Job = throw UnsupportedOperationException(OUTER_SCOPE)

    /** Does not compile: the coroutine would attach to some outer scope. */
    @Deprecated(OUTER_SCOPE, level = DeprecationLevel.ERROR)
    public fun <T> async(
        context: CoroutineContext = EmptyCoroutineContext,
        start: CoroutineStart = CoroutineStart.DEFAULT,
        block: suspend CoroutineScope.() -> T,
    ): Deferred<T> = throw UnsupportedOperationException(OUTER_SCOPE)
}

private const val OUTER_SCOPE = "For work that lives as long as this object, use get<CoroutineScope>().launch { }. " +
    "For work that ends with the factory, use coroutineScope { }."

/** The receiver of [running]. It resolves outside any scope, and the container closes after its coroutines. */
public class ContainerReceiver internal constructor(
    resolver: Resolver,
    override val coroutineContext: CoroutineContext,
) : SuspendingResolver(resolver), CoroutineScope

/** The receiver of [withScope]. It resolves in the scope, which closes after its coroutines. */
public class ScopeReceiver internal constructor(
    private val scope: Scope,
    override val coroutineContext: CoroutineContext,
) : SuspendingResolver(scope), CoroutineScope {
    /**
     * Added to the context of `withScope`'s caller while the scope closes, without its `Job`. It is for what only the
     * block knows, such as a request's logging context.
     */
    public var hookContext: CoroutineContext = EmptyCoroutineContext

    /** Makes the outcome a failure even if the block then returns. The first cause counts. */
    public fun fail(cause: Throwable): Unit = scope.fail(cause)
}

/** This container, scope or factory's resolver, for coroutines that ask by key or use [call]. */
public fun Resolver.suspending(): SuspendingResolver = SuspendingResolver(this)

/** The instance for [T] under [name], holding no thread while it waits. It ignores the coroutine's scope. */
public suspend inline fun <reified T : Any> Resolver.get(name: Any? = null): T = resolve(keyOf<T>(name))

/** As [get], but null if nothing provides it or it is absent. */
public suspend inline fun <reified T : Any> Resolver.getOrNull(name: Any? = null): T? = resolveOrNull(keyOf<T>(name))

/** As [get], for code that is not a coroutine. It blocks while the instance is made. */
public inline fun <reified T : Any> Resolver.getBlocking(name: Any? = null): T = get(keyOf<T>(name))

@PublishedApi
internal suspend fun <T : Any> Resolver.resolve(key: Key<T>): T = suspendCoroutineUninterceptedOrReturn { caller ->
    // Written out, so that a request which does not suspend allocates no continuation.
    serve(Interop.get(this, key, caller, CallerOf), caller)
}

private object CallerOf : Function<Continuation<*>, Resolver?> {
    override fun apply(coroutine: Continuation<*>) = coroutine.context.factory
}

@PublishedApi
@Suppress("UNCHECKED_CAST")
internal suspend fun <T : Any> Resolver.resolveOrNull(key: Key<T>): T? = when {
    Access.get().mayBeAbsent(this, key) -> (resolve(key.wrappedIn(Optional::class.java)) as Optional<T>).orElse(null)
    Interop.provides(this, key) -> resolve(key)
    else -> null
}
