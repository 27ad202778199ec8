package dev.cistern.dsl

import dev.cistern.container.Key
import java.lang.reflect.GenericArrayType
import java.util.Optional
import java.util.function.Predicate

/**
 * A parameter's type, as an unnamed key.
 *
 * @param mayBeJavas whether it may be a Java parameter without an annotation, which the compiler also calls nullable
 */
internal class Parameter(val type: Key<*>, val nullable: Boolean, val mayBeJavas: Boolean = false)

/**
 * What the parameters of a function ask for, and what they get if that is not there. Bindings and `call` share it.
 *
 * @param function null if it cannot be found. Its parameters then have no qualifiers and no defaults.
 */
internal class FunctionParameters(private val all: List<Parameter>, private val function: JvmFunction?) {
    /** Null if its qualifiers do not give one name. */
    fun keyAt(position: Int): Key<*>? {
        val type = all[position].type
        val names = function?.qualifiersOf(position)
        if (names.isNullOrEmpty()) return type
        val name = if (names[0] == "") function.nameOf(position) else names[0]
        return if (names.size > 1 || name == null) null else type.under(name)
    }

    fun adviceOnQualifiers(position: Int) =
        "Give its parameter ${describe(position)} one qualifier, and a @Named its value."

    fun describe(position: Int) =
        "${nameAt(position)}: ${function?.declaredAt(position)?.typeText ?: all[position].type}"

    private fun nameAt(position: Int) = function?.nameOf(position) ?: "at position $position"

    fun hasDefault(position: Int) = function?.hasDefault(position) == true

    fun isNullable(position: Int) = all[position].nullable && nullnessOf(position) != Nullness.REQUIRED

    fun isVararg(position: Int) = all[position].type.rawType().isArray && function?.isVararg(position) == true

    private fun nullnessOf(position: Int) =
        if (all[position].mayBeJavas && function != null) function.nullnessOf(position) else Nullness.NULLABLE

    /** What a nullable or vararg parameter without a default gets in place of an instance. */
    fun blankAt(position: Int): Any? = if (isNullable(position)) {
        null
    } else {
        java.lang.reflect.Array.newInstance(all[position].type.rawType().componentType, 0)
    }

    /** Warns if what [blankAt] gives may not be what the author of [who] meant. */
    fun warnOfBlank(position: Int, key: Key<*>, who: Any, isBound: Predicate<Key<*>>) {
        if (isNullable(position)) {
            if (nullnessOf(position) == Nullness.UNSURE) {
                warn(
                    "$who may get null for its $key. Whether that Java parameter is @Nullable " +
                        "cannot be seen at run time. Wrap it in a lambda, which says what is meant.",
                )
            }
            return
        }
        val generic = (key.type() as? GenericArrayType)?.genericComponentType
        val element = Key.of(generic ?: key.rawType().componentType).under(key.name())
        val similar = listOf(element.wrappedIn(List::class.java), element.wrappedIn(Set::class.java), element)
            .find(isBound::test)
        if (similar != null && !isBound.test(key)) {
            warn(
                "$who gets nothing for its vararg ${nameAt(position)}, although $similar is bound. " +
                    "A vararg takes the binding of $key. Bind that, or pass the elements in a lambda.",
            )
        }
    }

    /** An invoker that also takes [ReflectiveCall.LeftOut], for the parameters that have defaults. */
    fun fillingDefaults(plain: Invoker): Invoker =
        ReflectiveCall(checkNotNull(function), checkNotNull(function.withDefaults), plain.receiver)
}

/** Whether the container derives what the key gives, so that an empty one means that nothing provides its content. */
internal fun Key<*>.isDerivedOptional(isBound: Predicate<Key<*>>) =
    rawType() == Optional::class.java && !isBound.test(this)
