package dev.cistern.serialization

import com.fasterxml.jackson.databind.JavaType
import com.fasterxml.jackson.databind.ObjectMapper
import dev.cistern.json.Form
import dev.cistern.json.MapperPair
import dev.cistern.json.Unfit
import kotlinx.serialization.ExperimentalSerializationApi
import kotlinx.serialization.KSerializer
import kotlinx.serialization.MissingFieldException
import kotlinx.serialization.descriptors.SerialDescriptor
import kotlinx.serialization.encoding.Decoder
import kotlinx.serialization.encoding.Encoder
import kotlinx.serialization.json.JsonDecoder
import kotlinx.serialization.json.JsonElement
import kotlinx.serialization.json.JsonEncoder
import kotlinx.serialization.json.JsonNull
import kotlinx.serialization.json.JsonPrimitive

/**
 * Writes one covered type with its own serializer, and reads it in that form or by its fields.
 *
 * Where the sender has not named the form, the tree decides. It is first read by fields, which notes the names that
 * only one form has. With no such name, it is read both ways and the results are compared. The serializer alone could
 * not be trusted with it, since that would pass over an old name and put the property's default in its place.
 */
internal class Codec(
    val type: JavaType,
    private val serializers: OwnSerializers,
    private val mapper: ObjectMapper,
    private val byFields: (JavaType) -> ObjectMapper,
) {
    private val byForm = Form.entries.associateWith { form -> serializers.of(type) { ByJackson(it, mapper, form) } }
    private val own = byForm.getValue(Form.SERIALIZER)
    private val name = type.rawClass.simpleName

    val isObject = serializers.isObject(type)
    val nullValue = JsonNull.takeIf { type.rawClass.isInstance(it) }

    init {
        // It throws if a part has no serializer.
        serializers.shapeOf(type)
    }

    fun write(value: Any): JsonElement = value as? JsonElement ?: guarded { serializers.encode(own, value) }

    fun writeKey(value: Any): String =
        (write(value) as? JsonPrimitive)?.content ?: throw Unfit("$name is not written as text, so it cannot be a key.")

    fun readKey(key: String, form: Form): Any? = read(JsonPrimitive(key), form, isKey = true)

    fun read(tree: JsonElement, form: Form, isKey: Boolean = false): Any? = guarded {
        when {
            type.rawClass.isInstance(tree) -> tree
            form == Form.SERIALIZER -> serializers.decode(own, tree)
            else -> readEither(tree, form, FieldsReading(serializers, byFields, certain = form == Form.FIELDS), isKey)
        }
    }

    private fun readEither(tree: JsonElement, form: Form, reading: FieldsReading, isKey: Boolean): Any? {
        val old = reading.read(tree, type, own, isKey)
        // A custom serializer may check or tidy its values, and the older form must not be a way around that.
        val rewritten = { value: Any? -> serializers.decode(own, serializers.encode(own, value)) }
        if (reading.certain || (reading.sawFieldName && !reading.sawSerialName)) {
            return old.getOrThrow().also { if (reading.mayDiffer) rewritten(it) }
        }
        val new = attempt { serializers.decode(byForm.getValue(form), tree) }
        return when {
            reading.sawSerialName && reading.needsFieldName -> throw unclear("has the names of both forms")
            reading.sawSerialName || old.isFailure || (new.isSuccess && !reading.mayDiffer) -> new.getOrThrow()
            new.isFailure -> old.getOrThrow().also { rewritten(it) }
            isSame(rewritten(old.getOrThrow()), new.getOrThrow(), tree) -> new.getOrThrow()
            form == Form.LIKELY_FIELDS -> old.getOrThrow()
            else -> throw unclear("has one value if its serializer wrote it, and another by its fields")
        }
    }

    private fun unclear(why: String) =
        Unfit("This $name $why. The header Cistern-Form (for an event, cistern_form) must say serializer or fields.")

    /** Only the properties that came in the tree count, so a default such as the time of day makes no difference. */
    private fun isSame(one: Any?, other: Any?, tree: JsonElement) =
        serializers.encode(own, one).within(tree) == serializers.encode(own, other).within(tree)

    /**
     * The messages of kotlinx.serialization quote the input, and those of a custom serializer may, so none is passed
     * on.
     */
    private inline fun <T> guarded(work: () -> T): T = try {
        attempt(work).getOrElse { throw it as? Unfit ?: Unfit("The serializer of $name ${explained(it)}.") }
    } catch (_: StackOverflowError) {
        throw Unfit("$name contains itself, or nests too deeply.")
    }

    @OptIn(ExperimentalSerializationApi::class)
    private fun explained(failure: Throwable) = when (failure) {
        is MissingFieldException -> "misses ${failure.missingFields.joinToString()}"
        else -> "failed with ${failure.javaClass.simpleName}"
    }
}

/** As [runCatching], but an [Error] passes. */
internal inline fun <T> attempt(work: () -> T): Result<T> = runCatching(work).onFailure { if (it is Error) throw it }

/** Stands in for the serializer of a type argument that has none, such as the record in `Page<Price>`. */
internal class ByJackson(declared: JavaType, mapper: ObjectMapper, form: Form) : KSerializer<Any?> {
    private val type = MapperPair.remade(mapper, declared)
    private val reader by lazy { mapper.readerFor(type).withAttribute(Form::class.java, form) }
    private val writer by lazy { mapper.writerFor(type) }

    override val descriptor: SerialDescriptor = JsonElement.serializer().descriptor

    override fun serialize(encoder: Encoder, value: Any?) =
        (encoder as JsonEncoder).encodeJsonElement(writer.toTree(value))

    override fun deserialize(decoder: Decoder): Any? = reader.fromTree((decoder as JsonDecoder).decodeJsonElement())
}
