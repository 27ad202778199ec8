package dev.cistern.docs.serialization

import dev.cistern.cache.Cache
import dev.cistern.cache.CacheStore
import dev.cistern.cache.await
import dev.cistern.cache.memo
import dev.cistern.check.LambdaChecks
import dev.cistern.dsl.container
import dev.cistern.dsl.running
import dev.cistern.events.Events
import dev.cistern.events.awaitPublish
import dev.cistern.events.listener
import dev.cistern.serialization.KotlinSerialization
import dev.cistern.services.Channel
import dev.cistern.services.Component
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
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
import kotlinx.serialization.modules.SerializersModule
import kotlinx.serialization.modules.contextual
import java.time.LocalDate
import java.util.concurrent.CopyOnWriteArrayList

// example: serializable
@Serializable
sealed interface Payment {
    @Serializable
    @SerialName("card")
    data class Card(val last4: String, @Transient val number: String = "") : Payment
}

@Serializable
data class OrderPaid(@SerialName("order_id") val orderId: Int, val payment: Payment)
// end

@Serializable
data class Delivery(@Contextual val day: LocalDate)

object DayAsNumber : KSerializer<LocalDate> {
    override val descriptor = PrimitiveSerialDescriptor("Day", PrimitiveKind.LONG)

    override fun serialize(encoder: Encoder, value: LocalDate) = encoder.encodeLong(value.toEpochDay())

    override fun deserialize(decoder: Decoder): LocalDate = LocalDate.ofEpochDay(decoder.decodeLong())
}

class SerializationPageSpec : FunSpec({
    test("the listener gets the sealed type without its secret") {
        val received = CopyOnWriteArrayList<OrderPaid>()
        // example: serialization-binding
        val app = container {
            include(KotlinSerialization.BINDINGS)
            listener<OrderPaid>("receipts") { event -> received += event }
        }
        app.running { get<Events>().awaitPublish(OrderPaid(7, Payment.Card("4242", number = "4242424242424242"))) }
        // end

        received shouldBe listOf(OrderPaid(7, Payment.Card("4242")))
    }

    test("the cache uses a contextual serializer") {
        // example: serialization-json
        val json = Json { serializersModule = SerializersModule { contextual(DayAsNumber) } }
        val app = container {
            include(KotlinSerialization.of(json))
            include(Cache.bindings("shop") { CacheStore.memory() })
        }
        // end

        app.running {
            val memo = get<Cache>().memo<Delivery>("delivery")
            memo.await(1) { Delivery(LocalDate.EPOCH) }
            memo.await(1) { error("It was not stored.") } shouldBe Delivery(LocalDate.EPOCH)
        }
    }

    test("the first step of an upgrade passes the checks of lambdas") {
        container {
            // example: serialization-upgrade
            include(KotlinSerialization.BINDINGS.sendingFields())
            // end
            include(LambdaChecks.BINDINGS)
            include(Events.BINDINGS)
            include(Cache.bindings("shop") { CacheStore.memory() })
            include(Component.of("shop", Runnable::class.java).remote(Channel.json()).at("http://127.0.0.1:1"))
        }.running { get<Events>().awaitPublish(Delivered(1)) }
    }
})

@Serializable
data class Delivered(@SerialName("order_id") val orderId: Int)
