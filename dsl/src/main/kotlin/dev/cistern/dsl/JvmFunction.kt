package dev.cistern.dsl

import dev.cistern.container.internal.declare.ParameterAnnotations
import dev.cistern.container.internal.declare.PropertyQualifiers
import dev.cistern.pool.internal.support.Generics
import java.lang.invoke.MethodType
import java.lang.reflect.Constructor
import java.lang.reflect.Executable
import java.lang.reflect.Member
import java.lang.reflect.Method
import java.lang.reflect.Modifier
import kotlin.jvm.internal.CallableReference
import kotlin.jvm.internal.ClassBasedDeclarationContainer

/**
 * The method or constructor behind a reference, seen as a function of [arity] parameters. Those are the last of what
 * the JVM passes, apart from a continuation or the marker that ends a constructor which takes value classes.
 *
 * @param owner the class that the reference names, which may have inherited the method
 * @param isBound whether the reference was taken from an object
 */
internal class JvmFunction private constructor(
    val executable: Executable,
    val owner: Class<*>,
    val arity: Int,
    val suspends: Boolean,
    private val isBound: Boolean,
) {
    /** How many of the JVM's parameters come before the continuation or marker. */
    val passed = executable.parameterCount - if (suspends || executable.endsWithMarker()) 1 else 0

    /** The same parameters with their generic types, which the constructor with a marker lacks. */
    val typed: Executable
        get() = executable.takeIf { it.endsWithMarker() }?.let { constructorWith(it.declaringClass, types()) }
            ?: executable

    private val annotations = executable.parameterAnnotations
    private val ofProperties: Map<Member, List<Any>>? =
        if (executable is Constructor<*>) PropertyQualifiers.`in`(executable.declaringClass) else null
    private var hasWarned = false

    /** Made on first use, which a plain reference never comes to. A race only repeats the work. */
    private var kotlinSide: KotlinSide? = null

    private fun kotlinSide() = kotlinSide ?: KotlinSide(executable, owner, passed).also { kotlinSide = it }

    val withDefaults get() = kotlinSide().withDefaults
    val declaration get() = kotlinSide().declaration

    /** Where the JVM has the parameter at [position], or -1 if it is the `this` of an unbound reference. */
    fun indexOf(position: Int) = passed - arity + position

    /** What the qualifiers of a parameter name. Without any, it has those of its property or of what it overrides. */
    fun qualifiersOf(position: Int): List<Any> {
        // A local class has no annotations for what it captures, and those parameters come first.
        val index = indexOf(position) - executable.parameterCount + annotations.size
        if (index < 0) return ArrayList(0)
        val own = ParameterAnnotations.namesIn(annotations[index])
        if (own.isEmpty() && !ofProperties.isNullOrEmpty()) {
            return ofProperties.filterKeys { declaredAt(position)?.declares(it) == true }.values.flatten().distinct()
        }
        if (own.isNotEmpty() || !executable.hasThis()) return own
        return kotlinSide().overridden.firstNotNullOfOrNull {
            ParameterAnnotations.namesIn(it.parameterAnnotations[index]).ifEmpty { null }
        } ?: own
    }

    /** Null for a receiver. */
    fun declaredAt(position: Int) = declaration?.parameterAt(position - arity)

    fun nameOf(position: Int): String? = declaredAt(position)?.name
        ?: executable.parameters.getOrNull(indexOf(position))?.takeIf { it.isNamePresent }?.name

    /** The JVM marks only a vararg that comes last. */
    fun isVararg(position: Int) = declaredAt(position)?.isVararg
        ?: (executable.isVarArgs && indexOf(position) == executable.parameterCount - 1)

    /** False, after a warning, also for a default that cannot be used. */
    fun hasDefault(position: Int): Boolean {
        val twin = withDefaults ?: return false
        val declared = kotlinSide().declarationOfDefaults
        if (declared != null && declared.parameterAt(position - arity)?.hasDefault != true) return false
        val obstacle = when {
            declared == null || !isCallable -> "it is a local function or captures variables"
            declared.isReified -> "it has a reified type parameter"
            !twin.trySetAccessible() -> "its module does not open ${twin.declaringClass.packageName} to dev.cistern.dsl"
            else -> return true
        }
        if (!hasWarned) warn("The default values of ${executable.name} cannot be used, since $obstacle. $USE_A_LAMBDA")
        hasWarned = true
        return false
    }

    /** False if the JVM passes it something that only the reference has, such as what a local class captures. */
    val isCallable get() = passed + (if (executable.hasThis()) 1 else 0) - arity <= if (isBound) 1 else 0

    private fun types() = executable.parameterTypes.copyOfRange(0, passed)

    companion object {
        private const val SUSPEND_FUNCTION = "kotlin.coroutines.jvm.internal.SuspendFunction"

        /** Null if it is no reference, or its function has no method of its own. */
        fun of(function: Function<*>, arity: Int, countsContinuation: Boolean = false): JvmFunction? {
            if (function !is CallableReference || (arity == 0 && !countsContinuation)) return null
            val owner = (function.owner as? ClassBasedDeclarationContainer)?.jClass
            val loader = function.javaClass.classLoader
            val named = owner?.let { find(it, function.signature, loader) }
            val executable = named
                // A local function is a method of a class around the reference, which names no owner for it.
                ?: generateSequence(function.javaClass.enclosingClass) { it.enclosingClass }
                    .firstNotNullOfOrNull { find(it, function.signature, loader) }
                ?: return null
            val suspends = function.javaClass.interfaces.any { it.name == SUSPEND_FUNCTION }
            val home = if (named != null) owner else executable.declaringClass
            val count = if (suspends && countsContinuation) arity - 1 else arity
            return JvmFunction(executable, home, count, suspends,
                function.boundReceiver !== CallableReference.NO_RECEIVER)
        }

        /** Kotlin's primary constructor, or the one public constructor of a Java class. */
        fun constructorOf(type: Class<*>): JvmFunction {
            val primary = KotlinFunction.primaryConstructorOf(type)
            val executable = if (primary == null) {
                type.constructors.singleOrNull()
                    ?: throw UnsuitableFunction("It has ${type.constructors.size} public constructors. $SAY_HOW")
            } else {
                find(type, primary.signature, type.classLoader)
                    ?: throw UnsuitableFunction("Its constructors cannot be read. $SAY_HOW")
            }
            val count = primary?.parameters?.size ?: executable.parameterCount
            val function = JvmFunction(executable, type, count, false, false)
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
        } catch (absent: LinkageError) {
            // Reflection fails for all members of a class if one mentions a class that is not there.
            unreadable(owner, absent)
        } catch (absent: TypeNotPresentException) {
            unreadable(owner, absent)
        }

        private fun unreadable(owner: Class<*>, cause: Throwable): Executable? {
            warnOfUnreadable(owner, cause)
            return null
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

/** What a bound reference was taken from, or null. */
internal fun receiverOf(reference: Function<*>): Any? =
    (reference as? CallableReference)?.boundReceiver?.takeIf { it !== CallableReference.NO_RECEIVER }

internal const val SAY_HOW = "Say how to make it, with a reference or a lambda."

private const val USE_A_LAMBDA = "Wrap it in a lambda if it needs them."

internal fun warn(message: String) = System.getLogger("dev.cistern.dsl").log(System.Logger.Level.WARNING, message)

internal fun warnOfUnreadable(owner: Class<*>, cause: Throwable) =
    warn("The qualifiers and default values in ${owner.name} cannot be read: $cause. $USE_A_LAMBDA")

internal fun Executable.hasThis() = this is Method && !Modifier.isStatic(modifiers)

internal fun Executable.endsWithMarker() = this is Constructor<*> &&
    parameterCount > 0 &&
    parameterTypes[parameterCount - 1].name == "kotlin.jvm.internal.DefaultConstructorMarker"
