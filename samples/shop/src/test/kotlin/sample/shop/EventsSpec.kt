package sample.shop

import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.engine.spec.tempdir
import io.kotest.engine.spec.tempfile
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import io.kotest.matchers.string.shouldNotContain
import java.net.InetAddress
import java.net.ServerSocket

private fun List<String>.shouldHoldAllReactions() {
    filter { it.startsWith("mailer") } shouldBe listOf(3, 40, 45).map { "mailer: confirmed $it of apple" }
    filter { it.startsWith("buyer") } shouldBe listOf(
        "buyer: 97 of apple left, which is enough",
        "buyer: 57 of apple left, which is enough",
        "buyer: 12 of apple left, ordering more",
    )
}

class EventsSpec : FunSpec({
    val data = tempdir()

    test("stock is reserved whole or not at all") {
        val stock = Shelves()

        stock.reserve("apple", 3) shouldBe 97
        shouldThrow<OutOfStock> { stock.reserve("apple", 98) }.message shouldBe "Cannot reserve 98 of apple: 97 left."
        shouldThrow<IllegalArgumentException> { stock.reserve("apple", -1) }
        stock.level("apple") shouldBe 97
        stock.level("anvil") shouldBe 0
    }

    test("in one process both listeners react to each reservation") {
        Started(this, data, "demo").endsWith(0).shouldHoldAllReactions()
    }

    listOf("amqp", "stomp").forEach { protocol ->
        test("over $protocol the broker keeps events until the listeners run again") {
            val broker = Started(this, tempdir(), "broker", "--port=0")
            val url = "--broker=$protocol://127.0.0.1:${broker.next().substringAfterLast(':')}"
            broker.next()

            Started(this, data, "demo", url).endsWith(0).shouldHoldAllReactions()
            Started(this, data, "demo", url, "--publish-only").endsWith(0).size shouldBe 3
            val listen = Started(this, data, "listen", url)

            List(7) { listen.next() }.shouldHoldAllReactions()
            listen.stop() shouldBe "The listeners have stopped."
            broker.stop() shouldBe "The broker has stopped."
        }

        test("a broker that does not speak $protocol is named, without the password") {
            ServerSocket(0, 1, InetAddress.getByName("127.0.0.1")).use { server ->
                val url = "$protocol://ada:s3cret@127.0.0.1:${server.localPort}"
                val listen = Started(this, data, "listen", "--broker=$url")
                server.soTimeout = 30_000
                server.accept().close()

                listen.endsWith(1).joinToString().shouldContain("Cannot connect").shouldNotContain("s3cret")
            }
        }
    }

    test("a taken port and an unusable data folder are refused") {
        ServerSocket(0, 1, InetAddress.getByName("127.0.0.1")).use {
            Started(this, data, "broker", "--port=${it.localPort}").endsWith(1).single() shouldContain "have port"
        }
        Started(this, tempfile(), "broker", "--port=0").endsWith(1).single() shouldContain "Set SHOP_DATA"
    }

    test("a bad option is explained, without the password") {
        val url = "amqp://ada:s3cret@127.0.0.1:1"
        mapOf(
            "demo --brokr=$url" to "There is no option --brokr.",
            "demo --broker $url" to "Write an option as --name=value.",
            "demo --broker=x$url" to "--broker takes a URL",
            "demo --broker=${url}x" to "--broker cannot be used.",
            "demo --broker=" to "--broker needs a value",
            "demo --publish-only" to "needs --broker",
            "--broker=$url demo" to "There is no command",
            "listen" to "listen needs a broker",
            "broker --port=65536" to "--port takes a number",
            "broker --port=0 --port=0" to "more than once",
        ).forEach { (line, reason) -> usageError(data, line).shouldContain(reason).shouldNotContain("s3cret") }
    }
})
