package dev.cistern.dsl

import dev.cistern.container.Binder
import dev.cistern.container.Key

/**
 * Adds the binding to `List<E>` under [name]. Members are sorted by [order] and then by the text of their keys. Like
 * [bind], this forgets the concrete type.
 */
public inline fun <reified E : Any> Binding<E, Kind>.intoList(order: Int = 0, name: Any? = null): Unit =
    intoList(keyOf<E>(name), order)

/** As [intoList], for `Set<E>`. */
public inline fun <reified E : Any> Binding<E, Kind>.intoSet(order: Int = 0, name: Any? = null): Unit =
    intoSet(keyOf<E>(name), order)

/** As [intoList], for the entry [key] of `Map<K, V>`. */
public inline fun <reified K : Any, reified V : Any> Binding<V, Kind>.intoMap(
    key: K,
    order: Int = 0,
    name: Any? = null,
): Unit = intoMap(keyOf<K>(), keyOf<V>(name), key, order)

@PublishedApi
internal fun <E : Any> Binding<E, Kind>.intoList(element: Key<E>, order: Int) {
    binder.listOf(element).add(key, order)
    chainMayGoOn()
}

@PublishedApi
internal fun <E : Any> Binding<E, Kind>.intoSet(element: Key<E>, order: Int) {
    binder.setOf(element).add(key, order)
    chainMayGoOn()
}

@PublishedApi
internal fun <K : Any, V : Any> Binding<V, Kind>.intoMap(keys: Key<K>, values: Key<V>, entry: K, order: Int) {
    binder.mapOf(keys, values).put(entry, key, order)
    chainMayGoOn()
}

/** See [BindingsBuilder.declareMap]. */
public class MapVerb internal constructor(private val binder: Binder) {
    /** Binds `Map<K, V>` under [name]. */
    public inline operator fun <reified K : Any, reified V : Any> invoke(name: Any? = null): Unit =
        declare(keyOf<K>(), keyOf<V>(name))

    @PublishedApi
    internal fun declare(keys: Key<*>, values: Key<*>) {
        binder.mapOf(keys, values)
    }
}
