package dev.cistern.dsl

import dev.cistern.pool.internal.support.Generics
import java.lang.reflect.Constructor
import java.lang.reflect.Executable
import java.lang.reflect.Method

/**
 * What Kotlin compiles beside an [executable].
 *
 * @param passed see [JvmFunction.passed]
 */
internal class KotlinSide(private val executable: Executable, private val passed: Int) {
    /** The twin of a function with default values, which fills them in. It may be inherited. */
    val withDefaults: Executable? = findWithDefaults()

    /** Its metadata, which takes long to read, or null if it is Java's or local. */
    val declaration: KotlinFunction? by lazy {
        val owner = (withDefaults as? Method)?.takeIf { executable.hasThis() }?.parameterTypes?.get(0)
        KotlinFunction.of(executable, owner ?: executable.declaringClass)
    }

    private fun findWithDefaults(): Executable? {
        val owner = executable.declaringClass
        if (executable is Constructor<*>) {
            return owner.declaredConstructors.find {
                it.endsWithMarker() &&
                    it.continues(executable.parameterTypes.copyOfRange(0, passed), 0)
            }
        }
        val homes = if (executable.hasThis()) Generics.hierarchy(owner) else listOf(owner)
        return homes.asSequence()
            .flatMap { home -> home.declaredClasses.filter { it.simpleName == "DefaultImpls" } + home }
            .flatMap { it.declaredMethods.asSequence() }
            .find {
                it.name == executable.name + "\$default" &&
                    it.continues(executable.parameterTypes, if (executable.hasThis()) 1 else 0)
            }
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
