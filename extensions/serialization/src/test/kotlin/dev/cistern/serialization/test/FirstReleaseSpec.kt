package dev.cistern.serialization.test

import dev.cistern.container.Bindings
import dev.cistern.container.Key
import dev.cistern.serialization.KotlinSerialization
import dev.cistern.services.Interceptor
import dev.cistern.services.RemoteFailureException
import dev.cistern.services.Request
import dev.cistern.services.Response
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import kotlinx.serialization.ExperimentalSerializationApi
import kotlinx.serialization.Serializable
import kotlinx.serialization.json.Json
import kotlinx.serialization.json.JsonNamingStrategy
import java.util.HexFormat
import java.util.Properties
import java.util.concurrent.CompletableFuture

val OWN = KotlinSerialization.of(JSON)

/** What [main] printed. */
object FirstRelease {
    private val recorded =
        Properties().apply { FirstRelease::class.java.getResourceAsStream("/first-release.properties").use(::load) }

    fun bytes(name: String): ByteArray = HexFormat.of().parseHex(recorded.getProperty(name))

    fun store() = OpenStore().apply {
        recorded.stringPropertyNames().filter { it.startsWith("cache.") }
            .forEach { entries[it.removePrefix("cache.")] = bytes(it) }
    }

    fun cached(bindings: Bindings, value: Any): Any = withCache(bindings, store()) {
        it.memo("f", Key.of(value.javaClass)).get<Exception>({ error("The entry was not read.") }, keyFor(value))
    }

    fun queued(bindings: Bindings, value: Any) =
        received(bindings, value.javaClass, bytes("event.${value.javaClass.simpleName}"))
}

@Serializable
data class Camel(val userId: Int = 0, val inner: Camel? = null)

@Serializable
data class Email(@Serializable(Checked::class) val address: String)

object Checked : AsText<String>("Checked", { it }, {
    require('@' in it) { "Not an address: $it" }
    it.trim()
})

@OptIn(ExperimentalSerializationApi::class)
class FirstReleaseSpec :
    FunSpec({
        val stages = mapOf("no binding" to NO_BINDING, "sendingFields" to OWN.sendingFields(), "the binding" to OWN)
        val expected = { value: Any -> if (value is Login) Login(value.user) else value }

        for ((stage, bindings) in stages) {
            test("its cache entries are found and read with $stage") {
                RECORDED.forEach { FirstRelease.cached(bindings, it) shouldBe expected(it) }
            }

            test("its events are read with $stage") {
                RECORDED.forEach { FirstRelease.queued(bindings, it) shouldBe expected(it) }
            }

            test("its calls and answers are read on every channel with $stage") {
                val service = echoing(Mixeds { it })
                service.served(bindings) { url ->
                    for (channel in CHANNELS) {
                        val remote = service.component.remote(channel).at(url)
                        val request = Interceptor { own, next ->
                            val type = mapOf("Content-Type" to own.headers().getValue("Content-Type"))
                            next.apply(requestOf(own, type, FirstRelease.bytes("request.${channel.name()}")))
                        }
                        val response = Interceptor { own, _ ->
                            val answer = Response.of(200, FirstRelease.bytes("response.${channel.name()}"))
                            CompletableFuture.completedFuture(
                                answer.with("Content-Type", own.headers().getValue("Content-Type")),
                            )
                        }
                        service.call(bindings, remote.intercept(request), OTHER_MIXED) shouldBe MIXED
                        service.call(bindings, remote.intercept(response), MIXED) shouldBe MIXED
                    }
                }
            }
        }

        test("until the new form is sent, the bytes are those that it wrote") {
            for (bindings in listOf(NO_BINDING, OWN.sendingFields())) {
                published(bindings, MIXED).body().text() shouldBe FirstRelease.bytes("event.Mixed").text()
            }
        }

        test("processes at neighbouring stages of an upgrade understand each other, even where names are swapped") {
            val value = Swapped(1, 2)
            for ((sender, receiver) in stages.values.zipWithNext().flatMap { listOf(it, it.second to it.first) }) {
                delivered(sender, value, receiver) shouldBe value
                echoing(Swaps { Swapped(it.left, 3) }).answers(sender, value, receiver) shouldBe
                    List(3) { Swapped(1, 3) }
            }
        }

        test("a call that could be of either form is refused") {
            shouldThrow<RemoteFailureException> { echoing(Swaps { it }).answers(NO_BINDING, Swapped(1, 2), OWN) }
                .message shouldContain "header Cistern-Form"
        }

        test("a process without the binding refuses the new form, and takes no default") {
            delivered(OWN, PROFILE, NO_BINDING).toString() shouldContain "include KotlinSerialization.BINDINGS"
            shouldThrow<RemoteFailureException> { echoing(Profiles { it }).answers(OWN, PROFILE, NO_BINDING) }
                .message shouldContain "include KotlinSerialization.BINDINGS"
            val store = OpenStore().also { cached(OWN, Key.of(Profile::class.java), PROFILE, it) }
            withCache(NO_BINDING, store) {
                it.memo("f", Profile::class.java).get<Exception>({ Profile(9) }, 1)
            } shouldBe
                Profile(9)
        }

        test("a sender that names no form may use the serializer's") {
            received(OWN, Mixed::class.java, published(OWN, MIXED).body()) shouldBe MIXED
            received(OWN, Profile::class.java, """{"user_id":7,"userId":8}""".toByteArray()) shouldBe Profile(7)
        }

        test("an old name among new ones is refused, and not passed over") {
            received(OWN, Profile::class.java, """{"user_id":7,"name":"x"}""".toByteArray()).toString() shouldContain
                "both forms"
            val nested = published(OWN, MIXED).body().text().replace("is_new", "isNew")
            received(OWN, Mixed::class.java, nested.toByteArray()).toString() shouldContain "both forms"
        }

        test("names from before a naming strategy are read") {
            val snake = KotlinSerialization.of(Json { namingStrategy = JsonNamingStrategy.SnakeCase })
            val value = Camel(1, Camel(2))
            published(snake, value).body().text() shouldContain "user_id"
            delivered(NO_BINDING, value, snake) shouldBe value
            received(snake, Camel::class.java, published(snake, value).body()) shouldBe value
        }

        test("the older form is no way around a serializer's checks") {
            received(OWN, Email::class.java, """{"address":" a@b "}""".toByteArray()) shouldBe Email("a@b")
            for (headers in listOf(emptyMap(), mapOf("cistern_form" to "fields"))) {
                received(OWN, Email::class.java, """{"address":"$SECRET"}""".toByteArray(), headers) shouldBe
                    "The body does not fit Email (Unfit). The serializer of Email failed with IllegalArgumentException."
            }
        }
    })

private fun requestOf(own: Request, headers: Map<String, String>, body: ByteArray) =
    headers.entries.fold(Request.of(own.verb(), own.target(), body)) { request, (name, value) ->
        request.with(name, value)
    }
