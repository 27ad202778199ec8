@file:OptIn(ExperimentalSerializationApi::class)

package dev.cistern.serialization

import com.fasterxml.jackson.databind.JavaType
import com.fasterxml.jackson.databind.type.TypeFactory
import dev.cistern.json.KotlinProperties
import kotlinx.serialization.DeserializationStrategy
import kotlinx.serialization.ExperimentalSerializationApi
import kotlinx.serialization.SerialName
import kotlinx.serialization.descriptors.PolymorphicKind
import kotlinx.serialization.descriptors.capturedKClass
import java.lang.reflect.AnnotatedElement
import java.lang.reflect.Field
import java.lang.reflect.Modifier

/** The fields of a class, and which of its serializer's elements each stands for. */
internal class Layout private constructor(type: Class<*>) {
    private val lineage = generateSequence(type) { it.superclass }.takeWhile { it.classLoader != null }.toList()

    val fields = lineage.flatMap { it.declaredFields.asList() }.filterNot { Modifier.isStatic(it.modifiers) }
    val names = fields.filterNot(KotlinProperties::isLazy).map { it.name }.toSet()

    private val bySerialName = fields.filterNot(KotlinProperties::isLeftOut).asReversed().associateBy { field ->
        KotlinProperties.annotationsOf(field).filterIsInstance<SerialName>().singleOrNull()?.value ?: field.name
    }

    private val hasJacksonAnnotations = lineage.flatMap<_, AnnotatedElement> { each ->
        val parameters = each.declaredConstructors.flatMap { it.parameters.asList() }
        parameters + each.declaredFields + each.declaredMethods + each
    }.flatMap { it.annotations.asList() }.any { it.annotationClass.java.name.startsWith("com.fasterxml.") }

    fun fieldOf(serialName: String): Field = bySerialName.getValue(serialName)

    companion object {
        private const val GENERATED = "\$\$serializer"
        private const val BUILT_IN = "kotlinx.serialization.internal."

        /** Jackson writes these as text. */
        private val TEXTS = setOf("kotlin.ByteArray", "kotlin.CharArray")
        private val factory = TypeFactory.defaultInstance()

        private val layouts = object : ClassValue<Layout>() {
            override fun computeValue(type: Class<*>) = Layout(type)
        }

        fun of(type: Class<*>): Layout = layouts.get(type)

        fun typeOf(field: Field, owner: JavaType): JavaType =
            factory.resolveMemberType(field.genericType, owner.findSuperType(field.declaringClass).bindings)

        /** Whether the serializer's descriptor and the class's fields tell how Jackson wrote the value. */
        fun isPredictable(serializer: DeserializationStrategy<*>, type: JavaType): Boolean {
            val name = serializer.javaClass.name
            return when {
                name == BUILT_IN + "NullableSerializer" -> true

                serializer.descriptor.kind is PolymorphicKind || serializer.descriptor.serialName in TEXTS -> false

                else ->
                    (name.startsWith(BUILT_IN) || name.endsWith(GENERATED)) && !of(type.rawClass).hasJacksonAnnotations
            }
        }

        /** The field's type, unless the field holds only what is inside a value class. */
        fun typeMadeBy(serializer: DeserializationStrategy<*>, declared: JavaType): JavaType {
            val made = serializer.descriptor.capturedKClass?.java
                ?: factory.constructType(serializer.javaClass)
                    .findTypeParameters(DeserializationStrategy::class.java).firstOrNull()?.rawClass
                ?: serializer.javaClass.takeIf { it.name.endsWith(GENERATED) }?.enclosingClass
            val isBoxed = made != null && made != declared.rawClass && made.isAnnotationPresent(JvmInline::class.java)
            return if (isBoxed) factory.constructType(made) else declared
        }
    }
}
