package dev.cistern.dsl

import dev.cistern.container.Interop
import dev.cistern.container.Key
import dev.cistern.container.internal.Access
import java.lang.reflect.ParameterizedType
import java.util.Optional
import java.util.concurrent.atomic.AtomicReference
import java.util.function.Predicate
import kotlin.jvm.internal.CallableReference

/** What `call` knows of the function behind a class of references. It holds no receiver, so it is kept for all. */
internal class CalledFunction private constructor(
    reference: Function<*>,
    private val token: Class<*>,
    private val nullable: Int,
) {
    private val types = (typeIn(token) as ParameterizedType).actualTypeArguments.dropLast(1)
    private val title = "The call of ${(reference as? CallableReference)?.name ?: "a function"}"
    private val parameters = FunctionParameters(
        types.mapIndexed { i, type -> Parameter(Key.of(type), nullable and (1 shl i) != 0, mayBeJavas = true) },
        JvmFunction.of(reference, types.size),
    )

    /** A race only repeats a warning. */
    private val hasBeenBlank = BooleanArray(types.size)

    val keys: List<Key<*>> = List(types.size) {
        parameters.keyAt(it)
            ?: throw Access.get().wiringException("$title is refused. ${parameters.adviceOnQualifiers(it)}")
    }

    fun isOptional(position: Int) = parameters.run {
        hasDefault(position) || isNullable(position) || isVararg(position)
    }

    suspend fun call(plain: Invoker, suspends: Boolean, resolver: SuspendingResolver): Any? {
        val arguments = arrayOfNulls<Any>(keys.size + if (suspends) 1 else 0)
        for (i in keys.indices) arguments[i] = argumentAt(i, resolver)
        val invoker = if (arguments.any { it === ReflectiveCall.LeftOut }) parameters.fillingDefaults(plain) else plain
        return if (suspends) invoker.await(arguments) else invoker.instanceOf(invoker(arguments))
    }

    private suspend fun argumentAt(position: Int, resolver: SuspendingResolver): Any? {
        val key = keys[position]
        val isBound = Predicate<Key<*>> { Access.get().isBound(resolver.blocking, it) }
        val mayLack = !Interop.provides(resolver.blocking, key) || Access.get().mayBeAbsent(resolver.blocking, key)
        val found = if (mayLack && isOptional(position)) resolver.getOrNull(key) else resolver.get(key)
        val lacks = found == null || (found is Optional<*> && found.isEmpty && key.isDerivedOptional(isBound))
        if (lacks && parameters.hasDefault(position)) return ReflectiveCall.LeftOut
        if (found == null && !hasBeenBlank[position]) {
            hasBeenBlank[position] = true
            parameters.warnOfBlank(position, key, title, isBound)
        }
        return found ?: parameters.blankAt(position)
    }

    companion object {
        private val latest = object : ClassValue<AtomicReference<CalledFunction?>>() {
            override fun computeValue(type: Class<*>) = AtomicReference<CalledFunction?>()
        }

        fun of(reference: Function<*>, token: Class<*>, nullable: Int): CalledFunction {
            val cell = latest.get(reference.javaClass)
            return cell.get()?.takeIf { it.token == token && it.nullable == nullable }
                ?: CalledFunction(reference, token, nullable).also(cell::set)
        }
    }
}

/**
 * The key of each parameter of a call, and whether it is optional. `cistern-check` calls this by its name, with the class
 * of a reference. That class is the compiler's, so making one runs no code of the user's.
 */
@Suppress("SpreadOperator")
internal fun requestsOfCall(type: Class<*>, token: Class<*>, nullable: Int): List<Map.Entry<Key<*>, Boolean>> {
    require(CallableReference::class.java.isAssignableFrom(type) && type.canonicalName == null)
    val constructor = type.declaredConstructors.single().apply { trySetAccessible() }
    val reference = constructor.newInstance(*Array(constructor.parameterCount) {
        zeroOf(constructor.parameterTypes[it])
    })
    val called = CalledFunction.of(reference as Function<*>, token, nullable)
    return called.keys.mapIndexed { i, key -> java.util.Map.entry(key, called.isOptional(i)) }
}
