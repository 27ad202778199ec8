package dev.cistern.dsl

import dev.cistern.container.Binder
import dev.cistern.container.Interop
import dev.cistern.container.Key
import kotlin.reflect.KType

/** A verb that needs only a key, as in `requires<Database>()`. */
public class KeyVerb internal constructor(private val action: (Key<*>) -> Unit) {
    /** Applies it to the key of [T] under [name]. */
    public inline operator fun <reified T : Any> invoke(name: Any? = null): Unit = declare(keyOf<T>(name))

    @PublishedApi
    internal fun declare(key: Key<*>): Unit = action(key)
}

/** See [BindingsBuilder.provide]. */
public class ProvideVerb internal constructor(private val builder: BindingsBuilder) {
    private val binder = builder.here()

    /** Binds [value] under the key of [T]. */
    public inline operator fun <reified T : Any> invoke(value: T): Binding<T, Kind> = declare(keyOf<T>(), value)

    /** Binds [value] under the key of [T] and [name]. */
    public inline operator fun <reified T : Any> invoke(name: Any, value: T): Binding<T, Kind> =
        declare(keyOf<T>(name), value)

    @PublishedApi
    internal fun <T : Any> declare(key: Key<T>, value: T): Binding<T, Kind> {
        binder.provide(key, value)
        return Binding(builder, binder, key, null)
    }

    /** For code that was compiled against earlier releases. */
    @PublishedApi
    @Suppress("UNCHECKED_CAST")
    internal fun <T : Any> provide(type: KType, name: Any?, value: T): Binding<T, Kind> =
        declare(type.toKey(name) as Key<T>, value)
}

/** See [BindingsBuilder.scopeValue]. */
public class ScopeValueVerb internal constructor(private val binder: Binder) {
    /** Binds the key of [T] under [name]. With [per], only scopes of that name are handed it. */
    public inline operator fun <reified T : Any> invoke(name: Any? = null, per: Any? = null): Unit =
        declare(keyOf<T>(name), per)

    @PublishedApi
    internal fun declare(key: Key<*>, per: Any?): Unit =
        if (per == null) binder.scopeValue(key) else binder.scopeValue(key, per)
}

/** See [BindingsBuilder.select]. */
public class SelectVerb internal constructor(private val builder: BindingsBuilder) {
    private val binder = builder.here()

    /** Binds the key of [T] under [name] to whichever of [choices] that [chooser] names. */
    public inline operator fun <reified T : Any> invoke(
        vararg choices: Pair<Any, Key<out T>>,
        name: Any? = null,
        noinline chooser: suspend FactoryReceiver.() -> Any,
    ): Binding<T, Kind> = declare(keyOf<T>(name), choices, chooser)

    @PublishedApi
    internal fun <T : Any> declare(
        key: Key<T>,
        choices: Array<out Pair<Any, Key<out T>>>,
        chooser: suspend FactoryReceiver.() -> Any,
    ): Binding<T, Kind> {
        val keys = choices.toMap()
        if (keys.size < choices.size) binder.problem(null, "The selector of $key has a choice twice.", "Keep one.")
        val code = SuspendingCode { resolver, _ ->
            with(FactoryReceiver(resolver)) { get(Interop.chosen(chooser(), keys)) }
        }
        val definition = Interop.selector(binder.factory(key), keys)
        definition.fromLambda(chooser, emptyList(), code)
        return Binding(builder, binder, key, definition)
    }
}

/** See [BindingsBuilder.decorate]. */
public class DecorateVerb internal constructor(private val builder: BindingsBuilder) {
    private val binder = builder.here()

    /** Replaces each instance of [T] under [name] by what [wrap] makes of it. A lower [order] lies further inside. */
    public inline operator fun <reified T : Any> invoke(
        order: Int = 0,
        name: Any? = null,
        noinline wrap: suspend FactoryReceiver.(T) -> T,
    ): Binding<T, Kind.Owned> = declare(keyOf<T>(name), order, wrap)

    @PublishedApi
    @Suppress("UNCHECKED_CAST")
    internal fun <T : Any> declare(
        key: Key<T>,
        order: Int,
        wrap: suspend FactoryReceiver.(T) -> T,
    ): Binding<T, Kind.Owned> {
        val definition = binder.decorate(key, order)
        val code = SuspendingCode { resolver, (inner) -> FactoryReceiver(resolver).wrap(inner as T) }
        definition.fromLambda(wrap, listOf(key), code)
        return Binding(builder, binder, key, definition)
    }
}

/** See [BindingsBuilder.prepare]. */
public class PrepareVerb internal constructor(private val binder: Binder) {
    /** Runs [preparation] on each instance of [T] under [name]. */
    public inline operator fun <reified T : Any> invoke(
        name: Any? = null,
        noinline preparation: suspend FactoryReceiver.(T) -> Unit,
    ): Unit = declare(keyOf<T>(name), preparation)

    @PublishedApi
    @Suppress("UNCHECKED_CAST")
    internal fun <T : Any> declare(key: Key<T>, preparation: suspend FactoryReceiver.(T) -> Unit) {
        val definition = binder.decorate(key, 0)
        val code = SuspendingCode { resolver, (inner) -> inner.also { FactoryReceiver(resolver).preparation(it as T) } }
        definition.fromLambda(preparation, listOf(key), code)
        definition.declaration.prepares = true
    }
}
