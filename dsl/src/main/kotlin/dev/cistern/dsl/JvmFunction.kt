package dev.cistern.dsl

import dev.cistern.pool.internal.support.Generics
import java.lang.invoke.MethodType
import java.lang.reflect.Constructor
import java.lang.reflect.Executable
import java.lang.reflect.Method
import java.lang.reflect.Modifier
import kotlin.jvm.internal.CallableReference
import kotlin.jvm.internal.ClassBasedDeclarationContainer

/**
 * The method or constructor behind a reference, seen as a function of [arity] parameters. Those are the last of what
 * the JVM passes, apart from a continuation or the marker that ends a constructor which takes value classes.
 *
 * @param receiver what a bound reference was taken from
 */
internal class JvmFunction private constructor(
    val executable: Executable,
    val arity: Int,
    val suspends: Boolean,
    val receiver: Any?,
) {
    /** How many of the JVM's parameters come before the continuation or marker. */
    val passed = executable.parameterCount - if (suspends || executable.endsWithMarker()) 1 else 0

    /** The same parameters with their generic types, which the constructor with a marker lacks. */
    val typed: Executable
        get() = if (!executable.endsWithMarker()) {
            executable
        } else {
            constructorWith(executable.declaringClass, types())
                ?: executable
        }

    private val annotations = executable.parameterAnnotations
    private var hasWarned = false

    /** Made on first use, which a plain reference never comes to. A race only repeats the work. */
    private var kotlinSide: KotlinSide? = null

    private fun kotlinSide() = kotlinSide ?: KotlinSide(executable, passed).also { kotlinSide = it }

    val withDefaults get() = kotlinSide().withDefaults
    val declaration get() = kotlinSide().declaration

    /** Where the JVM has the parameter at [position], or -1 if it is the `this` of an unbound reference. */
    fun indexOf(position: Int) = passed - arity + position

    fun annotationsOf(position: Int): Array<Annotation>? =
        // A local class has none for what it captures, and those parameters come first.
        (indexOf(position) - executable.parameterCount + annotations.size).let { if (it < 0) null else annotations[it] }

    /** Null for a receiver. */
    fun declaredAt(position: Int) = declaration?.parameters?.let { it.getOrNull(it.size - arity + position) }

    fun nameOf(position: Int): String? = declaredAt(position)?.name
        ?: executable.parameters.getOrNull(indexOf(position))?.takeIf { it.isNamePresent }?.name

    fun hasDefault(position: Int): Boolean {
        if (withDefaults == null || (declaration != null && declaredAt(position)?.hasDefault != true)) return false
        if (declaration != null && isCallable) return true
        if (!hasWarned) warnOfUnusedDefaults()
        return false
    }

    private fun warnOfUnusedDefaults() {
        hasWarned = true
        System.getLogger("dev.cistern.dsl").log(
            System.Logger.Level.WARNING,
            "The default values of ${executable.name} cannot be used, since it is a local function or captures " +
                "variables. Declare it outside any function, or bind it with a lambda.",
        )
    }

    /** False if the JVM passes it something that only the reference has, such as what a local class captures. */
    val isCallable get() = passed + (if (executable.hasThis()) 1 else 0) - arity <= if (receiver == null) 0 else 1

    private fun types() = executable.parameterTypes.copyOfRange(0, passed)

    companion object {
        private const val SUSPEND_FUNCTION = "kotlin.coroutines.jvm.internal.SuspendFunction"

        /** Null if it is no reference, or its function has no method of its own. */
        fun of(function: Function<*>, arity: Int, countsContinuation: Boolean = false): JvmFunction? {
            if (function !is CallableReference || (arity == 0 && !countsContinuation)) return null
            val owner = (function.owner as? ClassBasedDeclarationContainer)?.jClass
            val loader = function.javaClass.classLoader
            val executable = owner?.let { find(it, function.signature, loader) }
                // A local function is a method of a class around the reference, which names no owner for it.
                ?: generateSequence(function.javaClass.enclosingClass) { it.enclosingClass }
                    .firstNotNullOfOrNull { find(it, function.signature, loader) }
                ?: return null
            val suspends = function.javaClass.interfaces.any { it.name == SUSPEND_FUNCTION }
            val receiver = function.boundReceiver.takeIf { it !== CallableReference.NO_RECEIVER }
            return JvmFunction(executable, if (suspends && countsContinuation) arity - 1 else arity, suspends, receiver)
        }

        /** Kotlin's primary constructor, or the one public constructor of a Java class. */
        fun constructorOf(type: Class<*>): JvmFunction {
            val primary = KotlinFunction.primaryConstructorOf(type)
            val executable = if (primary == null) {
                type.constructors.singleOrNull()
                    ?: throw UnsuitableFunction("It has ${type.constructors.size} public constructors. $SAY_HOW")
            } else {
                checkNotNull(find(type, primary.signature, type.classLoader)) { "$type lacks ${primary.signature}." }
            }
            val function = JvmFunction(executable, primary?.parameters?.size ?: executable.parameterCount, false, null)
            if (!function.isCallable) throw UnsuitableFunction("It is an inner class, or captures variables. $SAY_HOW")
            return function
        }

        /** @param signature a name and a descriptor, as in `connect(Ljava/lang/String;)LDatabase;` */
        private fun find(owner: Class<*>, signature: String, loader: ClassLoader?): Executable? = try {
            // Kotlin's own lastIndexOf would load a dozen large classes.
            val start = StringBuilder(signature).lastIndexOf("(")
            val name = signature.substring(0, start)
            val types = MethodType.fromMethodDescriptorString(signature.substring(start), loader).parameterArray()
            if (name == "<init>") constructorWith(owner, types) else methodWith(owner, name, types)
        } catch (_: LinkageError) {
            // Another member of the class mentions a class that is not there.
            null
        } catch (_: TypeNotPresentException) {
            null
        }

        @Suppress("SpreadOperator")
        private fun constructorWith(owner: Class<*>, types: Array<Class<*>>): Executable? = try {
            owner.getDeclaredConstructor(*types)
        } catch (_: NoSuchMethodException) {
            null
        }

        @Suppress("SpreadOperator")
        private fun methodWith(owner: Class<*>, name: String, types: Array<Class<*>>): Executable? = try {
            owner.getDeclaredMethod(name, *types)
        } catch (_: NoSuchMethodException) {
            Generics.hierarchy(owner).firstNotNullOfOrNull { above ->
                above.declaredMethods.find { it.name == name && it.parameterTypes.contentEquals(types) }
            }
        }
    }
}

internal const val SAY_HOW = "Say how to make it, with a reference or a lambda."

internal fun Executable.hasThis() = this is Method && !Modifier.isStatic(modifiers)

internal fun Executable.endsWithMarker() = this is Constructor<*> &&
    parameterCount > 0 &&
    parameterTypes[parameterCount - 1].name == "kotlin.jvm.internal.DefaultConstructorMarker"
