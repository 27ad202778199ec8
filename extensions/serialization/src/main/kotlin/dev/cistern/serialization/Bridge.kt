package dev.cistern.serialization

import com.fasterxml.jackson.core.JsonGenerator
import com.fasterxml.jackson.core.JsonParser
import com.fasterxml.jackson.databind.BeanDescription
import com.fasterxml.jackson.databind.DeserializationConfig
import com.fasterxml.jackson.databind.DeserializationContext
import com.fasterxml.jackson.databind.JavaType
import com.fasterxml.jackson.databind.JsonDeserializer
import com.fasterxml.jackson.databind.JsonSerializer
import com.fasterxml.jackson.databind.KeyDeserializer
import com.fasterxml.jackson.databind.ObjectMapper
import com.fasterxml.jackson.databind.SerializationConfig
import com.fasterxml.jackson.databind.SerializerProvider
import com.fasterxml.jackson.databind.deser.Deserializers
import com.fasterxml.jackson.databind.deser.ResolvableDeserializer
import com.fasterxml.jackson.databind.jsontype.TypeDeserializer
import com.fasterxml.jackson.databind.jsontype.TypeSerializer
import com.fasterxml.jackson.databind.module.SimpleModule
import com.fasterxml.jackson.databind.ser.Serializers
import com.fasterxml.jackson.databind.type.CollectionType
import com.fasterxml.jackson.databind.type.MapType
import dev.cistern.json.Form

/**
 * Has Jackson hand each covered type to its [Codec], wherever it meets one. Jackson keeps the format and all other
 * types.
 */
internal class Bridge(private val serializers: OwnSerializers, private val byFields: (JavaType) -> ObjectMapper) :
    SimpleModule() {
    override fun setupModule(context: SetupContext) {
        val mapper = context.getOwner<ObjectMapper>()
        val codecs = { type: JavaType ->
            if (serializers.covers(type.rawClass)) Codec(type, serializers, mapper, byFields) else null
        }
        context.addSerializers(Writers { codecs(it)?.let(::Writer) })
        context.addKeySerializers(Writers { codecs(it)?.let(::KeyWriter) })
        context.addDeserializers(Readers { codecs(it)?.let(::Reader) })
        context.addKeyDeserializers { type, _, _ -> codecs(type)?.let(::KeyReader) }
    }
}

private val DeserializationContext.form get() = getAttribute(Form::class.java) as Form? ?: Form.UNKNOWN

private class Writer(private val codec: Codec) : JsonSerializer<Any>() {
    override fun serialize(value: Any, out: JsonGenerator, provider: SerializerProvider) =
        out.writeTree(codec.write(value))
}

private class KeyWriter(private val codec: Codec) : JsonSerializer<Any>() {
    override fun serialize(value: Any, out: JsonGenerator, provider: SerializerProvider) =
        out.writeFieldName(codec.writeKey(value))
}

private class Reader(private val codec: Codec) :
    JsonDeserializer<Any?>(),
    ResolvableDeserializer {
    override fun deserialize(input: JsonParser, context: DeserializationContext) =
        codec.read(input.readTree(), context.form)

    override fun getNullValue(context: DeserializationContext?) = codec.nullValue

    override fun getAbsentValue(context: DeserializationContext?) = null

    override fun isCachable() = true

    /** So that an argument which cannot be read is refused before the first value. */
    override fun resolve(context: DeserializationContext) =
        codec.type.bindings.typeParameters.forEach { context.findNonContextualValueDeserializer(it) }
}

private class KeyReader(private val codec: Codec) : KeyDeserializer() {
    init {
        require(!codec.isObject) { "${codec.type.rawClass.name} is an object, which cannot be the key of this map" }
    }

    override fun deserializeKey(key: String, context: DeserializationContext) = codec.readKey(key, context.form)
}

private class Writers(private val find: (JavaType) -> JsonSerializer<*>?) : Serializers.Base() {
    override fun findSerializer(config: SerializationConfig, type: JavaType, bean: BeanDescription?) = find(type)

    override fun findMapSerializer(
        config: SerializationConfig,
        type: MapType,
        bean: BeanDescription?,
        keys: JsonSerializer<Any>?,
        tags: TypeSerializer?,
        values: JsonSerializer<Any>?,
    ) = find(type)

    override fun findCollectionSerializer(
        config: SerializationConfig,
        type: CollectionType,
        bean: BeanDescription?,
        tags: TypeSerializer?,
        elements: JsonSerializer<Any>?,
    ) = find(type)
}

private class Readers(private val find: (JavaType) -> JsonDeserializer<*>?) : Deserializers.Base() {
    override fun findBeanDeserializer(type: JavaType, config: DeserializationConfig, bean: BeanDescription?) =
        find(type)

    override fun findEnumDeserializer(type: Class<*>, config: DeserializationConfig, bean: BeanDescription?) =
        find(config.constructType(type))

    override fun findMapDeserializer(
        type: MapType,
        config: DeserializationConfig,
        bean: BeanDescription?,
        keys: KeyDeserializer?,
        tags: TypeDeserializer?,
        values: JsonDeserializer<*>?,
    ) = find(type)

    override fun findCollectionDeserializer(
        type: CollectionType,
        config: DeserializationConfig,
        bean: BeanDescription?,
        tags: TypeDeserializer?,
        elements: JsonDeserializer<*>?,
    ) = find(type)
}
