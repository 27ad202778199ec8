package dev.cistern.dsl

import dev.cistern.container.Key
import dev.cistern.container.Recipe
import dev.cistern.container.internal.declare.Declaration
import dev.cistern.container.internal.declare.ParameterAnnotations
import dev.cistern.container.internal.declare.Signature
import dev.cistern.container.internal.declare.UserCode
import java.util.BitSet
import java.util.Optional
import java.util.function.Predicate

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
    private val declared = FunctionParameters(parameters, function)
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
            declaration.recipe(keys, codeFor(invoker, arrayOfNulls(keys.size)))
        }
    }

    private fun qualified(position: Int): Key<*> = declared.keyAt(position)
        ?: parameters[position].type.also { recipe.refuse(declared.adviceOnQualifiers(position)) }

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

    /** What stands in for a parameter that comes as an `Optional`. With [ifEmpty], an empty one inside counts as none. */
    private class Substitute(val value: Any?, val ifEmpty: Boolean) {
        fun unwrap(found: Optional<*>): Any? =
            found.orElse(null)?.takeUnless { ifEmpty && (it as Optional<*>).isEmpty } ?: value
    }

    private fun codeFor(invoker: Invoker, substitutes: Array<Substitute?>): UserCode {
        fun unwrap(found: Array<out Any?>, size: Int) = arrayOfNulls<Any>(size).also { arguments ->
            for (i in found.indices) {
                val substitute = substitutes[i]
                arguments[i] = if (substitute == null) found[i] else substitute.unwrap(found[i] as Optional<*>)
            }
        }
        return if (suspends) {
            UserCode.Suspending(SuspendingCode { _, found -> invoker.await(unwrap(found, found.size + 1)) })
        } else {
            UserCode.Constructor { _, found -> invoker.instanceOf(invoker(unwrap(found, found.size))) }
        }
    }

    override fun isNullable(parameter: Int) = declared.isNullable(parameter)

    /** A key that was chosen at the binding is meant to be used, so a slip in it must not pass unseen. */
    override fun hasDefault(parameter: Int) = chosen[parameter] == null && declared.hasDefault(parameter)

    override fun isVararg(parameter: Int) = chosen[parameter] == null && declared.isVararg(parameter)

    override fun describe(parameter: Int) = declared.describe(parameter)

    override fun withOptional(parameters: BitSet, isBound: Predicate<Key<*>>): UserCode {
        val substitutes = arrayOfNulls<Substitute>(keys.size)
        var usesDefaults = false
        for (i in keys.indices) {
            if (parameters[i] && hasDefault(i)) {
                usesDefaults = true
                substitutes[i] = Substitute(ReflectiveCall.LeftOut, keys[i].isDerivedOptional(isBound))
            } else if (parameters[i]) {
                declared.warnOfBlank(i, keys[i], recipe.declaration, isBound)
                substitutes[i] = Substitute(declared.blankAt(i), false)
            }
        }
        return codeFor(if (usesDefaults) declared.fillingDefaults(invoker) else invoker, substitutes)
    }
}
