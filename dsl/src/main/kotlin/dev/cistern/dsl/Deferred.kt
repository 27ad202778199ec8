package dev.cistern.dsl

import dev.cistern.container.Factory
import dev.cistern.container.Interop
import dev.cistern.container.LazyValue
import dev.cistern.container.Provider
import kotlinx.coroutines.currentCoroutineContext
import kotlin.reflect.KProperty

/** The instance, as [SuspendingResolver.get] gives it. A provider of your own is simply called. */
public suspend fun <T : Any> Provider<T>.await(): T = request(this) ?: get()

/** Lets a property delegate to a lazy value. Its first read blocks while the instance is made. */
public operator fun <T : Any> LazyValue<T>.getValue(owner: Any?, property: KProperty<*>): T = get()

/** A new instance, as [SuspendingResolver.get] gives it. [Factory] says who closes it. */
public suspend operator fun <A : Any, T : Any> Factory<A, T>.invoke(a: A): T = request(this, a) ?: create(a)

/** A new instance, as [SuspendingResolver.get] gives it. [Factory] says who closes it. */
public suspend operator fun <A : Any, B : Any, T : Any> Factory.Of2<A, B, T>.invoke(a: A, b: B): T =
    request(this, a, b) ?: create(a, b)

/** A new instance, as [SuspendingResolver.get] gives it. [Factory] says who closes it. */
public suspend operator fun <A : Any, B : Any, C : Any, T : Any> Factory.Of3<A, B, C, T>.invoke(a: A, b: B, c: C): T =
    request(this, a, b, c) ?: create(a, b, c)

@Suppress("UNCHECKED_CAST")
private suspend fun <T : Any> request(deferred: Any, vararg arguments: Any): T? {
    val step = Interop.getDeferred(deferred, arguments, currentCoroutineContext().factory)
    return if (step is Interop.Pause) drive(step) else step as T?
}
