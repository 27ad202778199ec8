package dev.cistern.dsl

import dev.cistern.pool.internal.support.Generics
import java.lang.reflect.Constructor
import java.lang.reflect.Executable
import java.lang.reflect.Method

/**
 * What Kotlin compiles beside an [executable].
 *
 * @param owner see [JvmFunction.owner]
 * @param passed see [JvmFunction.passed]
 */
internal class KotlinSide(private val executable: Executable, private val owner: Class<*>, private val passed: Int) {
    /** The methods that it overrides, the nearest first. */
    val overridden: List<Method> = if (executable.hasThis()) findOverridden() else emptyList()

    /** Whichever of those, or itself, declares the default values, and the twin of that one which fills them in. */
    private val defaults by lazy {
        (listOf(executable) + overridden).firstNotNullOfOrNull { each -> twinOf(each)?.let { each to it } }
    }

    val withDefaults: Executable? get() = defaults?.second

    /** Its metadata, which takes long to read, or null if it is Java's or local. */
    val declaration: KotlinFunction? by lazy {
        (listOf(executable) + overridden).firstNotNullOfOrNull(KotlinFunction::of)
    }

    val declarationOfDefaults: KotlinFunction? by lazy { defaults?.first?.let(KotlinFunction::of) }

    private fun findOverridden(): List<Method> {
        val generics = Generics(owner)
        fun typesOf(each: Executable) = each.genericParameterTypes.map(generics::resolveClass).map(Generics::boxed)
        // Most methods have no namesake, and are spared reading their generic types.
        val own by lazy(LazyThreadSafetyMode.NONE) { typesOf(executable) }
        return Generics.hierarchy(owner).flatMap(::methodsOf).filter {
            it != executable && it.name == executable.name && it.hasThis() && !it.isBridge && typesOf(it) == own
        }
    }

    private fun twinOf(original: Executable): Executable? {
        val home = original.declaringClass
        if (original is Constructor<*>) {
            val own = original.parameterTypes.copyOfRange(0, passed)
            return home.declaredConstructors.find { it.endsWithMarker() && it.continues(own, 0) }
        }
        val helpers = if (home.isInterface) {
            home.declaredClasses.filter {
                it.simpleName == "DefaultImpls"
            }
        } else {
            emptyList()
        }
        return (helpers + home).flatMap(::methodsOf).find {
            it.name == original.name + "\$default" &&
                it.continues(original.parameterTypes, if (original.hasThis()) 1 else 0)
        }
    }

    private fun methodsOf(type: Class<*>): List<Method> = try {
        type.declaredMethods.asList()
    } catch (absent: LinkageError) {
        warnOfUnreadable(type, absent)
        emptyList()
    }

    /** Whether it takes [own] from [start] on, and then only masks and a marker. It may box a value class. */
    private fun Executable.continues(own: Array<Class<*>>, start: Int): Boolean {
        val all = parameterTypes
        val masks = all.drop(start + own.size).dropLast(1)
        return masks.isNotEmpty() &&
            masks.size <= (passed + Int.SIZE_BITS - 1) / Int.SIZE_BITS &&
            masks.all { it == Integer.TYPE } &&
            own.indices.all { all[start + it] == own[it] || ValueClass.of(all[start + it])?.underlying == own[it] }
    }
}
