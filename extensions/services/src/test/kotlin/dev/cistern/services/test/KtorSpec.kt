package dev.cistern.services.test

import dev.cistern.dsl.container
import dev.cistern.dsl.running
import dev.cistern.ktor.Cistern
import dev.cistern.services.Channel
import dev.cistern.services.Component
import dev.cistern.services.RemoteFailureException
import dev.cistern.services.services
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import io.ktor.server.application.install
import io.ktor.server.engine.embeddedServer
import io.ktor.server.netty.Netty
import io.ktor.server.response.respondText
import io.ktor.server.routing.get
import io.ktor.server.routing.route
import io.ktor.server.routing.routing
import jakarta.ws.rs.POST
import jakarta.ws.rs.Path
import kotlinx.coroutines.CompletableDeferred
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.asCoroutineDispatcher
import kotlinx.coroutines.async
import kotlinx.coroutines.awaitAll
import kotlinx.coroutines.awaitCancellation
import kotlinx.coroutines.cancelAndJoin
import kotlinx.coroutines.launch
import kotlinx.coroutines.runInterruptible
import kotlinx.coroutines.withContext
import kotlinx.coroutines.withTimeout
import java.util.concurrent.BlockingQueue
import java.util.concurrent.CountDownLatch
import java.util.concurrent.Executors
import java.util.concurrent.LinkedBlockingQueue
import java.util.concurrent.TimeUnit
import java.util.concurrent.atomic.AtomicInteger

data class Order(val sku: String, val count: Int = 1)

interface OrderDesk {
    @POST
    @Path("orders")
    suspend fun double(order: Order): Order

    @POST
    @Path("meetings")
    suspend fun meet(callers: Int)

    @POST
    @Path("hangs")
    suspend fun hang()
}

class RealDesk : OrderDesk {
    val hanging = CompletableDeferred<Unit>()
    val cancelled = CompletableDeferred<Unit>()
    private val arrived = AtomicInteger()
    private val complete = CompletableDeferred<Unit>()

    override suspend fun double(order: Order) = order.copy(count = 2 * order.count).also {
        require(order.count > 0) { "Order something." }
    }

    override suspend fun meet(callers: Int) {
        if (arrived.incrementAndGet() == callers) complete.complete(Unit)
        complete.await()
    }

    override suspend fun hang() {
        hanging.complete(Unit)
        runCatching { awaitCancellation() }.also { cancelled.complete(Unit) }
    }
}

interface Till {
    fun count()
}

class RealTill(private val log: BlockingQueue<String>, private val gate: CountDownLatch) :
    Till,
    AutoCloseable {
    override fun count() {
        log += "began"
        gate.await()
        log += "ended"
    }

    override fun close() {
        log += "closed"
    }
}

class KtorSpec : FunSpec({
    val shop = Component.of("shop", OrderDesk::class.java)
    val desk = RealDesk()
    val tills = Component.of("tills", Till::class.java)
    val log = LinkedBlockingQueue<String>()
    val gate = CountDownLatch(1)
    val server = embeddedServer(Netty, 0, host = "127.0.0.1") {
        install(Cistern) {
            provide<OrderDesk>(desk)
            include(shop)
            scoped<Till> { RealTill(log, gate) }
            include(tills)
        }
        routing {
            route("/api") {
                services()
                get("/own") { call.respondText("own") }
            }
        }
    }
    lateinit var url: String
    beforeSpec { url = "http://127.0.0.1:${server.start().engine.resolvedConnectors().single().port}/api" }
    afterSpec { server.stop(0, 1000) }

    suspend fun calling(channel: Channel, test: suspend (OrderDesk) -> Unit) =
        container { include(shop.remote(channel).at(url)) }.running { test(get<OrderDesk>()) }

    test("suspending methods are served inside an application, beside its own routes") {
        for (channel in listOf(Channel.json(), Channel.messagePack(), Channel.rest())) {
            calling(channel) {
                it.double(Order("tea", 2)) shouldBe Order("tea", 4)
                shouldThrow<RemoteFailureException> { it.double(Order("tea", 0)) }.message shouldBe "Order something."
            }
        }
        Apps.send("$url/own", "GET", "text/plain", ByteArray(0)).body() shouldBe "own"
        Apps.send("$url/none", "GET", "text/plain", ByteArray(0)).statusCode() shouldBe 404
    }

    test("a default fills a missing field, and null for a non-null parameter is the caller's mistake") {
        fun invoke(argument: String) = """{"method":"shop:order-desk:double","args":[$argument]}"""
            .let { Apps.send("$url/invoke", "POST", "application/json", it.toByteArray()) }

        invoke("""{"sku":"tea"}""").body() shouldBe """{"result":{"sku":"tea","count":2},"exception":null}"""
        invoke("null").statusCode() shouldBe 400
        invoke("{}").body() shouldContain "does not fit Order at sku"
    }

    test("a hundred calls wait at once on one thread") {
        calling(Channel.json()) { remote ->
            Executors.newSingleThreadExecutor().asCoroutineDispatcher().use { single ->
                withContext(single) { List(100) { async { remote.meet(100) } }.awaitAll() }.size shouldBe 100
            }
        }
    }

    test("a plain method keeps its scope after its caller has gone") {
        container { include(tills.remote(Channel.json()).at(url)) }.running {
            val till = get<Till>()
            val caller = launch(Dispatchers.IO) { runCatching { runInterruptible { till.count() } } }
            withContext(Dispatchers.IO) { log.take() } shouldBe "began"
            caller.cancelAndJoin()
        }
        // The chance for the scope to close too early.
        log.poll(300, TimeUnit.MILLISECONDS) shouldBe null
        gate.countDown()
        listOf(log.take(), log.take()) shouldBe listOf("ended", "closed")
    }

    test("cancelling the caller cancels the service") {
        calling(Channel.json()) { remote ->
            val caller = launch { remote.hang() }
            desk.hanging.await()
            caller.cancelAndJoin()
            withTimeout(10_000) { desk.cancelled.await() } shouldBe Unit
        }
    }
})
