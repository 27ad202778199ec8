package dev.cistern.dsl

import dev.cistern.container.Key
import dev.cistern.container.internal.declare.ParameterAnnotations

/**
 * A parameter that the compiler says may take null. It says so also of any Java parameter without an annotation, and such a
 * one is required.
 */
internal fun nullableParameter(type: Key<*>, function: JvmFunction?, position: Int): Parameter {
    val index = function?.indexOf(position) ?: return Parameter(type, true)
    val home = function.executable.declaringClass
    val text = classFileOf(home)
    return when {
        text?.let { it.indexOf("Lkotlin/Metadata;") >= 0 } ?: home.isAnnotationPresent(Metadata::class.java) ->
            Parameter(type, true)

        index < 0 -> Parameter(type, false)

        ParameterAnnotations.isNullable(function.executable.parameters[index]) -> Parameter(type, true)

        // The compiler sees annotations that reflection does not, such as JetBrains'.
        text != null && text.indexOf("RuntimeInvisible") >= 0 && text.indexOf("/Nullable;") >= 0 -> Parameter(
            type,
            true,
            "${home.name} gets null for its $type, which nothing provides. Whether that parameter is @Nullable " +
                "cannot be seen at run time. Bind it with a lambda, which says what is meant.",
        )

        else -> Parameter(type, false)
    }
}

/** Looking through this is far quicker than parsing the annotations of a Kotlin class for the first time. */
private fun classFileOf(type: Class<*>): StringBuilder? =
    type.getResourceAsStream("/${type.name.replace('.', '/')}.class")?.use {
        StringBuilder(String(it.readAllBytes(), Charsets.ISO_8859_1))
    }
