package dev.cistern.dsl

import dev.cistern.container.Interop
import dev.cistern.container.Key
import dev.cistern.container.Recipe
import dev.cistern.container.internal.Access
import dev.cistern.container.internal.declare.Declaration
import java.lang.reflect.Modifier
import kotlin.jvm.internal.FunctionBase

internal val Recipe<*, *>.declaration get() = Access.get().declarationOf(this) as Declaration

/** Has the registry report the [mistake], with all its other problems. */
internal fun Recipe<*, *>.refuse(mistake: String) = declaration.allowIf(false, mistake)

/** Has [code], which runs the user's [lambda] with the instances of [keys], make the instances. */
internal fun Recipe<*, *>.fromLambda(lambda: Function<*>, keys: List<Key<*>>, code: SuspendingCode) {
    Interop.from(this, keys, code)
    declaration.lambda = lambda
}

/** For a reference whose parameter types the compiler has not passed along. */
internal fun Recipe<Any, *>.fromReference(reference: Function<*>) {
    val function = JvmFunction.of(reference, (reference as? FunctionBase<*>)?.arity ?: 0, countsContinuation = true)
    if (function == null) {
        giveUp("The parameters of its function cannot be read. Bind the reference under its own type, and add bind.")
    } else {
        val call = FunctionCall(reference)
        from(function, call.takeIf { function.arity <= FunctionCall.MOST_PARAMETERS }, call.receiver)
    }
}

internal fun Recipe<Any, *>.fromPrimaryConstructor() {
    val type = declaration.key.rawType()
    if (Modifier.isAbstract(type.modifiers)) {
        val what = if (type.isInterface) "an interface" else "abstract"
        return giveUp("It is $what. Say what makes it, as in single<${type.simpleName}>(::Implementation).")
    }
    try {
        from(JvmFunction.constructorOf(type), null, null)
    } catch (unsuitable: UnsuitableFunction) {
        giveUp(unsuitable.message)
    }
}

private fun Recipe<Any, *>.from(function: JvmFunction, call: FunctionCall?, receiver: Any?) = try {
    val parameters = ParameterTypes(function, declaration.key).parameters()
    val invoker = call ?: ReflectiveCall(function, function.executable, receiver)
    declaration.signature = FunctionSignature(this, parameters, invoker, function, function.suspends)
} catch (unsuitable: UnsuitableFunction) {
    giveUp(unsuitable.message)
}

/** The recipe never runs. Without one, the container would try a constructor and report that too. */
private fun Recipe<Any, *>.giveUp(mistake: String) {
    refuse(mistake)
    fromAll({ error(mistake) }, emptyList())
}

/** Says why a class or function cannot be a binding's recipe. It ends up among the registry's problems. */
internal class UnsuitableFunction(override val message: String) : IllegalArgumentException(message)
