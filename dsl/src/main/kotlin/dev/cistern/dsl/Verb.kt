@file:Suppress("ktlint:standard:max-line-length", "TooManyFunctions")

package dev.cistern.dsl

import dev.cistern.container.Binder
import dev.cistern.container.Definition
import dev.cistern.container.Key
import dev.cistern.container.Recipe
import java.lang.reflect.ParameterizedType
import kotlin.reflect.KFunction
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

/**
 * The ways to say how a binding's instances are made, shared by `single`, `factory`, `scoped` and `pool`.
 *
 * A class, or a reference to a constructor or function, declares its parameters, so they are checked before anything
 * runs. A parameter gets the binding of its key if there is one, else its default value, else null if it is nullable.
 * A lambda asks for what it needs as it runs.
 *
 * None of them may block in a `factory` or `scoped` binding, which runs in its caller's context and is cancelled with
 * it: see [openBlocking]. Cistern owns an instance from the moment it is returned.
 */
public class Verb<K : Kind> internal constructor(
    private val builder: BindingsBuilder,
    private val declare: Binder.(Key<Any>) -> Recipe<Any, *>,
) {
    private val binder = builder.here()

    public inline operator fun <reified T : Any> invoke(name: Any? = null, noinline make: suspend FactoryReceiver.() -> T): Binding<T, K> = lambda(make, keyOf<T>(name), false)

    /** Makes instances with the primary constructor of [T]. A name must be passed as `name = "x"`. */
    @Suppress("UnusedParameter") // It keeps a lambda in parentheses from being taken for the name.
    public inline operator fun <reified T : Any> invoke(vararg nameNeedsItsLabel: Unit, name: Any? = null): Binding<T, K> = constructor(keyOf<T>(name))

    /** Binds [T] to a reference that makes a subtype of it, or that has more than twelve parameters. */
    @JvmName("anyReference")
    public inline operator fun <reified T : Any> invoke(make: KFunction<T>, name: Any? = null): Binding<T, K> = anyReference(make, keyOf<T>(name), false)

    /** As the plain verb, for a lambda that may give null. See [dev.cistern.container.Definition.mayBeAbsent]. */
    public inline fun <reified T : Any> orNull(name: Any? = null, noinline make: suspend FactoryReceiver.() -> T?): Binding<T, K> = lambda(make, keyOf<T>(name), true)

    /** As the plain verb, for a function that may return null. See [dev.cistern.container.Definition.mayBeAbsent]. */
    public inline fun <reified T : Any> orNull(make: KFunction<T?>, name: Any? = null): Binding<T, K> = anyReference(make, keyOf<T>(name), true)

    @JvmName("plain0")
    public inline operator fun <reified T : Any> invoke(noinline make: KFunction0<T>, name: Any? = null): Binding<T, K> = reference(make, name, false, object : TypeOf<() -> T>() {}.javaClass)

    @JvmName("plain1")
    public inline operator fun <reified A, reified T : Any> invoke(noinline make: KFunction1<A, T>, name: Any? = null): Binding<T, K> = reference(make, name, false, object : TypeOf<(A) -> T>() {}.javaClass, null is A)

    @JvmName("plain2")
    public inline operator fun <reified A, reified B, reified T : Any> invoke(noinline make: KFunction2<A, B, T>, name: Any? = null): Binding<T, K> = reference(make, name, false, object : TypeOf<(A, B) -> T>() {}.javaClass, null is A, null is B)

    @JvmName("plain3")
    public inline operator fun <reified A, reified B, reified C, reified T : Any> invoke(noinline make: KFunction3<A, B, C, T>, name: Any? = null): Binding<T, K> = reference(make, name, false, object : TypeOf<(A, B, C) -> T>() {}.javaClass, null is A, null is B, null is C)

    @JvmName("plain4")
    public inline operator fun <reified A, reified B, reified C, reified D, reified T : Any> invoke(noinline make: KFunction4<A, B, C, D, T>, name: Any? = null): Binding<T, K> = reference(make, name, false, object : TypeOf<(A, B, C, D) -> T>() {}.javaClass, null is A, null is B, null is C, null is D)

    @JvmName("plain5")
    public inline operator fun <reified A, reified B, reified C, reified D, reified E, reified T : Any> invoke(noinline make: KFunction5<A, B, C, D, E, T>, name: Any? = null): Binding<T, K> = reference(make, name, false, object : TypeOf<(A, B, C, D, E) -> T>() {}.javaClass, null is A, null is B, null is C, null is D, null is E)

    @JvmName("plain6")
    public inline operator fun <reified A, reified B, reified C, reified D, reified E, reified F, reified T : Any> invoke(noinline make: KFunction6<A, B, C, D, E, F, T>, name: Any? = null): Binding<T, K> = reference(make, name, false, object : TypeOf<(A, B, C, D, E, F) -> T>() {}.javaClass, null is A, null is B, null is C, null is D, null is E, null is F)

    @JvmName("plain7")
    public inline operator fun <reified A, reified B, reified C, reified D, reified E, reified F, reified G, reified T : Any> invoke(noinline make: KFunction7<A, B, C, D, E, F, G, T>, name: Any? = null): Binding<T, K> = reference(make, name, false, object : TypeOf<(A, B, C, D, E, F, G) -> T>() {}.javaClass, null is A, null is B, null is C, null is D, null is E, null is F, null is G)

    @JvmName("plain8")
    public inline operator fun <reified A, reified B, reified C, reified D, reified E, reified F, reified G, reified H, reified T : Any> invoke(noinline make: KFunction8<A, B, C, D, E, F, G, H, T>, name: Any? = null): Binding<T, K> = reference(make, name, false, object : TypeOf<(A, B, C, D, E, F, G, H) -> T>() {}.javaClass, null is A, null is B, null is C, null is D, null is E, null is F, null is G, null is H)

    @JvmName("plain9")
    public inline operator fun <reified A, reified B, reified C, reified D, reified E, reified F, reified G, reified H, reified I, reified T : Any> invoke(noinline make: KFunction9<A, B, C, D, E, F, G, H, I, T>, name: Any? = null): Binding<T, K> = reference(make, name, false, object : TypeOf<(A, B, C, D, E, F, G, H, I) -> T>() {}.javaClass, null is A, null is B, null is C, null is D, null is E, null is F, null is G, null is H, null is I)

    @JvmName("plain10")
    public inline operator fun <reified A, reified B, reified C, reified D, reified E, reified F, reified G, reified H, reified I, reified J, reified T : Any> invoke(noinline make: KFunction10<A, B, C, D, E, F, G, H, I, J, T>, name: Any? = null): Binding<T, K> = reference(make, name, false, object : TypeOf<(A, B, C, D, E, F, G, H, I, J) -> T>() {}.javaClass, null is A, null is B, null is C, null is D, null is E, null is F, null is G, null is H, null is I, null is J)

    @JvmName("plain11")
    public inline operator fun <reified A, reified B, reified C, reified D, reified E, reified F, reified G, reified H, reified I, reified J, reified L, reified T : Any> invoke(noinline make: KFunction11<A, B, C, D, E, F, G, H, I, J, L, T>, name: Any? = null): Binding<T, K> = reference(make, name, false, object : TypeOf<(A, B, C, D, E, F, G, H, I, J, L) -> T>() {}.javaClass, null is A, null is B, null is C, null is D, null is E, null is F, null is G, null is H, null is I, null is J, null is L)

    @JvmName("plain12")
    public inline operator fun <reified A, reified B, reified C, reified D, reified E, reified F, reified G, reified H, reified I, reified J, reified L, reified M, reified T : Any> invoke(noinline make: KFunction12<A, B, C, D, E, F, G, H, I, J, L, M, T>, name: Any? = null): Binding<T, K> = reference(make, name, false, object : TypeOf<(A, B, C, D, E, F, G, H, I, J, L, M) -> T>() {}.javaClass, null is A, null is B, null is C, null is D, null is E, null is F, null is G, null is H, null is I, null is J, null is L, null is M)

    @JvmName("suspending0")
    public inline operator fun <reified T : Any> invoke(noinline make: KSuspendFunction0<T>, name: Any? = null): Binding<T, K> = reference(make, name, true, object : TypeOf<() -> T>() {}.javaClass)

    @JvmName("suspending1")
    public inline operator fun <reified A, reified T : Any> invoke(noinline make: KSuspendFunction1<A, T>, name: Any? = null): Binding<T, K> = reference(make, name, true, object : TypeOf<(A) -> T>() {}.javaClass, null is A)

    @JvmName("suspending2")
    public inline operator fun <reified A, reified B, reified T : Any> invoke(noinline make: KSuspendFunction2<A, B, T>, name: Any? = null): Binding<T, K> = reference(make, name, true, object : TypeOf<(A, B) -> T>() {}.javaClass, null is A, null is B)

    @JvmName("suspending3")
    public inline operator fun <reified A, reified B, reified C, reified T : Any> invoke(noinline make: KSuspendFunction3<A, B, C, T>, name: Any? = null): Binding<T, K> = reference(make, name, true, object : TypeOf<(A, B, C) -> T>() {}.javaClass, null is A, null is B, null is C)

    @JvmName("suspending4")
    public inline operator fun <reified A, reified B, reified C, reified D, reified T : Any> invoke(noinline make: KSuspendFunction4<A, B, C, D, T>, name: Any? = null): Binding<T, K> = reference(make, name, true, object : TypeOf<(A, B, C, D) -> T>() {}.javaClass, null is A, null is B, null is C, null is D)

    @JvmName("suspending5")
    public inline operator fun <reified A, reified B, reified C, reified D, reified E, reified T : Any> invoke(noinline make: KSuspendFunction5<A, B, C, D, E, T>, name: Any? = null): Binding<T, K> = reference(make, name, true, object : TypeOf<(A, B, C, D, E) -> T>() {}.javaClass, null is A, null is B, null is C, null is D, null is E)

    @JvmName("suspending6")
    public inline operator fun <reified A, reified B, reified C, reified D, reified E, reified F, reified T : Any> invoke(noinline make: KSuspendFunction6<A, B, C, D, E, F, T>, name: Any? = null): Binding<T, K> = reference(make, name, true, object : TypeOf<(A, B, C, D, E, F) -> T>() {}.javaClass, null is A, null is B, null is C, null is D, null is E, null is F)

    @JvmName("suspending7")
    public inline operator fun <reified A, reified B, reified C, reified D, reified E, reified F, reified G, reified T : Any> invoke(noinline make: KSuspendFunction7<A, B, C, D, E, F, G, T>, name: Any? = null): Binding<T, K> = reference(make, name, true, object : TypeOf<(A, B, C, D, E, F, G) -> T>() {}.javaClass, null is A, null is B, null is C, null is D, null is E, null is F, null is G)

    @JvmName("suspending8")
    public inline operator fun <reified A, reified B, reified C, reified D, reified E, reified F, reified G, reified H, reified T : Any> invoke(noinline make: KSuspendFunction8<A, B, C, D, E, F, G, H, T>, name: Any? = null): Binding<T, K> = reference(make, name, true, object : TypeOf<(A, B, C, D, E, F, G, H) -> T>() {}.javaClass, null is A, null is B, null is C, null is D, null is E, null is F, null is G, null is H)

    @JvmName("suspending9")
    public inline operator fun <reified A, reified B, reified C, reified D, reified E, reified F, reified G, reified H, reified I, reified T : Any> invoke(noinline make: KSuspendFunction9<A, B, C, D, E, F, G, H, I, T>, name: Any? = null): Binding<T, K> = reference(make, name, true, object : TypeOf<(A, B, C, D, E, F, G, H, I) -> T>() {}.javaClass, null is A, null is B, null is C, null is D, null is E, null is F, null is G, null is H, null is I)

    @JvmName("suspending10")
    public inline operator fun <reified A, reified B, reified C, reified D, reified E, reified F, reified G, reified H, reified I, reified J, reified T : Any> invoke(noinline make: KSuspendFunction10<A, B, C, D, E, F, G, H, I, J, T>, name: Any? = null): Binding<T, K> = reference(make, name, true, object : TypeOf<(A, B, C, D, E, F, G, H, I, J) -> T>() {}.javaClass, null is A, null is B, null is C, null is D, null is E, null is F, null is G, null is H, null is I, null is J)

    @JvmName("suspending11")
    public inline operator fun <reified A, reified B, reified C, reified D, reified E, reified F, reified G, reified H, reified I, reified J, reified L, reified T : Any> invoke(noinline make: KSuspendFunction11<A, B, C, D, E, F, G, H, I, J, L, T>, name: Any? = null): Binding<T, K> = reference(make, name, true, object : TypeOf<(A, B, C, D, E, F, G, H, I, J, L) -> T>() {}.javaClass, null is A, null is B, null is C, null is D, null is E, null is F, null is G, null is H, null is I, null is J, null is L)

    @JvmName("suspending12")
    public inline operator fun <reified A, reified B, reified C, reified D, reified E, reified F, reified G, reified H, reified I, reified J, reified L, reified M, reified T : Any> invoke(noinline make: KSuspendFunction12<A, B, C, D, E, F, G, H, I, J, L, M, T>, name: Any? = null): Binding<T, K> = reference(make, name, true, object : TypeOf<(A, B, C, D, E, F, G, H, I, J, L, M) -> T>() {}.javaClass, null is A, null is B, null is C, null is D, null is E, null is F, null is G, null is H, null is I, null is J, null is L, null is M)

    @PublishedApi
    internal fun <T : Any> lambda(make: suspend FactoryReceiver.() -> T?, key: Key<T>, mayBeAbsent: Boolean): Binding<T, K> =
        define(key, mayBeAbsent) { it.fromLambda(make, emptyList(), SuspendingCode(FactoryLambda(make))) }

    /** @param token stands for the type of [make] as a plain function */
    @PublishedApi
    internal fun <T : Any> reference(make: Function<*>, name: Any?, suspends: Boolean, token: Class<*>, vararg nullable: Boolean): Binding<T, K> {
        val types = (typeIn(token) as ParameterizedType).actualTypeArguments
        val parameters = List(nullable.size) { Parameter(Key.of(types[it]), nullable[it], mayBeJavas = true) }
        return typed(make, Key.of(types[nullable.size]).under(name), suspends, parameters)
    }

    @PublishedApi
    internal fun <T : Any> anyReference(make: Function<*>, key: Key<T>, mayBeAbsent: Boolean): Binding<T, K> =
        define(key, mayBeAbsent) { it.fromReference(make) }

    @PublishedApi
    internal fun <T : Any> constructor(key: Key<T>): Binding<T, K> = define(key, false) { it.fromPrimaryConstructor() }

    // These three are for code that was compiled against earlier releases.

    @PublishedApi
    @Suppress("UNCHECKED_CAST")
    internal fun <T : Any> lambda(make: suspend FactoryReceiver.() -> T, name: Any?, type: KType): Binding<T, K> =
        lambda(make, type.toKey(name) as Key<T>, false)

    @PublishedApi
    internal fun <T : Any> plain(make: Function<*>, name: Any?, type: KType, vararg parameters: KType): Binding<T, K> =
        typed(make, type.toKey(name), false, parameters.map { Parameter(it.toKey(null), it.isMarkedNullable) })

    @PublishedApi
    internal fun <T : Any> suspending(make: Function<*>, name: Any?, type: KType, vararg parameters: KType): Binding<T, K> =
        typed(make, type.toKey(name), true, parameters.map { Parameter(it.toKey(null), it.isMarkedNullable) })

    @Suppress("UNCHECKED_CAST")
    private fun <T : Any> typed(make: Function<*>, key: Key<*>, suspends: Boolean, parameters: List<Parameter>): Binding<T, K> =
        define(key as Key<T>, false) {
            it.declaration.signature =
                FunctionSignature(it, parameters, FunctionCall(make), JvmFunction.of(make, parameters.size), suspends)
        }

    @Suppress("UNCHECKED_CAST")
    private inline fun <T : Any> define(key: Key<T>, mayBeAbsent: Boolean, giveRecipe: (Recipe<Any, *>) -> Unit): Binding<T, K> {
        val recipe = binder.declare(key as Key<Any>).also(giveRecipe)
        if (mayBeAbsent) {
            (recipe as? Definition<*>)?.mayBeAbsent()
                ?: recipe.refuse("A pool's factory must give an item. Drop orNull.")
        }
        return Binding(builder, binder, key, recipe)
    }
}
