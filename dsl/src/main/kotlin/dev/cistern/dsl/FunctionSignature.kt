package dev.cistern.dsl

import dev.cistern.container.Key
import dev.cistern.container.Recipe
import dev.cistern.container.internal.declare.Declaration
import dev.cistern.container.internal.declare.ParameterAnnotations
import dev.cistern.container.internal.declare.Signature
import dev.cistern.container.internal.declare.UserCode
import java.util.BitSet
import java.util.Optional
import kotlin.coroutines.intrinsics.suspendCoroutineUninterceptedOrReturn

/**
 * A parameter's type, as an unnamed key.
 *
 * @param mayBeJavas whether it may be a Java parameter without an annotation, which the compiler also calls nullable
 */
internal class Parameter(val type: Key<*>, val nullable: Boolean, val mayBeJavas: Boolean = false)

/**
 * The recipe of a binding that a constructor or function makes. Every reference gets one, so what runs for a plain one
 * is written with loops: each of Kotlin's helper classes adds to a new JVM's start.
 *
 * @param function null if it cannot be found. Its parameters then have no qualifiers and no defaults.
 */
internal class FunctionSignature(
    private val recipe: Recipe<Any, *>,
    private val parameters: List<Parameter>,
    private val invoker: Invoker,
    private val function: JvmFunction?,
    private val suspends: Boolean,
) : Signature {
    private val chosen = arrayOfNulls<Key<*>>(parameters.size)
    private val keys = ArrayList<Key<*>>()

    /** Gives the parameter at [position] the instance of [key], whatever its type and annotations say. */
    fun choose(position: Int, key: Key<*>) {
        recipe.declaration.checkOpen()
        when {
            position !in parameters.indices ->
                recipe.refuse("It has no parameter at position $position. It has ${parameters.size}, counted from 0.")

            !fits(key.type(), parameters[position].type.type()) ->
                recipe.refuse("Its parameter ${describe(position)} cannot take $key.")

            else -> chosen[position] = key
        }
    }

    fun choose(name: String, key: Key<*>) {
        val names = parameters.indices.map { function?.nameOf(it) }
        val known = names.filterNotNull()
        when {
            name in known -> choose(names.indexOf(name), key)
            known.isEmpty() -> recipe.refuse("The names of its parameters are not known. Give a position for $name.")
            else -> recipe.refuse("It has no parameter $name, only ${known.joinToString()}.")
        }
    }

    override fun complete(declaration: Declaration) {
        for (i in parameters.indices) keys.add(chosen[i] ?: qualified(i))
        ParameterAnnotations.giveWayToArguments(keys, declaration.taken)
        if (!suspends && invoker is FunctionCall) {
            giveDirectly(invoker)
        } else {
            declaration.recipe(keys, codeFor(invoker, BitSet(), BitSet()))
        }
    }

    private fun qualified(position: Int): Key<*> {
        val type = parameters[position].type
        val names = function?.qualifiersOf(position) ?: return type
        if (names.isEmpty()) return type
        val name = if (names[0] == "") function.nameOf(position) else names[0]
        if (names.size > 1 || name == null) {
            recipe.refuse("Give its parameter ${describe(position)} one qualifier, and a @Named its value.")
        }
        return type.under(name)
    }

    /** For the commonest counts of parameters, the slow cast of a function is done once. */
    @Suppress("UNCHECKED_CAST")
    private fun giveDirectly(call: FunctionCall) {
        val each = keys as List<Key<Any>>
        when (keys.size) {
            1 -> (call.function as (Any?) -> Any).let { recipe.from({ a -> it(a) }, each[0]) }
            2 -> (call.function as (Any?, Any?) -> Any).let { recipe.from({ a, b -> it(a, b) }, each[0], each[1]) }
            else -> recipe.declaration.recipe(keys, UserCode.Constructor { _, found -> call(found) })
        }
    }

    /** The [optional] parameters come as an `Optional`, and the [defaults] are among those. */
    private fun codeFor(invoker: Invoker, optional: BitSet, defaults: BitSet): UserCode {
        fun unwrap(found: Array<out Any?>, size: Int) = arrayOfNulls<Any>(size).also { arguments ->
            for (i in found.indices) {
                val value = if (optional[i]) (found[i] as Optional<*>).orElse(null) else found[i]
                arguments[i] = if (value == null && defaults[i]) ReflectiveCall.LeftOut else value
            }
        }
        if (!suspends) {
            return UserCode.Constructor { _, found -> invoker.instanceOf(invoker(unwrap(found, found.size))) }
        }
        val code = SuspendingCode { _, found ->
            val arguments = unwrap(found, found.size + 1)
            invoker.instanceOf(
                suspendCoroutineUninterceptedOrReturn { continuation ->
                    arguments[found.size] = continuation
                    invoker(arguments)
                },
            )
        }
        return UserCode.Suspending(code)
    }

    override fun isNullable(parameter: Int) =
        parameters[parameter].nullable && nullnessOf(parameter) != Nullness.REQUIRED

    private fun nullnessOf(parameter: Int) =
        if (parameters[parameter].mayBeJavas && function != null) function.nullnessOf(parameter) else Nullness.NULLABLE

    /** A key that was chosen at the binding is meant to be used, so a slip in it must not pass unseen. */
    override fun hasDefault(parameter: Int) = chosen[parameter] == null && function?.hasDefault(parameter) == true

    override fun describe(parameter: Int): String {
        val declared = function?.declaredAt(parameter)
        val name = function?.nameOf(parameter) ?: "at position $parameter"
        return "$name: ${declared?.typeText ?: parameters[parameter].type}"
    }

    override fun withOptional(parameters: BitSet): UserCode {
        val defaults = BitSet()
        for (i in keys.indices) {
            defaults[i] = parameters[i] && hasDefault(i)
            if (parameters[i] && nullnessOf(i) == Nullness.UNSURE) {
                warn(
                    "${recipe.declaration} may get null for its ${keys[i]}. Whether that Java parameter is @Nullable " +
                        "cannot be seen at run time. Bind it with a lambda, which says what is meant.",
                )
            }
        }
        val twin = if (defaults.isEmpty) null else function?.withDefaults
        return codeFor(twin?.let { ReflectiveCall(checkNotNull(function), it) } ?: invoker, parameters, defaults)
    }
}
