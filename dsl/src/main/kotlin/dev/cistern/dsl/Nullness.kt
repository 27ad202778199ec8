package dev.cistern.dsl

import dev.cistern.container.internal.declare.ParameterAnnotations

internal enum class Nullness {
    NULLABLE,
    REQUIRED,

    /** Its class uses a `Nullable` that the compiler sees and reflection does not, such as JetBrains'. */
    UNSURE,
}

/** For a parameter that the compiler says may take null. A Java parameter without an annotation is required all the same. */
internal fun JvmFunction.nullnessOf(position: Int): Nullness {
    val ofClass = unannotated.get(executable.declaringClass)
    val index = indexOf(position)
    return when {
        ofClass == Nullness.NULLABLE -> ofClass
        index < 0 -> Nullness.REQUIRED
        ParameterAnnotations.isNullable(executable.parameters[index]) -> Nullness.NULLABLE
        else -> ofClass
    }
}

/** What holds in each class for such a parameter, if reflection finds no annotation on it. */
private val unannotated = object : ClassValue<Nullness>() {
    override fun computeValue(type: Class<*>): Nullness {
        // Looking through the class file is far quicker than parsing a Kotlin class's annotations for the first time.
        val text = type.getResourceAsStream("/${type.name.replace('.', '/')}.class")
            ?.use { String(it.readAllBytes(), Charsets.ISO_8859_1) }
        return when {
            text?.contains("Lkotlin/Metadata;") ?: type.isAnnotationPresent(Metadata::class.java) -> Nullness.NULLABLE
            text != null && "RuntimeInvisible" in text && "/Nullable;" in text -> Nullness.UNSURE
            else -> Nullness.REQUIRED
        }
    }
}
