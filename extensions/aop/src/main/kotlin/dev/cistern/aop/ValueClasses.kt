package dev.cistern.aop

import java.lang.reflect.Method

/*
 * A function may return a value class unboxed if it does not suspend, but always resumes with it boxed. Advice can turn
 * the one case into the other, so it is shown the box, and the caller is always resumed.
 */
private val boxers = object : ClassValue<List<Method>>() {
    override fun computeValue(type: Class<*>) =
        type.declaredMethods.filter { it.name == "box-impl" }.onEach { it.trySetAccessible() }
}

@JvmSynthetic
internal fun Operation.boxer() = boxers.get(resultClass()).firstOrNull()

/** Boxes what a function has returned without suspending. */
@JvmSynthetic
internal fun Operation.boxed(result: Any?): Any? {
    val boxer = boxer()
    if (boxer == null || resultClass().isInstance(result)) return result
    return if (result == null) boxedNulls.get(resultClass()).firstOrNull() else boxer.invoke(null, result)
}

/**
 * Whether this is the box of a null that the function returned. Only its caller knows whether that meant a
 * `Result<T?>` holding null or no `Result<T>?` at all, so it is best handed back as it came.
 */
@JvmSynthetic
internal fun Operation.isBoxedNull(result: Any?) = boxedNulls.get(resultClass()).any { it === result }

/** The box of null, for a class that can hold it. Only the constructor checks that. */
private val boxedNulls = object : ClassValue<List<Any>>() {
    override fun computeValue(type: Class<*>) = boxers.get(type).mapNotNull { boxer ->
        runCatching {
            val constructor = type.getDeclaredMethod("constructor-impl", boxer.parameterTypes.single())
            constructor.apply { trySetAccessible() }.invoke(null, null)
            boxer.invoke(null, null)
        }.getOrNull()
    }
}
