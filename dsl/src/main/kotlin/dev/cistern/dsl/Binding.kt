package dev.cistern.dsl

import dev.cistern.container.Binder
import dev.cistern.container.Definition
import dev.cistern.container.Interop
import dev.cistern.container.Key
import dev.cistern.container.Outcome
import dev.cistern.container.Recipe
import kotlin.reflect.KType

/** Says which verb made a [Binding], so that an option which does not apply to it does not compile. */
public sealed interface Kind {
    /** Made by any verb but `provide` and `select`. */
    public sealed interface Made : Kind

    /** Made by `single`, `factory`, `scoped` or `decorate`. */
    public sealed interface Owned : Made

    /** Made by `single`. */
    public sealed interface Single : Owned

    /** Made by `factory`. */
    public sealed interface Factory : Owned

    /** Made by `scoped`. */
    public sealed interface Scoped : Owned

    /** Made by `pool`. */
    public sealed interface Pooled : Made
}

/** A declared binding, on which options are chained while its [BindingsBuilder] runs. */
public class Binding<out T : Any, out K : Kind> internal constructor(
    private val builder: BindingsBuilder,
    internal val binder: Binder,
    internal val key: Key<out T>,
    private val declared: Recipe<*, *>?,
) {
    internal val recipe: Recipe<*, *> get() = checkNotNull(declared)

    /** Has [D] under [name] made before each of its instances, and closed after it. See [Recipe.dependsOn]. */
    public inline fun <reified D : Any> dependsOn(name: Any? = null): Binding<T, K> = dependsOn(keyOf<D>(name))

    /** As the other `dependsOn`, for a [key]. */
    public fun dependsOn(key: Key<*>): Binding<T, K> = apply { recipeFor<Recipe<*, *>>("dependsOn")?.dependsOn(key) }

    /** Its recipe, for an option that the compiler could not check. */
    internal inline fun <reified R> recipeFor(option: String): R? = (declared as? R).also {
        if (it == null) binder.problem(null, "The binding of $key has no option $option.", "Remove the call.")
    }

    internal fun chainMayGoOn() = builder.chainMayGoOn(this)

    @PublishedApi
    internal fun bindAs(supertype: Key<*>) {
        @Suppress("UNCHECKED_CAST")
        binder.bind(supertype.under(key.name()) as Key<Any>, key)
        chainMayGoOn()
    }

    /** For code that was compiled against earlier releases. */
    @PublishedApi
    internal fun bindAs(type: KType): Unit = bindAs(type.toKey(null))
}

/**
 * Gives the binding the key of its supertype [S] too, under the same name. Both keys lead to the same instances. This
 * forgets the concrete type, so hooks come before it. Another `bind`, `lazy`, `per` and `dependsOn` may follow.
 */
public inline fun <reified S : Any> Binding<S, Kind>.bind(): Unit = bindAs(keyOf<S>())

/** Gives the parameter of this [name] the instance of [key]. It is for a class or function that one cannot annotate. */
public fun <T : Any, K : Kind.Made> Binding<T, K>.parameter(name: String, key: Key<*>): Binding<T, K> =
    apply { signature()?.choose(name, key) }

/** As the other `parameter`, by its [position] from 0. Java's classes seldom keep the names of their parameters. */
public fun <T : Any, K : Kind.Made> Binding<T, K>.parameter(position: Int, key: Key<*>): Binding<T, K> =
    apply { signature()?.choose(position, key) }

private fun Binding<*, *>.signature() = (recipe.declaration.signature as FunctionSignature?).also {
    if (recipe.declaration.lambda != null) recipe.refuse("A lambda has no parameters. Ask for the key inside it.")
}

/** Makes a singleton when it is first needed, not at start. */
public fun <T : Any> Binding<T, Kind.Single>.lazy(): Binding<T, Kind.Single> = apply {
    (recipe as Definition<*>).lazy()
}

/** Keeps the instance in the nearest scope of this name, or the current span of this `Lifespan`. See [Definition.per]. */
public fun <T : Any> Binding<T, Kind.Scoped>.per(scope: Any): Binding<T, Kind.Scoped> = apply {
    (recipe as Definition<*>).per(scope)
}

/** Has callers pass the [A], and so binds `Factory<A, T>` in place of `T`. A lambda gets it with `get<A>()`. */
@JvmName("takingOne")
public inline fun <reified A : Any> Binding<*, Kind.Factory>.taking(): Unit = taking(keyOf<A>())

/** Has callers pass two arguments, and so binds `Factory.Of2<A, B, T>` in place of `T`. */
@JvmName("takingTwo")
public inline fun <reified A : Any, reified B : Any> Binding<*, Kind.Factory>.taking(): Unit =
    taking(keyOf<A>(), keyOf<B>())

/** Has callers pass three arguments, and so binds `Factory.Of3<A, B, C, T>` in place of `T`. */
@JvmName("takingThree")
public inline fun <reified A : Any, reified B : Any, reified C : Any> Binding<*, Kind.Factory>.taking(): Unit =
    taking(keyOf<A>(), keyOf<B>(), keyOf<C>())

/** Has callers pass the arguments of these keys, whose names let a lambda tell two of one type apart. */
@Suppress("SpreadOperator")
public fun Binding<*, Kind.Factory>.taking(first: Key<*>, vararg others: Key<*>) {
    (recipe as Definition<*>).taking(first, *others)
    chainMayGoOn()
}

/** Declares what a lambda may ask for, so that it is checked before anything runs. Nothing is made because of this. */
public fun <T : Any, K : Kind.Made> Binding<T, K>.asksFor(vararg keys: Key<*>): Binding<T, K> = apply {
    keys.forEach { recipe.asksFor(it) }
}

/** Runs [hook] on each new instance before anybody gets it. If it throws, the instance is closed. */
public fun <T : Any, K : Kind.Made> Binding<T, K>.onCreate(hook: suspend (T) -> Unit): Binding<T, K> =
    apply { Interop.onCreate(recipe, hookOf<T> { it.also { hook(it) } }) }

/** Runs [hook] once the container has made every singleton. See [Definition.onStart]. */
public fun <T : Any> Binding<T, Kind.Single>.onStart(hook: suspend (T) -> Unit): Binding<T, Kind.Single> =
    apply { Interop.onStart(recipe, hookOf<T> { it.also { hook(it) } }) }

/**
 * Closes each instance with [hook], in place of `AutoCloseable.close`, once and before its dependencies. A scope's
 * hooks run in the context of its `withScope`, and a singleton's in the container's. No caller's cancellation reaches a
 * hook, but a singleton's is cancelled and passed over after the container's `closeTimeout`.
 */
public fun <T : Any, K : Kind.Owned> Binding<T, K>.onClose(hook: suspend (T) -> Unit): Binding<T, K> =
    apply { Interop.onClose(recipe, hookOf(hook)) }

/** As the other `onClose`, and tells [hook] how the work ended. */
@Suppress("UNCHECKED_CAST")
public fun <T : Any, K : Kind.Owned> Binding<T, K>.onClose(hook: suspend (T, Outcome) -> Unit): Binding<T, K> = apply {
    Interop.onClose(recipe, SuspendingCode { _, (instance, outcome) -> hook(instance as T, outcome as Outcome) })
}

@Suppress("UNCHECKED_CAST")
internal fun <T> hookOf(hook: suspend (T) -> Any?) = SuspendingCode { _, (instance) -> hook(instance as T) }
