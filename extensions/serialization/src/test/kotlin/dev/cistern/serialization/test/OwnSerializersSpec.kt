@file:OptIn(ExperimentalUuidApi::class, ExperimentalTime::class, ExperimentalSerializationApi::class)

package dev.cistern.serialization.test

import dev.cistern.cache.Cache
import dev.cistern.cache.CacheStore
import dev.cistern.cache.Cached
import dev.cistern.cache.memo
import dev.cistern.container.Bindings
import dev.cistern.container.Key
import dev.cistern.dsl.keyOf
import dev.cistern.events.Envelope
import dev.cistern.serialization.KotlinSerialization
import dev.cistern.services.Component
import dev.cistern.services.ServiceServer
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.assertions.throwables.shouldThrowAny
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import io.kotest.matchers.string.shouldNotContain
import jakarta.ws.rs.GET
import jakarta.ws.rs.Path
import jakarta.ws.rs.PathParam
import jakarta.ws.rs.QueryParam
import kotlinx.serialization.ExperimentalSerializationApi
import kotlinx.serialization.SerialName
import kotlinx.serialization.Serializable
import kotlinx.serialization.json.Json
import kotlinx.serialization.json.JsonArray
import kotlinx.serialization.json.JsonElement
import kotlinx.serialization.json.JsonNamingStrategy
import kotlinx.serialization.json.JsonNull
import kotlinx.serialization.json.JsonObject
import kotlinx.serialization.json.JsonPrimitive
import kotlinx.serialization.json.JsonUnquotedLiteral
import kotlinx.serialization.json.jsonObject
import kotlinx.serialization.modules.SerializersModule
import kotlinx.serialization.modules.polymorphic
import kotlinx.serialization.modules.subclass
import org.h2.jdbcx.JdbcDataSource
import java.net.URI
import java.time.LocalDate
import java.util.Optional
import kotlin.time.Duration.Companion.seconds
import kotlin.time.ExperimentalTime
import kotlin.time.Instant
import kotlin.uuid.ExperimentalUuidApi
import kotlin.uuid.Uuid

val TREE = Json.parseToJsonElement("""{"a":[1,2.5,-9223372036854775808,"x",true,null],"b":{}}""").jsonObject
val PAID = Paid(Payment.Card("1234"), TREE, JsonNull)

data class Outside(val day: LocalDate, val profile: Profile)

data class Generic(val outside: Page<Outside>, val nested: Page<Map<String, Profile?>>, val maybe: Optional<Payment>)

@Serializable
class Node(var next: Node? = null)

interface Open

@Serializable
@SerialName("one")
data class One(val n: Int) : Open

fun interface Paids : Echo<Paid>

fun interface Plains : Echo<Plain>

fun interface Generics : Echo<Generic>

fun interface Payments : Echo<Map<String, List<Payment>>>

fun interface Trees : Echo<JsonElement>

interface Users {
    @GET
    @Path("users/{id}")
    suspend fun find(
        @PathParam("id") id: Uuid,
        @QueryParam("level") levels: List<Level>,
        @QueryParam("of") of: UserId?,
        @QueryParam("at") at: Instant,
    ): Page<String>
}

open class Shop {
    private var calls = 0

    @Cached
    open suspend fun payment(id: Uuid, at: Instant, lazily: Lazily): Payment = Payment.Card("${++calls}", SECRET)
}

private fun sqlStore() =
    CacheStore.jdbc(JdbcDataSource().apply { setURL("jdbc:h2:mem:${Uuid.random()};DB_CLOSE_DELAY=-1") })

private inline fun <reified T : Any, reified S : Echo<T>> travels(value: T, implementation: S) {
    delivered(OWN, value) shouldBe value
    received(OWN, T::class.java, published(OWN, value).body()) shouldBe value
    cached(OWN, keyOf(), value, sqlStore()) shouldBe value
    echoing<T, S>(implementation).answers(OWN, value) shouldBe List(3) { value }
}

class OwnSerializersSpec :
    FunSpec({
        test("an event's body is what its serializer writes") {
            val message = published(KotlinSerialization.BINDINGS, PAID)
            message.body().text() shouldBe Json.encodeToString(Paid.serializer(), PAID)
            message.headers() shouldBe mapOf("cistern_form" to "serializer")
            published(KotlinSerialization.BINDINGS, Profile()).body().text() shouldBe
                """{"user_id":0,"display_name":"nobody"}"""
        }

        test("the header that names the form cannot be passed on") {
            val envelope = Envelope.of(PROFILE).with("cistern_form", "serializer")
            published(NO_BINDING, envelope).headers() shouldBe emptyMap()
        }

        test("renamed properties, contextual serializers, generic and value classes travel") {
            travels(MIXED, Mixeds { it })
        }

        test("sealed types and JsonObject travel") { travels(PAID, Paids { it }) }

        test("they travel inside a plain class") {
            val value = Plain(
                UserId(1), Token("t"), Level.LOW, listOf(Payment.Cash, Payment.Card("1")), mapOf(UserId(2) to PROFILE),
                mapOf(Level.HIGH to Payment.Cash), Page(listOf(Payment.Cash)), UUID, 3.seconds, UInt.MAX_VALUE,
                JsonNull,
            )
            travels(value, Plains { it })
            delivered(OWN, value.copy(token = null)) shouldBe value.copy(token = null)
            published(OWN, value).body().text() shouldContain """"level":"low","payments":[{"type":"cash"}"""
        }

        test("a generic class may hold a plain one") {
            val outside = Page(listOf(Outside(LocalDate.EPOCH, PROFILE)))
            val value = Generic(outside, Page(listOf(mapOf("a" to PROFILE, "b" to null))), Optional.of(Payment.Cash))
            travels(value, Generics { it })
        }

        test("they travel in lists and maps") {
            val value = mapOf("a" to listOf(Payment.Cash, Payment.Card("1")))
            cached(OWN, keyOf(), value) shouldBe value
            echoing(Payments { it }).answers(OWN, value) shouldBe List(3) { value }
        }

        test("the subclasses that a Json registers are used") {
            val json =
                Json { serializersModule = SerializersModule { polymorphic(Open::class) { subclass(One::class) } } }
            cached(KotlinSerialization.of(json), keyOf<List<Open>>(), listOf(One(1))) shouldBe listOf(One(1))
        }

        test("a path or query holds a value as its serializer writes it") {
            val component = Component.of("test", Users::class.java)
            val users = object : Users {
                override suspend fun find(id: Uuid, levels: List<Level>, of: UserId?, at: Instant) =
                    Page(listOf("$id $levels $of $at"))
            }
            started(OWN, component, { it.provide(Users::class.java, users) }).use { app ->
                ServiceServer.start(app, 0).use { server ->
                    val answer = URI("${server.url}/users/$UUID?level=low&of=3&at=$INSTANT").toURL().readText()
                    answer shouldBe """{"page_items":["$UUID [LOW] UserId(value=3) $INSTANT"]}"""
                    for (channel in CHANNELS) {
                        started(OWN, component.remote(channel).at(server.url)).use {
                            it.get(Users::class.java).find(UUID, Level.entries, null, INSTANT) shouldBe
                                users.find(UUID, Level.entries, null, INSTANT)
                        }
                    }
                }
            }
        }

        test("a cache that is bound by hand uses the binding, and one with no container is given it") {
            val own = Bindings { binder ->
                binder.single(Cache::class.java).from { Cache.builder(sqlStore()).build() }
                binder.single(Shop::class.java)
            }
            started(own, Cache.ASPECT, OWN).use { app ->
                val shop = app.get(Shop::class.java)
                shop.payment(UUID, INSTANT, Lazily("a")) shouldBe Payment.Card("1", SECRET)
                shop.payment(UUID, INSTANT, Lazily("a")) shouldBe Payment.Card("1")
            }
            Cache.builder(CacheStore.memory()).serialization(OWN).build().use {
                it.memo<Paid>("f").get<Exception>({ PAID }) shouldBe PAID
            }
        }

        test("the aspect takes a cache that is provided, or that a parent container has") {
            Cache.builder(CacheStore.memory()).build().use { cache ->
                started({ it.provide(Cache::class.java, cache) }, Cache.ASPECT, OWN).use {
                    it.get(Cache::class.java).memo<Paid>("f").get<Exception>({ PAID }) shouldBe PAID
                }
            }
            val builder = Cache.builder(CacheStore.memory()).serialization(OWN)
            val cache = Bindings { it.single(Cache::class.java).from { builder.build() } }
            val shop = Bindings { it.single(Shop::class.java) }
            started(cache).use { parent ->
                parent.child { binder -> listOf(Cache.ASPECT, shop).forEach(binder::include) }.use {
                    it.get(Shop::class.java).payment(UUID, INSTANT, Lazily("a")) shouldBe Payment.Card("1", SECRET)
                }
            }
        }

        test("an entry from before a name changed is a miss") {
            val store = OpenStore().also { cached(OWN, keyOf(), Camel(1), it) }
            val snake = Json { namingStrategy = JsonNamingStrategy.SnakeCase }
            withCache(KotlinSerialization.of(snake), store) {
                it.memo<Camel>("f").get<Exception>({ Camel(2) }, 1)
            } shouldBe
                Camel(2)
        }

        test("a missing contextual serializer is refused before the first value") {
            val message = "java.time.LocalDate is @Contextual, but has no serializer"
            shouldThrow<IllegalArgumentException> {
                withCache(KotlinSerialization.BINDINGS, OpenStore()) { it.memo<Mixed>("f") }
            }
                .message shouldContain message
            shouldThrowAny { received(KotlinSerialization.BINDINGS, Mixed::class.java, ByteArray(0)) }
                .stackTraceToString() shouldContain message
        }

        test("no message quotes a value") {
            for (payment in listOf("""{"type":"$SECRET"}""", "\"$SECRET\"", """{"type":"card","$SECRET":1}""")) {
                val reason = received(OWN, Paid::class.java, """{"payment":$payment}""".toByteArray()).toString()
                reason shouldContain "does not fit Paid"
                reason shouldNotContain SECRET
            }
            shouldThrow<IllegalArgumentException> { published(OWN, PAID.copy(any = JsonUnquotedLiteral(SECRET))) }
                .stackTraceToString() shouldNotContain SECRET
        }

        test("the limits on nesting and size hold") {
            val deep =
                { depth: Int -> (1..depth).fold<_, JsonElement>(JsonNull) { inner, _ -> JsonArray(listOf(inner)) } }
            delivered(OWN, PAID.copy(any = deep(199))) shouldBe PAID.copy(any = deep(199))
            shouldThrow<IllegalArgumentException> { published(OWN, PAID.copy(any = deep(200))) }
            shouldThrow<IllegalArgumentException> { published(OWN, Node().apply { next = this }) }
                .message shouldContain "contains itself"
            shouldThrow<IllegalStateException> { cached(OWN, Key.of(Node::class.java), Node().apply { next = this }) }
            received(OWN, Node::class.java, """{"next":""".repeat(5000).toByteArray()).toString() shouldContain
                "nests deeper than 200"
            shouldThrow<IllegalArgumentException> { published(OWN, Login("x".repeat(1 shl 20))) }
                .message shouldContain "maxBodyBytes"
            val store = OpenStore()
            withCache(OWN, store) { it.memo<Login>("f").get<Exception>({ Login("x".repeat(16 shl 20)) }) }
            store.entries.size shouldBe 0
        }

        test("a number is never rounded") {
            val service = echoing(Trees { it })
            val exact = JsonUnquotedLiteral("0.12345678901234567890123")
            service.localAnswer(OWN, exact) shouldBe exact
            service.answers(OWN, JsonPrimitive(ULong.MAX_VALUE)) shouldBe List(3) { JsonPrimitive(ULong.MAX_VALUE) }
            shouldThrow<IllegalArgumentException> { service.answers(OWN, exact) }.message shouldContain "would round"
            val spelled = PAID.copy(extra = Json.parseToJsonElement("""{"a":1.50}""") as JsonObject)
            cached(OWN, keyOf(), spelled).extra.keys shouldBe setOf("a")
        }
    })
