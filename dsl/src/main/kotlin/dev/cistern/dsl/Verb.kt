@file:Suppress("ktlint:standard:max-line-length")

package dev.cistern.dsl

import dev.cistern.container.Binder
import dev.cistern.container.Interop
import dev.cistern.container.Key
import dev.cistern.container.Recipe
import kotlin.reflect.KFunction0
import kotlin.reflect.KFunction1
import kotlin.reflect.KFunction10
import kotlin.reflect.KFunction11
import kotlin.reflect.KFunction12
import kotlin.reflect.KFunction2
import kotlin.reflect.KFunction3
import kotlin.reflect.KFunction4
import kotlin.reflect.KFunction5
import kotlin.reflect.KFunction6
import kotlin.reflect.KFunction7
import kotlin.reflect.KFunction8
import kotlin.reflect.KFunction9
import kotlin.reflect.KSuspendFunction0
import kotlin.reflect.KSuspendFunction1
import kotlin.reflect.KSuspendFunction10
import kotlin.reflect.KSuspendFunction11
import kotlin.reflect.KSuspendFunction12
import kotlin.reflect.KSuspendFunction2
import kotlin.reflect.KSuspendFunction3
import kotlin.reflect.KSuspendFunction4
import kotlin.reflect.KSuspendFunction5
import kotlin.reflect.KSuspendFunction6
import kotlin.reflect.KSuspendFunction7
import kotlin.reflect.KSuspendFunction8
import kotlin.reflect.KSuspendFunction9
import kotlin.reflect.KType
import kotlin.reflect.typeOf

/**
 * The ways to say how a binding's instances are made, shared by `single`, `factory`, `scoped` and `pool`.
 *
 * A reference to a constructor or function declares its parameters, so they are checked before anything runs. It is
 * given all of them, up to twelve: default values are not used, and a nullable one is optional. A lambda asks for what
 * it needs as it runs. Neither may block in a `factory` or `scoped` binding, which runs in its caller's context and is
 * cancelled with it: see [openBlocking]. Cistern owns an instance from the moment it is returned.
 */
public class Verb<K : Kind> internal constructor(
    private val binder: Binder,
    private val declare: Binder.(Key<Any>) -> Recipe<Any, *>,
) {
    public inline operator fun <reified T : Any> invoke(name: Any? = null, noinline make: suspend FactoryReceiver.() -> T): Binding<T, K> = lambda(make, name, typeOf<T>())

    @JvmName("plain0")
    public inline operator fun <reified T : Any> invoke(noinline make: KFunction0<T>, name: Any? = null): Binding<T, K> = plain(make, name, typeOf<T>())

    @JvmName("plain1")
    public inline operator fun <reified A, reified T : Any> invoke(noinline make: KFunction1<A, T>, name: Any? = null): Binding<T, K> = plain(make, name, typeOf<T>(), typeOf<A>())

    @JvmName("plain2")
    public inline operator fun <reified A, reified B, reified T : Any> invoke(noinline make: KFunction2<A, B, T>, name: Any? = null): Binding<T, K> = plain(make, name, typeOf<T>(), typeOf<A>(), typeOf<B>())

    @JvmName("plain3")
    public inline operator fun <reified A, reified B, reified C, reified T : Any> invoke(noinline make: KFunction3<A, B, C, T>, name: Any? = null): Binding<T, K> = plain(make, name, typeOf<T>(), typeOf<A>(), typeOf<B>(), typeOf<C>())

    @JvmName("plain4")
    public inline operator fun <reified A, reified B, reified C, reified D, reified T : Any> invoke(noinline make: KFunction4<A, B, C, D, T>, name: Any? = null): Binding<T, K> = plain(make, name, typeOf<T>(), typeOf<A>(), typeOf<B>(), typeOf<C>(), typeOf<D>())

    @JvmName("plain5")
    public inline operator fun <reified A, reified B, reified C, reified D, reified E, reified T : Any> invoke(noinline make: KFunction5<A, B, C, D, E, T>, name: Any? = null): Binding<T, K> = plain(make, name, typeOf<T>(), typeOf<A>(), typeOf<B>(), typeOf<C>(), typeOf<D>(), typeOf<E>())

    @JvmName("plain6")
    public inline operator fun <reified A, reified B, reified C, reified D, reified E, reified F, reified T : Any> invoke(noinline make: KFunction6<A, B, C, D, E, F, T>, name: Any? = null): Binding<T, K> = plain(make, name, typeOf<T>(), typeOf<A>(), typeOf<B>(), typeOf<C>(), typeOf<D>(), typeOf<E>(), typeOf<F>())

    @JvmName("plain7")
    public inline operator fun <reified A, reified B, reified C, reified D, reified E, reified F, reified G, reified T : Any> invoke(noinline make: KFunction7<A, B, C, D, E, F, G, T>, name: Any? = null): Binding<T, K> = plain(make, name, typeOf<T>(), typeOf<A>(), typeOf<B>(), typeOf<C>(), typeOf<D>(), typeOf<E>(), typeOf<F>(), typeOf<G>())

    @JvmName("plain8")
    public inline operator fun <reified A, reified B, reified C, reified D, reified E, reified F, reified G, reified H, reified T : Any> invoke(noinline make: KFunction8<A, B, C, D, E, F, G, H, T>, name: Any? = null): Binding<T, K> = plain(make, name, typeOf<T>(), typeOf<A>(), typeOf<B>(), typeOf<C>(), typeOf<D>(), typeOf<E>(), typeOf<F>(), typeOf<G>(), typeOf<H>())

    @JvmName("plain9")
    public inline operator fun <reified A, reified B, reified C, reified D, reified E, reified F, reified G, reified H, reified I, reified T : Any> invoke(noinline make: KFunction9<A, B, C, D, E, F, G, H, I, T>, name: Any? = null): Binding<T, K> = plain(make, name, typeOf<T>(), typeOf<A>(), typeOf<B>(), typeOf<C>(), typeOf<D>(), typeOf<E>(), typeOf<F>(), typeOf<G>(), typeOf<H>(), typeOf<I>())

    @JvmName("plain10")
    public inline operator fun <reified A, reified B, reified C, reified D, reified E, reified F, reified G, reified H, reified I, reified J, reified T : Any> invoke(noinline make: KFunction10<A, B, C, D, E, F, G, H, I, J, T>, name: Any? = null): Binding<T, K> = plain(make, name, typeOf<T>(), typeOf<A>(), typeOf<B>(), typeOf<C>(), typeOf<D>(), typeOf<E>(), typeOf<F>(), typeOf<G>(), typeOf<H>(), typeOf<I>(), typeOf<J>())

    @JvmName("plain11")
    public inline operator fun <reified A, reified B, reified C, reified D, reified E, reified F, reified G, reified H, reified I, reified J, reified L, reified T : Any> invoke(noinline make: KFunction11<A, B, C, D, E, F, G, H, I, J, L, T>, name: Any? = null): Binding<T, K> = plain(make, name, typeOf<T>(), typeOf<A>(), typeOf<B>(), typeOf<C>(), typeOf<D>(), typeOf<E>(), typeOf<F>(), typeOf<G>(), typeOf<H>(), typeOf<I>(), typeOf<J>(), typeOf<L>())

    @JvmName("plain12")
    public inline operator fun <reified A, reified B, reified C, reified D, reified E, reified F, reified G, reified H, reified I, reified J, reified L, reified M, reified T : Any> invoke(noinline make: KFunction12<A, B, C, D, E, F, G, H, I, J, L, M, T>, name: Any? = null): Binding<T, K> = plain(make, name, typeOf<T>(), typeOf<A>(), typeOf<B>(), typeOf<C>(), typeOf<D>(), typeOf<E>(), typeOf<F>(), typeOf<G>(), typeOf<H>(), typeOf<I>(), typeOf<J>(), typeOf<L>(), typeOf<M>())

    @JvmName("suspending0")
    public inline operator fun <reified T : Any> invoke(noinline make: KSuspendFunction0<T>, name: Any? = null): Binding<T, K> = suspending(make, name, typeOf<T>())

    @JvmName("suspending1")
    public inline operator fun <reified A, reified T : Any> invoke(noinline make: KSuspendFunction1<A, T>, name: Any? = null): Binding<T, K> = suspending(make, name, typeOf<T>(), typeOf<A>())

    @JvmName("suspending2")
    public inline operator fun <reified A, reified B, reified T : Any> invoke(noinline make: KSuspendFunction2<A, B, T>, name: Any? = null): Binding<T, K> = suspending(make, name, typeOf<T>(), typeOf<A>(), typeOf<B>())

    @JvmName("suspending3")
    public inline operator fun <reified A, reified B, reified C, reified T : Any> invoke(noinline make: KSuspendFunction3<A, B, C, T>, name: Any? = null): Binding<T, K> = suspending(make, name, typeOf<T>(), typeOf<A>(), typeOf<B>(), typeOf<C>())

    @JvmName("suspending4")
    public inline operator fun <reified A, reified B, reified C, reified D, reified T : Any> invoke(noinline make: KSuspendFunction4<A, B, C, D, T>, name: Any? = null): Binding<T, K> = suspending(make, name, typeOf<T>(), typeOf<A>(), typeOf<B>(), typeOf<C>(), typeOf<D>())

    @JvmName("suspending5")
    public inline operator fun <reified A, reified B, reified C, reified D, reified E, reified T : Any> invoke(noinline make: KSuspendFunction5<A, B, C, D, E, T>, name: Any? = null): Binding<T, K> = suspending(make, name, typeOf<T>(), typeOf<A>(), typeOf<B>(), typeOf<C>(), typeOf<D>(), typeOf<E>())

    @JvmName("suspending6")
    public inline operator fun <reified A, reified B, reified C, reified D, reified E, reified F, reified T : Any> invoke(noinline make: KSuspendFunction6<A, B, C, D, E, F, T>, name: Any? = null): Binding<T, K> = suspending(make, name, typeOf<T>(), typeOf<A>(), typeOf<B>(), typeOf<C>(), typeOf<D>(), typeOf<E>(), typeOf<F>())

    @JvmName("suspending7")
    public inline operator fun <reified A, reified B, reified C, reified D, reified E, reified F, reified G, reified T : Any> invoke(noinline make: KSuspendFunction7<A, B, C, D, E, F, G, T>, name: Any? = null): Binding<T, K> = suspending(make, name, typeOf<T>(), typeOf<A>(), typeOf<B>(), typeOf<C>(), typeOf<D>(), typeOf<E>(), typeOf<F>(), typeOf<G>())

    @JvmName("suspending8")
    public inline operator fun <reified A, reified B, reified C, reified D, reified E, reified F, reified G, reified H, reified T : Any> invoke(noinline make: KSuspendFunction8<A, B, C, D, E, F, G, H, T>, name: Any? = null): Binding<T, K> = suspending(make, name, typeOf<T>(), typeOf<A>(), typeOf<B>(), typeOf<C>(), typeOf<D>(), typeOf<E>(), typeOf<F>(), typeOf<G>(), typeOf<H>())

    @JvmName("suspending9")
    public inline operator fun <reified A, reified B, reified C, reified D, reified E, reified F, reified G, reified H, reified I, reified T : Any> invoke(noinline make: KSuspendFunction9<A, B, C, D, E, F, G, H, I, T>, name: Any? = null): Binding<T, K> = suspending(make, name, typeOf<T>(), typeOf<A>(), typeOf<B>(), typeOf<C>(), typeOf<D>(), typeOf<E>(), typeOf<F>(), typeOf<G>(), typeOf<H>(), typeOf<I>())

    @JvmName("suspending10")
    public inline operator fun <reified A, reified B, reified C, reified D, reified E, reified F, reified G, reified H, reified I, reified J, reified T : Any> invoke(noinline make: KSuspendFunction10<A, B, C, D, E, F, G, H, I, J, T>, name: Any? = null): Binding<T, K> = suspending(make, name, typeOf<T>(), typeOf<A>(), typeOf<B>(), typeOf<C>(), typeOf<D>(), typeOf<E>(), typeOf<F>(), typeOf<G>(), typeOf<H>(), typeOf<I>(), typeOf<J>())

    @JvmName("suspending11")
    public inline operator fun <reified A, reified B, reified C, reified D, reified E, reified F, reified G, reified H, reified I, reified J, reified L, reified T : Any> invoke(noinline make: KSuspendFunction11<A, B, C, D, E, F, G, H, I, J, L, T>, name: Any? = null): Binding<T, K> = suspending(make, name, typeOf<T>(), typeOf<A>(), typeOf<B>(), typeOf<C>(), typeOf<D>(), typeOf<E>(), typeOf<F>(), typeOf<G>(), typeOf<H>(), typeOf<I>(), typeOf<J>(), typeOf<L>())

    @JvmName("suspending12")
    public inline operator fun <reified A, reified B, reified C, reified D, reified E, reified F, reified G, reified H, reified I, reified J, reified L, reified M, reified T : Any> invoke(noinline make: KSuspendFunction12<A, B, C, D, E, F, G, H, I, J, L, M, T>, name: Any? = null): Binding<T, K> = suspending(make, name, typeOf<T>(), typeOf<A>(), typeOf<B>(), typeOf<C>(), typeOf<D>(), typeOf<E>(), typeOf<F>(), typeOf<G>(), typeOf<H>(), typeOf<I>(), typeOf<J>(), typeOf<L>(), typeOf<M>())

    @PublishedApi
    internal fun <T : Any> lambda(make: suspend FactoryReceiver.() -> T, name: Any?, type: KType): Binding<T, K> =
        define(type, name) {
            Interop.from(it, emptyList(), SuspendingCode(FactoryLambda(make)))
        }

    @PublishedApi
    internal fun <T : Any> plain(make: Function<*>, name: Any?, type: KType, vararg parameters: KType): Binding<T, K> {
        val reference = Reference(make, parameters)
        return define(type, name) { reference.giveTo(it) }
    }

    @PublishedApi
    internal fun <T : Any> suspending(make: Function<*>, name: Any?, type: KType, vararg parameters: KType): Binding<T, K> {
        val reference = Reference(make, parameters)
        return define(type, name) {
            Interop.from(it, reference.keys, SuspendingCode { _, found -> reference.callSuspending(found) })
        }
    }

    @Suppress("UNCHECKED_CAST")
    private fun <T : Any> define(type: KType, name: Any?, giveRecipe: (Recipe<Any, *>) -> Unit): Binding<T, K> {
        val key = type.toKey(name)
        return Binding(binder, key as Key<T>, binder.declare(key).also(giveRecipe))
    }
}
