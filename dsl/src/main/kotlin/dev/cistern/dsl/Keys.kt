package dev.cistern.dsl

import dev.cistern.container.Key
import java.lang.reflect.ParameterizedType
import java.lang.reflect.Type
import java.lang.reflect.WildcardType
import kotlin.reflect.KClass
import kotlin.reflect.KType
import kotlin.reflect.javaType

/** The key of [T], with its type arguments, under an optional [name]. It equals the key that Java writes. */
public inline fun <reified T : Any> keyOf(name: Any? = null): Key<T> =
    keyOf(object : TypeOf<T>() {}.javaClass, T::class.java, name)

/** Each place that names a type gets a subclass of its own, which has that type. `typeOf` would refuse suspend functions. */
@PublishedApi
internal open class TypeOf<T>

/** What code that was compiled against earlier releases has in place of [TypeOf]. */
@PublishedApi
internal fun interface TypeToken {
    fun type(): KType
}

private class KeyCell {
    // Keys are immutable, so a race only repeats the work.
    var key: Key<*>? = null
}

private val keysByToken = object : ClassValue<KeyCell>() {
    override fun computeValue(type: Class<*>) = KeyCell()
}

@PublishedApi
@Suppress("UNCHECKED_CAST")
internal fun <T : Any> keyOf(token: TypeToken, name: Any?): Key<T> {
    val cell = keysByToken.get(token.javaClass)
    val key = cell.key ?: token.type().toKey(null).also { cell.key = it }
    return key.under(name) as Key<T>
}

/** In the default value of an inline function's parameter the compiler leaves the [token] empty. Then [raw] serves. */
@PublishedApi
@Suppress("UNCHECKED_CAST")
internal fun <T : Any> keyOf(token: Class<*>, raw: Class<*>, name: Any?): Key<T> {
    val cell = keysByToken.get(token)
    val key = cell.key ?: Key.of(typeIn(token, raw.takeIf { it.typeParameters.isEmpty() })).also { cell.key = it }
    return key.under(name) as Key<T>
}

/** The type that a subclass of [TypeOf] stands for. */
internal fun typeIn(token: Class<*>, otherwise: Type? = null): Type {
    val type = (token.genericSuperclass as? ParameterizedType)?.actualTypeArguments?.get(0) ?: otherwise
    return requireNotNull(type) { "The compiler has not kept the type of the key in ${token.name}. Use Key.of there." }
        .also(::warnIfRaw)
}

/** Kotlin writes a raw type only for one with `Nothing` among its arguments. With a single argument nothing else is lost. */
private fun warnIfRaw(type: Type) {
    when (type) {
        is ParameterizedType -> for (argument in type.actualTypeArguments) warnIfRaw(argument)

        is WildcardType -> warnIfRaw(type.upperBounds[0])

        is Class<*> -> if (type.typeParameters.size > 1) {
            warn("A key of ${type.simpleName} has Nothing as an argument, and so loses them all. Give it a name.")
        }
    }
}

@OptIn(ExperimentalStdlibApi::class)
@Suppress("UNCHECKED_CAST")
internal fun KType.toKey(name: Any?): Key<Any> = Key.of(javaType).under(name) as Key<Any>

/** `Fast::class` is the name that Java writes as `Fast.class`. */
internal fun Key<*>.under(name: Any?): Key<*> = if (name == null) this else named((name as? KClass<*>)?.java ?: name)
