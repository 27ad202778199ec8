package dev.cistern.dsl

import dev.cistern.container.Interop
import dev.cistern.container.Resolver
import dev.cistern.container.Scope
import dev.cistern.pool.internal.support.WorkScope
import kotlinx.coroutines.ThreadContextElement
import kotlin.coroutines.AbstractCoroutineContextElement
import kotlin.coroutines.CoroutineContext

/** The [scope] that a coroutine is in, and the factory that it runs for, by which cycles are found. */
internal class Ambient(val scope: Scope?, val caller: Resolver?) : AbstractCoroutineContextElement(Ambient) {
    constructor(resolver: Resolver) : this(Interop.scopeOf(resolver), resolver)

    companion object Key : CoroutineContext.Key<Ambient>
}

/** Marks a coroutine, and each thread that runs it, as a container's own, which closing must not make wait. */
internal class Inside(val resolver: Resolver) : ThreadContextElement<Any?>, WorkScope.Carrier {
    private data class Of(val family: Any) : CoroutineContext.Key<Inside>

    companion object {
        fun keyFor(resolver: Resolver): CoroutineContext.Key<Inside> = Of(Interop.familyOf(resolver))
    }

    override val key = keyFor(resolver)

    override fun updateThreadContext(context: CoroutineContext): Any? = Interop.enter(resolver)

    override fun restoreThreadContext(context: CoroutineContext, oldState: Any?) = Interop.exit(resolver, oldState)
}
