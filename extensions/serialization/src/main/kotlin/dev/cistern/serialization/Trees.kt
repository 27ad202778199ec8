@file:OptIn(ExperimentalSerializationApi::class)

package dev.cistern.serialization

import com.fasterxml.jackson.core.JsonGenerator
import com.fasterxml.jackson.core.JsonParser
import com.fasterxml.jackson.core.JsonToken
import com.fasterxml.jackson.core.json.JsonGeneratorImpl
import com.fasterxml.jackson.databind.ObjectReader
import com.fasterxml.jackson.databind.ObjectWriter
import com.fasterxml.jackson.databind.util.TokenBuffer
import dev.cistern.json.Mappers
import dev.cistern.json.Unfit
import kotlinx.serialization.ExperimentalSerializationApi
import kotlinx.serialization.json.JsonArray
import kotlinx.serialization.json.JsonElement
import kotlinx.serialization.json.JsonNull
import kotlinx.serialization.json.JsonObject
import kotlinx.serialization.json.JsonPrimitive
import kotlinx.serialization.json.JsonUnquotedLiteral
import java.math.BigDecimal
import java.util.Base64

// Trees pass through Jackson's parsers and generators, which know each format and hold to its limits.

private val NUMBER = Regex("""-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?""")
private val NOT_FINITE = setOf("NaN", "Infinity", "-Infinity")

/** Reads the value at the current token. */
internal fun JsonParser.readTree(): JsonElement = when (currentToken()) {
    JsonToken.START_OBJECT, JsonToken.FIELD_NAME -> JsonObject(readMembers())
    JsonToken.START_ARRAY -> JsonArray(buildList { while (nextToken() != JsonToken.END_ARRAY) add(readTree()) })
    JsonToken.VALUE_STRING -> JsonPrimitive(text)
    JsonToken.VALUE_NUMBER_INT, JsonToken.VALUE_NUMBER_FLOAT -> JsonUnquotedLiteral(text)
    JsonToken.VALUE_TRUE -> JsonPrimitive(true)
    JsonToken.VALUE_FALSE -> JsonPrimitive(false)
    JsonToken.VALUE_NULL -> JsonNull
    JsonToken.VALUE_EMBEDDED_OBJECT -> JsonPrimitive(Base64.getEncoder().encodeToString(binaryValue))
    else -> throw Unfit("The body ends too early.")
}

private fun JsonParser.readMembers() = buildMap {
    if (currentToken() == JsonToken.START_OBJECT) nextToken()
    while (currentToken() == JsonToken.FIELD_NAME) {
        val name = currentName()
        nextToken()
        put(name, readTree())
        nextToken()
    }
}

internal fun JsonGenerator.writeTree(tree: JsonElement, depth: Int = 0) {
    if (tree !is JsonPrimitive && depth >= Mappers.DEEPEST) throw Unfit("It nests deeper than ${Mappers.DEEPEST}.")
    when (tree) {
        is JsonObject -> {
            writeStartObject()
            for ((name, member) in tree) {
                writeFieldName(name)
                writeTree(member, depth + 1)
            }
            writeEndObject()
        }

        is JsonArray -> {
            writeStartArray()
            tree.forEach { writeTree(it, depth + 1) }
            writeEndArray()
        }

        is JsonNull -> writeNull()

        is JsonPrimitive -> if (tree.isString) writeString(tree.content) else writeLiteral(tree.content)
    }
}

private fun JsonGenerator.writeLiteral(text: String) {
    when {
        text == "true" || text == "false" -> writeBoolean(text.toBoolean())
        text in NOT_FINITE -> writeNumber(text.toDouble())
        !NUMBER.matches(text) -> throw Unfit("It has an unquoted literal that is not JSON.")
        this is JsonGeneratorImpl -> writeNumber(text)
        else -> writeExactly(text)
    }
}

private fun JsonGenerator.writeExactly(text: String) {
    val whole = text.toBigIntegerOrNull()
    val real = text.toDouble()
    when {
        whole != null && whole.bitLength() < Long.SIZE_BITS -> writeNumber(whole.toLong())
        whole != null && (this is TokenBuffer || text.toULongOrNull() != null) -> writeNumber(whole)
        this is TokenBuffer && real.toString() != text -> writeNumber(BigDecimal(text))
        real.isFinite() && BigDecimal(text).compareTo(BigDecimal.valueOf(real)) == 0 -> writeNumber(real)
        else -> throw Unfit("It has a number that this format would round. Have its serializer write text.")
    }
}

internal fun ObjectReader.fromTree(tree: JsonElement): Any? =
    readValue(TokenBuffer(this, false).apply { writeTree(tree) }.asParser())

internal fun ObjectWriter.toTree(value: Any?): JsonElement =
    TokenBuffer(null, false).also { writeValue(it, value) }.asParserOnFirstToken().readTree()

/** Whether this tree says all that [other] says, in whatever spelling of numbers. */
internal fun JsonElement.includes(other: JsonElement): Boolean = when {
    this is JsonObject && other is JsonObject -> other.all { (name, member) -> this[name]?.includes(member) == true }
    this is JsonArray && other is JsonArray -> size == other.size && indices.all { this[it].includes(other[it]) }
    else -> this == other || asNumber()?.let { other.asNumber()?.compareTo(it) } == 0
}

private fun JsonElement.asNumber() = (this as? JsonPrimitive)?.takeUnless { it.isString }?.content?.toBigDecimalOrNull()

/** Without the members of objects that [outline] lacks. */
internal fun JsonElement.within(outline: JsonElement?): JsonElement = when {
    this is JsonObject && outline is JsonObject ->
        JsonObject(filterKeys { it in outline }.mapValues { (name, member) -> member.within(outline[name]) })

    this is JsonArray && outline is JsonArray -> JsonArray(mapIndexed { index, each ->
        each.within(outline.getOrNull(index))
    })

    else -> this
}
