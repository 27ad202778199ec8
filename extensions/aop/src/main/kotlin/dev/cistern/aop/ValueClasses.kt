package dev.cistern.aop

import java.lang.reflect.InvocationTargetException
import java.lang.reflect.Method

/*
 * A function may return a value class unboxed if it does not suspend, but always resumes with it boxed. Advice can turn
 * the one case into the other, so it is shown the box, and the caller is always resumed.
 */
private val boxers = object : ClassValue<List<Method>>() {
    override fun computeValue(type: Class<*>) = type.declaredMethods.filter { it.name == "box-impl" }
}

@JvmSynthetic
internal fun Operation.boxer() = boxers.get(resultClass()).firstOrNull()?.apply { trySetAccessible() }

@JvmSynthetic
internal fun Operation.boxed(result: Any?): Any? {
    val boxer = boxer()
    if (boxer == null || resultClass().isInstance(result)) return result
    return when {
        result != null -> boxer.invoke(null, result)
        boxer.parameterTypes.single().isPrimitive -> null
        else -> boxedNull(boxer)
    }
}

/** Null is a value of the class, as for `Result`, unless its box refuses that. */
@Suppress("SwallowedException")
private fun boxedNull(boxer: Method) = try {
    boxer.invoke(null, null)
} catch (refused: InvocationTargetException) {
    null
}
