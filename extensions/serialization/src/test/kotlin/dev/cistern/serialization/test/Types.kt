@file:OptIn(ExperimentalUuidApi::class, ExperimentalTime::class)

package dev.cistern.serialization.test

import com.fasterxml.jackson.annotation.JsonProperty
import kotlinx.serialization.Contextual
import kotlinx.serialization.KSerializer
import kotlinx.serialization.SerialName
import kotlinx.serialization.Serializable
import kotlinx.serialization.Transient
import kotlinx.serialization.descriptors.PrimitiveKind
import kotlinx.serialization.descriptors.PrimitiveSerialDescriptor
import kotlinx.serialization.encoding.Decoder
import kotlinx.serialization.encoding.Encoder
import kotlinx.serialization.json.Json
import kotlinx.serialization.json.JsonElement
import kotlinx.serialization.json.JsonObject
import kotlinx.serialization.modules.SerializersModule
import java.math.BigDecimal
import java.time.LocalDate
import kotlin.time.Duration
import kotlin.time.Duration.Companion.seconds
import kotlin.time.ExperimentalTime
import kotlin.time.Instant
import kotlin.uuid.ExperimentalUuidApi
import kotlin.uuid.Uuid

const val SECRET = "hunter2"

@Serializable
data class Login(val user: String, @Transient val password: String = "unset")

@Serializable
@JvmInline
value class UserId(val value: Long)

@Serializable
@JvmInline
value class Token(val text: String)

@Serializable
enum class Level {
    @SerialName("low")
    LOW,

    @SerialName("high")
    HIGH,
}

@Serializable
data class Profile(@SerialName("user_id") val userId: Int = 0, @SerialName("display_name") val name: String? = "nobody")

/** Each name is the other's, so a body does not show its form. */
@Serializable
data class Swapped(@SerialName("right") val left: Int, @SerialName("left") val right: Int)

@Serializable
data class Page<T>(@SerialName("page_items") val items: List<T> = emptyList())

@Serializable
open class Entity(@SerialName("entity_id") var id: Int = 0)

@Serializable
class Child(@SerialName("is_new") val isNew: Boolean = false) : Entity() {
    override fun equals(other: Any?) = other is Child && id == other.id && isNew == other.isNew

    override fun hashCode() = id
}

@Serializable
data class Dual(@param:JsonProperty("uid") @get:JsonProperty("uid") @SerialName("user_id") val userId: Int = 0)

@Serializable
object Marker

@Serializable
@JvmInline
value class Tags(val names: List<String>)

/** One of each kind of thing that the first release could write. */
@Serializable
data class Mixed(
    val id: UserId,
    val maybe: UserId?,
    val level: Level,
    val profiles: List<Profile>,
    val byLevel: Map<Level, Profile?>,
    val byNumber: Map<Int, Set<String>>,
    val page: Page<Profile>,
    val child: Child,
    val dual: Dual,
    val uuid: Uuid,
    val at: Instant,
    val took: Duration,
    @Serializable(InSeconds::class) val limit: Duration,
    @Contextual val day: LocalDate,
    @Contextual val amount: BigDecimal,
    val unsigned: UInt,
    val ratio: Float,
    val odd: Double,
    val letter: Char,
    val pair: Pair<String, Level>,
    val marker: Marker,
    val tags: Tags,
    val blob: Blob,
)

@Serializable
class Blob(val bytes: ByteArray) {
    override fun equals(other: Any?) = other is Blob && bytes.contentEquals(other.bytes)

    override fun hashCode() = bytes.contentHashCode()
}

val PROFILE = Profile(7, "Ann")
val UUID = Uuid.fromLongs(1, -2)
val INSTANT = Instant.fromEpochSeconds(1_700_000_000, 7)
val MIXED = Mixed(
    UserId(1), UserId(2), Level.HIGH, listOf(PROFILE, Profile(8, null)),
    mapOf(Level.LOW to PROFILE, Level.HIGH to null), mapOf(1 to setOf("a")), Page(listOf(PROFILE)),
    Child(true).apply { id = 3 }, Dual(4), UUID, INSTANT, 90.seconds, 5.seconds,
    LocalDate.of(2020, 1, 2), BigDecimal("12345678901234567890.10"), UInt.MAX_VALUE, 0.1f,
    Double.NaN, 'x', "a" to Level.LOW, Marker, Tags(listOf("t")), Blob(byteArrayOf(1, -2, 3)),
)
val OTHER_MIXED = MIXED.copy(letter = '?')

@Serializable
sealed interface Payment {
    @Serializable
    @SerialName("card")
    data class Card(val last4: String, @Transient val number: String = "") : Payment

    @Serializable
    @SerialName("cash")
    data object Cash : Payment
}

@Serializable
data class Paid(val payment: Payment, val extra: JsonObject, val any: JsonElement)

/** It has no serializer, but what it holds has. */
data class Plain(
    val id: UserId,
    val token: Token?,
    val level: Level,
    val payments: List<Payment>,
    val byId: Map<UserId, Profile>,
    val byLevel: Map<Level, Payment>,
    val page: Page<Payment>,
    val uuid: Uuid,
    val took: Duration,
    val count: UInt,
    val any: JsonElement,
)

data class Stamped(val uuid: Uuid, val at: Instant, val byUuid: Map<Uuid, Int>, val byTime: Map<Instant, Int>)

@Serializable
data class Lazily(val first: String) {
    val upper by lazy { first.uppercase() }
    val letters: List<Char> by lazy { first.toList() }

    @delegate:kotlin.jvm.Transient
    val size by lazy { first.length }
}

open class AsText<T>(name: String, private val write: (T) -> String, private val read: (String) -> T) : KSerializer<T> {
    override val descriptor = PrimitiveSerialDescriptor(name, PrimitiveKind.STRING)

    override fun serialize(encoder: Encoder, value: T) = encoder.encodeString(write(value))

    override fun deserialize(decoder: Decoder) = read(decoder.decodeString())
}

object InSeconds : AsText<Duration>("Seconds", { "${it.inWholeSeconds}" }, { it.toLong().seconds })

val JSON = Json {
    serializersModule = SerializersModule {
        contextual(LocalDate::class, AsText("Day", { "${it.toEpochDay()}" }, { LocalDate.ofEpochDay(it.toLong()) }))
        contextual(BigDecimal::class, AsText("Decimal", BigDecimal::toString, ::BigDecimal))
    }
}
