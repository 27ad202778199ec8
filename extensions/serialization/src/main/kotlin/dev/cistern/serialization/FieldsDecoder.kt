@file:OptIn(ExperimentalSerializationApi::class)

package dev.cistern.serialization

import com.fasterxml.jackson.databind.JavaType
import com.fasterxml.jackson.databind.type.TypeFactory
import kotlinx.serialization.DeserializationStrategy
import kotlinx.serialization.ExperimentalSerializationApi
import kotlinx.serialization.descriptors.SerialDescriptor
import kotlinx.serialization.descriptors.StructureKind
import kotlinx.serialization.encoding.AbstractDecoder
import kotlinx.serialization.encoding.CompositeDecoder
import kotlinx.serialization.encoding.Decoder
import kotlinx.serialization.json.JsonElement
import kotlinx.serialization.json.JsonNull
import kotlinx.serialization.json.JsonObject
import kotlinx.serialization.json.JsonPrimitive
import kotlinx.serialization.json.jsonArray
import kotlinx.serialization.json.jsonObject
import kotlinx.serialization.json.jsonPrimitive

/**
 * Gives a generated or built-in serializer a value that Jackson wrote by its fields. So the class is made as its
 * serializer makes it, with its defaults, and Jackson's Kotlin module is not needed. It throws if the tree is not of
 * that form.
 */
internal class FieldsDecoder(
    private val tree: JsonElement,
    private var type: JavaType,
    private val reading: FieldsReading,
    private val isKey: Boolean = false,
) : AbstractDecoder() {
    private var unsigned = false
    private val text get() = tree.jsonPrimitive.content

    override val serializersModule get() = reading.serializers.module

    override fun <T> decodeSerializableValue(deserializer: DeserializationStrategy<T>): T {
        type = Layout.typeMadeBy(deserializer, type)
        @Suppress("UNCHECKED_CAST")
        return when {
            tree is JsonObject && deserializer.descriptor.serialName in FieldsReading.STANDARD ->
                reading.readStandard(tree, deserializer)

            Layout.isPredictable(deserializer, type) -> deserializer.deserialize(this)

            else -> reading.readCustom(tree, type, deserializer, isKey) as T
        }
    }

    override fun decodeInline(descriptor: SerialDescriptor): Decoder = apply {
        unsigned = descriptor.serialName.startsWith("kotlin.U")
        if (!unsigned) type = Layout.typeOf(Layout.of(type.rawClass).fields.single(), type)
    }

    override fun beginStructure(descriptor: SerialDescriptor): CompositeDecoder = Parts(
        when (descriptor.kind) {
            StructureKind.LIST -> tree.jsonArray.mapIndexed { index, element ->
                index to part(element, type.contentType)
            }

            StructureKind.MAP -> tree.jsonObject.flatMap { (key, value) ->
                listOf(part(JsonPrimitive(key), type.keyType, isKey = true), part(value, type.contentType))
            }.mapIndexed { index, part -> index to part }

            else -> propertiesOf(descriptor)
        },
        reading,
    )

    private fun propertiesOf(descriptor: SerialDescriptor): List<Pair<Int, FieldsDecoder>> {
        val members = tree.jsonObject
        val layout = Layout.of(type.rawClass)
        val serialNames = reading.serializers.namesIn(descriptor)
        reading.note(members.keys, layout.names, serialNames)
        return serialNames.mapIndexedNotNull { index, serialName ->
            val field = layout.fieldOf(descriptor.getElementName(index))
            val hasSerialName = serialName in members
            if (field.name != serialName && (field.name in members || hasSerialName)) reading.mayDiffer = true
            if (field.name in members && field.name !in serialNames && !hasSerialName) reading.needsFieldName = true
            // Once the tree has shown a serial name, it is read on only to find the old ones.
            val name = if (reading.sawSerialName && hasSerialName) serialName else field.name
            val nullIfAbsent = !descriptor.isElementOptional(index) && descriptor.getElementDescriptor(index).isNullable
            val member = members[name] ?: JsonNull.takeIf { nullIfAbsent }
            member?.let { index to part(it, Layout.typeOf(field, type)) }
        }
    }

    private fun part(tree: JsonElement, type: JavaType?, isKey: Boolean = false) =
        FieldsDecoder(tree, type ?: TypeFactory.unknownType(), reading, isKey)

    override fun decodeEnum(enumDescriptor: SerialDescriptor): Int {
        val constants = type.rawClass.enumConstants.map { (it as Enum<*>).name }
        val serialNames = reading.serializers.namesIn(enumDescriptor)
        reading.note(setOf(text), constants, serialNames)
        if (constants.indexOf(text) != serialNames.indexOf(text)) reading.mayDiffer = true
        return (if (reading.sawSerialName) serialNames else constants).indexOf(text).also { require(it >= 0) }
    }

    override fun decodeElementIndex(descriptor: SerialDescriptor) = CompositeDecoder.DECODE_DONE

    override fun decodeNotNullMark() = tree != JsonNull

    override fun decodeString() = text.also { require(tree.jsonPrimitive.isString) }

    override fun decodeChar() = decodeString().single()

    override fun decodeBoolean() = text.toBooleanStrict()

    override fun decodeByte() = if (unsigned) text.toUByte().toByte() else text.toByte()

    override fun decodeShort() = if (unsigned) text.toUShort().toShort() else text.toShort()

    override fun decodeInt() = if (unsigned) text.toUInt().toInt() else text.toInt()

    override fun decodeLong() = if (unsigned) text.toULong().toLong() else text.toLong()

    override fun decodeFloat() = text.toFloat()

    override fun decodeDouble() = text.toDouble()
}

/** The parts of one structure, each with its index. */
private class Parts(parts: List<Pair<Int, FieldsDecoder>>, private val reading: FieldsReading) : AbstractDecoder() {
    private val remaining = parts.iterator()
    private lateinit var current: FieldsDecoder

    override val serializersModule get() = reading.serializers.module

    override fun decodeElementIndex(descriptor: SerialDescriptor): Int {
        if (!remaining.hasNext()) return CompositeDecoder.DECODE_DONE
        val (index, part) = remaining.next()
        current = part
        return index
    }

    override fun <T> decodeSerializableValue(deserializer: DeserializationStrategy<T>) =
        current.decodeSerializableValue(deserializer)

    override fun decodeInline(descriptor: SerialDescriptor) = current.decodeInline(descriptor)

    override fun decodeNotNullMark() = current.decodeNotNullMark()

    override fun decodeString() = current.decodeString()

    override fun decodeChar() = current.decodeChar()

    override fun decodeBoolean() = current.decodeBoolean()

    override fun decodeByte() = current.decodeByte()

    override fun decodeShort() = current.decodeShort()

    override fun decodeInt() = current.decodeInt()

    override fun decodeLong() = current.decodeLong()

    override fun decodeFloat() = current.decodeFloat()

    override fun decodeDouble() = current.decodeDouble()
}
