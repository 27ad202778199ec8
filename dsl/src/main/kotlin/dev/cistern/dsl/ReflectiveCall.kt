package dev.cistern.dsl

import java.lang.reflect.Constructor
import java.lang.reflect.Executable
import java.lang.reflect.InvocationTargetException
import java.lang.reflect.Method

/** Calls [function] through [target], which is its own executable or the twin that fills in default values. */
internal class ReflectiveCall(
    private val function: JvmFunction,
    private val target: Executable,
    override val receiver: Any?,
) : Invoker {
    /** The argument for a parameter that is to have its default value. */
    object LeftOut

    private val types = target.parameterTypes
    private val fillsDefaults = target !== function.executable

    /** The twin is static, and takes `this` first. */
    private val first = function.indexOf(0) + if (fillsDefaults && function.executable.hasThis()) 1 else 0
    private val masksAt = first + function.arity + if (function.suspends) 1 else 0

    /** The masks have a bit for each parameter but receivers. */
    private val firstBit = function.declaration?.run { parameters.size - function.arity } ?: 0
    private val zeros = Array<Any?>(types.size) { zeroOf(types[it]) }
    private val unboxed = Array(function.arity) { position ->
        function.declaredAt(position)?.valueClass?.takeIf { it.type != types[first + position] }
    }
    private val result = function.declaration?.resultClass

    init {
        if (!target.trySetAccessible()) {
            throw UnsuitableFunction(
                "Its module must open ${target.declaringClass.packageName} to dev.cistern.dsl. Or use a lambda.",
            )
        }
    }

    override fun invoke(a: Array<out Any?>): Any? {
        val arguments = zeros.clone()
        var self = receiver
        if (first > 0) arguments[0] = asReceiver(self)
        for (i in a.indices) {
            val value = a[i]
            when {
                first + i < 0 -> self = value
                value === LeftOut -> leaveOut(firstBit + i, arguments)
                firstBit + i < 0 -> arguments[first + i] = asReceiver(value)
                else -> arguments[first + i] = asArgument(i, value)
            }
        }
        return call(self, arguments)
    }

    private fun asArgument(position: Int, value: Any?): Any? {
        val valueClass = unboxed.getOrNull(position)
        return if (value == null || valueClass == null) value else valueClass.unbox(value)
    }

    private fun asReceiver(value: Any?) =
        if (value == null ||
            types[0].isInstance(value)) {
            value
        } else {
            ValueClass.of(value.javaClass)?.unbox(value) ?: value
        }

    private fun leaveOut(bit: Int, arguments: Array<Any?>) {
        val mask = masksAt + bit / Int.SIZE_BITS
        arguments[mask] = (arguments[mask] as Int) or (1 shl bit % Int.SIZE_BITS)
    }

    @Suppress("SpreadOperator")
    private fun call(self: Any?, arguments: Array<Any?>): Any? = try {
        if (target is Method) {
            target.invoke(self, *arguments) ?: Unit.takeIf { target.returnType == Void.TYPE }
        } else {
            (target as Constructor<*>).newInstance(*arguments)
        }
    } catch (wrapper: InvocationTargetException) {
        throw wrapper.targetException
    }

    override fun instanceOf(result: Any?): Any? {
        val boxed = this.result ?: return result
        val isAbsent = result == null && function.declaration?.resultIsNullable == true
        return if (isAbsent || boxed.type.isInstance(result)) result else boxed.box(result)
    }
}

internal fun zeroOf(type: Class<*>): Any? =
    if (type.isPrimitive) java.lang.reflect.Array.get(java.lang.reflect.Array.newInstance(type, 1), 0) else null

/** A value class. The JVM passes what it wraps, and the container keeps the box. */
internal class ValueClass private constructor(val type: Class<*>, private val unbox: Method) {
    val underlying: Class<*> = unbox.returnType
    private val box = type.getDeclaredMethod("box-impl", underlying).apply { trySetAccessible() }

    fun unbox(boxed: Any): Any? = unbox.invoke(boxed)

    fun box(value: Any?): Any = box.invoke(null, value)

    companion object {
        fun of(type: Class<*>): ValueClass? = type.takeIf { it.isAnnotationPresent(JvmInline::class.java) }
            ?.let { ValueClass(it, it.getDeclaredMethod("unbox-impl").apply { trySetAccessible() }) }
    }
}
