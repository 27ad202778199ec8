@file:OptIn(ExperimentalUuidApi::class, ExperimentalTime::class)

package dev.cistern.serialization.test

import com.fasterxml.jackson.annotation.JsonProperty
import dev.cistern.container.Key
import dev.cistern.dsl.keyOf
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import io.kotest.matchers.string.shouldNotContain
import kotlinx.serialization.SerialName
import kotlinx.serialization.Serializable
import kotlinx.serialization.Transient
import kotlinx.serialization.json.Json
import java.util.concurrent.CopyOnWriteArrayList
import java.util.logging.Handler
import java.util.logging.LogRecord
import java.util.logging.Logger
import kotlin.time.Duration.Companion.nanoseconds
import kotlin.time.ExperimentalTime
import kotlin.uuid.ExperimentalUuidApi
import kotlin.uuid.Uuid

@Serializable
open class Base {
    @Transient
    var inherited = "unset"
}

@Serializable
class Secrets(
    val kept: String,
    @Transient private val hidden: String = "unset",
    @Transient internal val shared: String = "unset",
    @Transient val token: Token = Token("unset"),
    @Transient val isAdmin: String = "unset",
    @Transient @get:JvmName("reveal") val renamed: CharSequence = "unset",
    @Transient @get:JsonProperty("shown") val explicit: String = "unset",
    @Transient val action: Runnable = Runnable {},
) : Base() {
    @Transient
    var later = "unset"

    override fun toString() =
        listOf(kept, hidden, shared, token.text, isAdmin, renamed, explicit, inherited, later).joinToString()
}

@Serializable
data class Warned(@SerialName("a") val first: Int)

fun interface Warneds : Echo<Warned>

fun interface Lazies : Echo<Lazily>

fun interface Stamps : Echo<Stamped>

@Serializable
class NoData(val id: Int)

data class Holder(val anything: Any)

/** What holds with and without the binding. */
class WithoutBindingSpec :
    FunSpec({
        for ((stage, bindings) in mapOf("without the binding" to NO_BINDING, "with it" to OWN)) {
            test("a transient property is neither sent nor stored, and comes back as its default, $stage") {
                val login = Login("ann", SECRET)
                val store = OpenStore()
                val service = echoing(Logins { Login(it.user + it.password, SECRET) })

                delivered(bindings, login) shouldBe Login("ann")
                cached(bindings, keyOf(), login, store) shouldBe Login("ann")
                service.answers(bindings, login) shouldBe List(3) { Login("annunset") }

                val written = service.bodies + store.entries.values + published(bindings, login).body()
                written.forEach { it.text() shouldNotContain SECRET }
                published(bindings, Holder(listOf(login))).body().text() shouldBe """{"anything":[{"user":"ann"}]}"""
            }

            test("every kind of property can be transient, $stage") {
                val secrets = Secrets("kept", SECRET, SECRET, Token(SECRET), SECRET, SECRET, SECRET).apply {
                    later = SECRET
                    inherited = SECRET
                }
                published(bindings, secrets).body().text() shouldBe """{"kept":"kept"}"""
                delivered(bindings, secrets).toString() shouldBe Secrets("kept").toString()
                cached(bindings, keyOf(), secrets).toString() shouldBe Secrets("kept").toString()
            }

            test("a lazy property is no part of a key, result, event or call, $stage") {
                val used = Lazily("ab").apply { listOf(upper, letters, size) }
                published(bindings, used).body().text() shouldBe """{"first":"ab"}"""
                (delivered(bindings, used) as Lazily).upper shouldBe "AB"
                cached(bindings, keyOf(), used).size shouldBe 2
                echoing(Lazies { it }).localAnswer(bindings, used).letters shouldBe listOf('a', 'b')
                entriesFor(used, Lazily("ab"), Lazily("c")) shouldBe 2
            }

            test("Uuid and Instant are values, $stage") {
                val value = Stamped(UUID, INSTANT, mapOf(UUID to 1), mapOf(INSTANT to 2))
                delivered(bindings, value) shouldBe value
                delivered(NO_BINDING, value, bindings) shouldBe value
                cached(bindings, keyOf(), value) shouldBe value
                cached(bindings, keyOf(), UUID) shouldBe UUID
                echoing(Stamps { it }).localAnswer(bindings, value) shouldBe value
            }
        }

        test("keys that differ only in a transient property have an entry each") {
            entriesFor(Login("ann", SECRET), Login("ann", "other"), Login("ann", SECRET)) shouldBe 2
        }

        test("Uuid, Instant, JsonElement and a final @Serializable class are keys") {
            entriesFor(UUID, Uuid.parse("$UUID"), Uuid.NIL, "$UUID", INSTANT, INSTANT + 1.nanoseconds) shouldBe 5
            val trees = listOf("""{"a":1,"b":[null]}""", """{"b":[null],"a":1}""", """{"a":"1","b":[null]}""")
            entriesFor(*trees.map(Json::parseToJsonElement).toTypedArray()) shouldBe 2
            entriesFor(NoData(1), NoData(1), NoData(2)) shouldBe 2
        }

        test("a class whose annotations are ignored gets one warning, and no other class gets any") {
            val warnings = CopyOnWriteArrayList<String>()
            val log = Logger.getLogger("dev.cistern.json")
            val handler = object : Handler() {
                override fun publish(record: LogRecord) {
                    warnings += record.message
                }

                override fun flush() = Unit

                override fun close() = Unit
            }
            log.addHandler(handler)
            try {
                delivered(OWN, Warned(1))
                delivered(OWN.sendingFields(), Warned(1))
                delivered(NO_BINDING, NoData(1))
                warnings shouldBe emptyList()
                cached(NO_BINDING, keyOf(), listOf(Warned(1)))
                delivered(NO_BINDING, Warned(1))
                echoing(Warneds { it }).localAnswer(NO_BINDING, Warned(1))
            } finally {
                log.removeHandler(handler)
            }
            warnings shouldBe listOf(
                "dev.cistern.serialization.test.Warned is written by its fields, and its annotations of " +
                    "kotlinx.serialization are ignored, apart from @Transient. To use its own serializer, " +
                    "include KotlinSerialization.BINDINGS, of dev.cistern:cistern-serialization.",
            )
        }

        test("the refusal of a sealed type names the binding") {
            shouldThrow<IllegalArgumentException> { published(NO_BINDING, PAID) }
                .message shouldContain "KotlinSerialization.BINDINGS"
            shouldThrow<IllegalArgumentException> { cached(NO_BINDING, Key.of(Paid::class.java), PAID) }
                .message shouldContain "KotlinSerialization.BINDINGS"
        }
    })

private fun entriesFor(vararg keys: Any): Int {
    val store = OpenStore()
    withCache(NO_BINDING, store) { cache ->
        keys.forEach { cache.memo("f", String::class.java).get<Exception>({ "" }, it) }
    }
    return store.entries.size
}
