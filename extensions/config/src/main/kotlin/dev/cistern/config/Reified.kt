package dev.cistern.config

import dev.cistern.container.Bindings
import dev.cistern.container.Key
import kotlin.reflect.KClass
import kotlin.reflect.KType
import kotlin.reflect.javaType
import kotlin.reflect.typeOf

/** A value, or a section as a class with a primary constructor. With no [key] it is the whole configuration. */
public inline fun <reified T : Any> Config.get(key: String = ""): T = get(key, keyOf<T>(typeOf<T>(), null))

/** As [get], but null if the key is not set. A malformed value is still an error. */
public inline fun <reified T : Any> Config.getOrNull(key: String): T? =
    find(key, keyOf<T>(typeOf<T>(), null)).orElse(null)

/** As [get], with a [default] for a key that is not set. */
public inline fun <reified T : Any> Config.getOrDefault(key: String, default: T): T = getOrNull<T>(key) ?: default

/** Bindings that provide a value or section as [T] under [name]. Its problems are reported with the container's. */
public inline fun <reified T : Any> Config.bind(key: String = "", name: Any? = null): Bindings =
    bind(key, keyOf<T>(typeOf<T>(), name))

/** The DSL's own is not used, so that reading a configuration does not need it. */
@PublishedApi
@OptIn(ExperimentalStdlibApi::class)
@Suppress("UNCHECKED_CAST")
internal fun <T : Any> keyOf(type: KType, name: Any?): Key<T> =
    Key.of(type.javaType).let { if (name == null) it else it.named((name as? KClass<*>)?.java ?: name) } as Key<T>
