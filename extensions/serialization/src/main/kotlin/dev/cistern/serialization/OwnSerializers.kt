@file:OptIn(ExperimentalSerializationApi::class)

package dev.cistern.serialization

import com.fasterxml.jackson.databind.JavaType
import kotlinx.serialization.ExperimentalSerializationApi
import kotlinx.serialization.KSerializer
import kotlinx.serialization.MetaSerializable
import kotlinx.serialization.PolymorphicSerializer
import kotlinx.serialization.Serializable
import kotlinx.serialization.SerializationException
import kotlinx.serialization.builtins.ListSerializer
import kotlinx.serialization.builtins.nullable
import kotlinx.serialization.descriptors.PolymorphicKind
import kotlinx.serialization.descriptors.SerialDescriptor
import kotlinx.serialization.descriptors.SerialKind
import kotlinx.serialization.descriptors.StructureKind
import kotlinx.serialization.descriptors.capturedKClass
import kotlinx.serialization.descriptors.elementDescriptors
import kotlinx.serialization.descriptors.getContextualDescriptor
import kotlinx.serialization.descriptors.getPolymorphicDescriptors
import kotlinx.serialization.json.Json
import kotlinx.serialization.json.JsonArray
import kotlinx.serialization.json.JsonElement
import kotlinx.serialization.json.JsonPrimitive
import kotlinx.serialization.json.jsonArray
import kotlinx.serialization.serializer
import kotlinx.serialization.serializerOrNull

internal typealias AnySerializer = KSerializer<Any?>

/** Finds, describes and runs the serializers that one [Json] has for Java's types. */
internal class OwnSerializers(given: Json) {
    private val json = Json(given) {
        ignoreUnknownKeys = true
        // The reader's default may be another, as with a clock or in a later version.
        encodeDefaults = true
        allowSpecialFloatingPointValues = true
    }
    val module = json.serializersModule
    private val covered = object : ClassValue<Boolean>() {
        override fun computeValue(type: Class<*>) = when {
            type.classLoader == null || type.classLoader == ClassLoader.getPlatformClassLoader() -> false
            type.isArray || type == Unit::class.java -> false
            type == Pair::class.java || type == Triple::class.java || isRegistered(type) -> true
            type.name.startsWith("kotlin.") -> !type.isEnum && !type.isInterface && hasSerializer(type)
            else -> type.annotations.any(::asksForSerializer) && hasSerializer(type)
        }
    }

    fun covers(type: Class<*>): Boolean = covered.get(type)

    private fun asksForSerializer(annotation: Annotation) = annotation is Serializable ||
        annotation.annotationClass.java.annotations.any { it is MetaSerializable }

    private fun hasSerializer(type: Class<*>) = try {
        module.serializer(type.kotlin, type.typeParameters.map { JsonPrimitive.serializer() }, false)
        true
    } catch (_: SerializationException) {
        false
    }

    private fun isRegistered(type: Class<*>) =
        module.getContextual(type.kotlin, type.typeParameters.map { JsonPrimitive.serializer() }) != null ||
            (type.isInterface && module.getPolymorphicDescriptors(PolymorphicSerializer(type.kotlin).descriptor).any())

    /** The serializer of a covered type. [other] gives one for a type argument that has none. */
    fun of(type: JavaType, other: (JavaType) -> KSerializer<*>): AnySerializer {
        val arguments = type.bindings.typeParameters.map { ofArgument(it, other) }
        val isOpen = type.isInterface && covers(type.rawClass) && !hasSerializer(type.rawClass)
        @Suppress("UNCHECKED_CAST")
        return when {
            isOpen -> PolymorphicSerializer(type.rawClass.kotlin) as AnySerializer
            else -> module.serializer(type.rawClass.kotlin, arguments, false)
        }
    }

    private fun ofArgument(type: JavaType, other: (JavaType) -> KSerializer<*>): AnySerializer {
        val raw = type.rawClass
        val found = when {
            covers(raw) || raw in COLLECTIONS -> of(type, other)
            raw.isEnum || raw == String::class.java || raw.kotlin.javaPrimitiveType != null -> module.serializer(raw)
            else -> other(type)
        }
        // Java's types do not tell whether it may be null.
        @Suppress("UNCHECKED_CAST")
        return (found as KSerializer<Any>).nullable
    }

    // In a list, since kotlinx.serialization fails on some value classes at the root of a tree.
    fun encode(serializer: AnySerializer, value: Any?): JsonElement =
        json.encodeToJsonElement(ListSerializer(serializer), listOf(value)).jsonArray.single()

    fun decode(serializer: KSerializer<*>, tree: JsonElement): Any? =
        json.decodeFromJsonElement(ListSerializer(serializer), JsonArray(listOf(tree))).single()

    /** The keys that a class's properties are written with, or an enum's constants. */
    fun namesIn(descriptor: SerialDescriptor): List<String> {
        val strategy = json.configuration.namingStrategy.takeIf { descriptor.kind == StructureKind.CLASS }
        return List(descriptor.elementsCount) { index ->
            val name = descriptor.getElementName(index)
            strategy?.serialNameForJson(descriptor, index, name) ?: name
        }
    }

    fun isObject(type: JavaType): Boolean {
        var descriptor = descriptorOf(type)
        while (descriptor.isInline) descriptor = resolved(descriptor.getElementDescriptor(0))
        return descriptor.kind in OBJECTS && type.rawClass != JsonElement::class.java
    }

    fun shapeOf(type: JavaType): String = buildString {
        val settings = json.configuration
        append(settings.classDiscriminator, ',', settings.useArrayPolymorphism, ',')
        describe(descriptorOf(type), ArrayList())
    }

    private fun descriptorOf(type: JavaType) = of(type) { JsonPrimitive.serializer() }.descriptor

    private fun StringBuilder.describe(declared: SerialDescriptor, seen: MutableList<SerialDescriptor>) {
        val descriptor = resolved(declared)
        // A generic class that holds itself with a longer argument has descriptors without end.
        if (descriptor in seen || seen.count { it.serialName == descriptor.serialName } > MOST_OF_ONE_NAME) {
            append('#').append(seen.indexOf(descriptor))
            return
        }
        if (descriptor.kind == StructureKind.CLASS || descriptor.kind is PolymorphicKind) seen += descriptor
        append(descriptor.serialName).append('{')
        val names = namesIn(descriptor)
        val parts = when {
            descriptor.kind == SerialKind.ENUM -> emptyList<SerialDescriptor>().also { append(names) }

            descriptor.kind == PolymorphicKind.OPEN ->
                module.getPolymorphicDescriptors(descriptor).sortedBy { it.serialName }

            else -> descriptor.elementDescriptors.toList().also { append(names) }
        }
        parts.forEach { describe(it, seen) }
        append('}')
    }

    private fun resolved(descriptor: SerialDescriptor): SerialDescriptor {
        val type = descriptor.capturedKClass?.java
        if (descriptor.kind != SerialKind.CONTEXTUAL || type == null || type.typeParameters.isNotEmpty()) {
            return descriptor
        }
        return requireNotNull(module.getContextualDescriptor(descriptor) ?: module.serializerOrNull(type)?.descriptor) {
            "${type.name} is @Contextual, but has no serializer. Give KotlinSerialization.of a Json that has one"
        }
    }

    private companion object {
        const val MOST_OF_ONE_NAME = 32
        val COLLECTIONS = setOf(List::class.java, Set::class.java, Map::class.java)
        val OBJECTS = setOf(
            StructureKind.CLASS, StructureKind.OBJECT, StructureKind.MAP, PolymorphicKind.SEALED, PolymorphicKind.OPEN,
        )
    }
}
