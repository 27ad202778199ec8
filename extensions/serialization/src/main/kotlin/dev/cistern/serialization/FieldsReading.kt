package dev.cistern.serialization

import com.fasterxml.jackson.databind.JavaType
import com.fasterxml.jackson.databind.ObjectMapper
import dev.cistern.json.MapperPair
import dev.cistern.json.Unfit
import kotlinx.serialization.DeserializationStrategy
import kotlinx.serialization.KSerializer
import kotlinx.serialization.descriptors.SerialDescriptor
import kotlinx.serialization.descriptors.StructureKind
import kotlinx.serialization.json.Json
import kotlinx.serialization.json.JsonElement
import kotlinx.serialization.json.JsonNull
import kotlinx.serialization.json.JsonObject
import kotlinx.serialization.json.JsonPrimitive
import kotlinx.serialization.json.jsonObject
import kotlinx.serialization.json.jsonPrimitive
import java.time.Instant
import java.util.UUID

/**
 * One attempt to read a tree by fields, and what it has shown of the tree's form.
 *
 * @property certain whether the tree is known to have that form
 */
internal class FieldsReading(
    val serializers: OwnSerializers,
    private val byFields: (JavaType) -> ObjectMapper,
    val certain: Boolean,
) {
    /** The tree has a name that no serializer would write. */
    var sawFieldName = false
        private set

    /** The tree has a name that only a serializer would write. */
    var sawSerialName = false
        private set

    /** A property is there only under its field's name, so the serializer would miss it. */
    var needsFieldName = false

    /** The serializer might make another value of the tree. */
    var mayDiffer = false

    private var failure: Throwable? = null

    fun note(found: Set<String>, fieldNames: Collection<String>, serialNames: Collection<String>) {
        if (found.any { it in fieldNames && it !in serialNames }) sawFieldName = true
        if (!certain && found.any { it in serialNames && it !in fieldNames }) sawSerialName = true
    }

    /** Kotlin's `Uuid` or `Instant`, from its two numbers. */
    fun <T> readStandard(fields: JsonObject, serializer: DeserializationStrategy<T>): T {
        sawFieldName = true
        val number = { name: String -> fields.getValue(name).jsonPrimitive.content.toLong() }
        val value = when (serializer.descriptor.serialName) {
            KOTLIN_UUID -> UUID(number("mostSignificantBits"), number("leastSignificantBits"))
            else -> Instant.ofEpochSecond(number("epochSeconds"), number("nanosecondsOfSecond"))
        }
        return Json.decodeFromJsonElement(serializer, JsonPrimitive(value.toString()))
    }

    /** The whole attempt. */
    fun read(tree: JsonElement, type: JavaType, serializer: AnySerializer, isKey: Boolean): Result<Any?> {
        val result = attempt { FieldsDecoder(tree, type, this, isKey).decodeSerializableValue(serializer) }
        return failure?.let { Result.failure(it) } ?: result
    }

    /** For a value whose serializer is a custom one, and so says nothing of how the fields were written. */
    fun readCustom(tree: JsonElement, type: JavaType, serializer: DeserializationStrategy<*>, isKey: Boolean): Any? =
        attempt { readWithJackson(tree, type, serializer.descriptor, isKey) }.getOrElse {
            if (certain) throw it
            // The attempt has failed. It goes on with a stand-in, since the rest of the tree may yet show an old name.
            failure = failure ?: it
            serializers.decode(serializer as KSerializer<*>, tree)
        }

    private fun readWithJackson(tree: JsonElement, type: JavaType, descriptor: SerialDescriptor, isKey: Boolean): Any? {
        mayDiffer = true
        val isBean = !type.isContainerType && tree is JsonObject
        if (!certain && type.isAbstract && type.rawClass.classLoader != null) sawSerialName = true
        if (isBean && descriptor.kind == StructureKind.CLASS) {
            noteAllFields(tree.jsonObject.keys, type, descriptor)
        }
        require(!sawSerialName)
        if (tree == JsonNull && descriptor.isNullable) return null
        val mapper = mapperFor(type)
        val value = if (isKey) readKey(tree, type, mapper) else readValue(tree, type, mapper)
        if (isBean && descriptor.kind == StructureKind.CLASS) {
            // Jackson's own annotations may have named the properties.
            if (tree.jsonObject.keys.any { it !in serializers.namesIn(descriptor) }) sawFieldName = true
        }
        return requireNotNull(value)
    }

    private fun noteAllFields(keys: Set<String>, type: JavaType, descriptor: SerialDescriptor) {
        val fields = Layout.of(type.rawClass).names
        if (keys == fields && !serializers.namesIn(descriptor).containsAll(fields)) sawFieldName = true
    }

    private fun readValue(tree: JsonElement, declared: JavaType, mapper: ObjectMapper): Any? {
        val type = MapperPair.remade(mapper, declared)
        val value = mapper.readerFor(type).fromTree(tree)
        // Jackson reads more than it writes, such as a number as a time.
        require(certain || tree.includes(mapper.writerFor(type).toTree(value)))
        return value
    }

    private fun readKey(tree: JsonElement, type: JavaType, mapper: ObjectMapper): Any? {
        val map = mapper.typeFactory.constructMapType(Map::class.java, type, mapper.constructType(String::class.java))
        val entry = JsonObject(mapOf(tree.jsonPrimitive.content to JsonNull))
        return (readValue(entry, map, mapper) as Map<*, *>).keys.single()
    }

    private fun mapperFor(type: JavaType) = try {
        byFields(type)
    } catch (_: LinkageError) {
        throw Unfit(
            "${type.rawClass.simpleName} was written by its fields. To read that, add " +
                "com.fasterxml.jackson.module:jackson-module-kotlin.",
        )
    }

    companion object {
        private const val KOTLIN_UUID = "kotlin.uuid.Uuid"
        val STANDARD = setOf(KOTLIN_UUID, "kotlin.time.Instant")
    }
}
