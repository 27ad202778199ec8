package dev.cistern.dsl

import dev.cistern.container.Key
import dev.cistern.container.internal.Types
import dev.cistern.container.internal.declare.ParameterAnnotations
import dev.cistern.pool.internal.support.Generics
import java.lang.reflect.GenericArrayType
import java.lang.reflect.Method
import java.lang.reflect.ParameterizedType
import java.lang.reflect.Type
import java.lang.reflect.TypeVariable
import java.lang.reflect.WildcardType

/** Works out the types of a function's parameters by reflection. Its type variables follow from the [key] it makes. */
internal class ParameterTypes(private val function: JvmFunction, private val key: Key<*>) {
    private val executable = function.typed
    private val inherited = Generics(function.owner)
    private val variables = HashMap<String, Type>()

    init {
        val made = when {
            executable !is Method || "constructor-" in executable.name -> withVariables(executable.declaringClass)
            function.suspends -> Generics.argumentsOf(executable.genericParameterTypes.last()).firstOrNull()
            else -> executable.genericReturnType
        }
        made?.let(inherited::resolve)?.let {
            match(if (it is TypeVariable<*>) it else Generics(it).supertypes()[key.rawType()], key.type())
        }
    }

    fun parameters(): List<Parameter> = List(function.arity) { position ->
        val index = function.indexOf(position)
        val declared = function.declaredAt(position)
        val type = when {
            index < 0 -> filledIn(withVariables(function.owner))
            declared?.valueClass != null -> declared.javaType(::variable)
            else -> filledIn(inherited.resolve(genericTypeAt(index)))
        }
        val nullable = declared?.isNullable
            ?: (index >= 0 && ParameterAnnotations.isNullable(executable.parameters[index]))
        Parameter(Key.of(type), nullable)
    }

    /** The generic signature leaves out an outer instance, which comes first. */
    private fun genericTypeAt(index: Int): Type = executable.genericParameterTypes
        .run { getOrNull(index - executable.parameterCount + size) } ?: executable.parameterTypes[index]

    private fun withVariables(type: Class<*>) = Types.generic(type, type.typeParameters.toList())

    private fun match(written: Type?, actual: Type) {
        val pattern = written?.let(Generics::withoutWildcard)
        if (pattern is TypeVariable<*>) {
            variables.putIfAbsent(pattern.name, actual)
        } else if (pattern != null) {
            // A key is raw if all its arguments are Object.
            val arguments = Generics.argumentsOf(actual)
            Generics.argumentsOf(pattern).forEachIndexed { i, each -> match(each, arguments.getOrElse(i) { ANY }) }
        }
    }

    private fun variable(name: String): Type = variables[name] ?: throw UnsuitableFunction(
        "Its key does not say what the type parameter $name is. Bind it under its full type, and add bind.",
    )

    private fun filledIn(type: Type): Type = when (type) {
        is TypeVariable<*> -> variable(type.name)

        is WildcardType -> filledIn(Generics.withoutWildcard(type))

        is ParameterizedType -> Types.generic(Generics.erase(type), type.actualTypeArguments.map(::filledIn))

        is GenericArrayType -> filledIn(type.genericComponentType).let { element -> GenericArrayType { element } }
            .let(Types::canonical)

        else -> type
    }
}

private val ANY: Type = Any::class.java

/** Whether an instance of [actual] may be a [wanted]. Variance is not known here, so arguments need only be related. */
internal fun fits(actual: Type, wanted: Type): Boolean {
    val raw = Generics.erase(wanted)
    if (!raw.isAssignableFrom(Generics.erase(actual))) return false
    val given = Generics(actual).supertypes()[raw]?.let(Generics::argumentsOf).orEmpty()
    return given.zip(Generics.argumentsOf(wanted)).all { (one, other) -> fits(one, other) || fits(other, one) }
}
