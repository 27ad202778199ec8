package sample.shop

import io.kotest.core.spec.style.FunSpec
import io.kotest.engine.spec.tempdir
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import io.kotest.matchers.string.shouldNotContain
import java.net.InetAddress
import java.net.ServerSocket
import java.net.URI
import java.net.http.HttpClient
import java.net.http.HttpRequest
import java.net.http.HttpResponse

private fun invoke(url: String, body: String): String {
    val request = HttpRequest.newBuilder(URI("$url/invoke"))
        .header("Content-Type", "application/json")
        .POST(HttpRequest.BodyPublishers.ofString(body))
    val client = HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build()
    return client.send(request.build(), HttpResponse.BodyHandlers.ofString()).body()
}

class ServicesSpec : FunSpec({
    val data = tempdir()

    test("orders draw on the warehouse's stock until it stops") {
        val serve = Started(this, data, "serve", "--port=0")
        val url = serve.next().substringAfterLast(' ')
        serve.next()
        fun order(count: Int) = Started(this, data, "order", "--url=$url", "apple", "$count")

        order(3).endsWith(0) shouldBe listOf("reserved 3 of apple, 97 left")
        order(98).endsWith(1) shouldBe listOf("Cannot reserve 98 of apple: 97 left.")
        serve.next() shouldBe "warehouse:stock:reserve failed. Cannot reserve 98 of apple: 97 left."
        invoke(url, """{"method":"warehouse:stock:level","args":["apple"]}""") shouldContain """"result":97"""
        Started(this, data, "order", "--url=$url/x", "apple", "1").endsWith(1).single() shouldContain "refused the call"

        serve.stop() shouldBe "The warehouse has stopped."
        order(1).endsWith(1).single().shouldContain(url).shouldContain("shop serve")
    }

    test("an order whose connection breaks may have been taken") {
        ServerSocket(0, 1, InetAddress.getByName("127.0.0.1")).use { server ->
            val order = Started(this, data, "order", "--url=http://127.0.0.1:${server.localPort}", "apple", "1")
            server.soTimeout = 30_000
            server.accept().use { it.getInputStream().read() }

            order.endsWith(1).single() shouldContain "may have been taken"
        }
    }

    test("a taken port is refused") {
        ServerSocket(0, 1, InetAddress.getByName("127.0.0.1")).use {
            Started(this, data, "serve", "--port=${it.localPort}").endsWith(1).single() shouldContain "have port"
        }
    }

    test("wrong usage is explained, without the password") {
        val url = "http://ada:s3cret@127.0.0.1:1"
        mapOf(
            "order apple 3" to "order needs a URL",
            "order --url $url apple 3" to "--url needs a value",
            "order --url=$url apple 3" to "--url cannot be used.",
            "order --url=$url apple" to "an item and a count",
            "order --url=$url 3 apple" to "whole number",
            "order --url=$url apple -1" to "whole number",
            "serve --port=http" to "--port takes a number",
        ).forEach { (line, reason) -> usageError(data, line).shouldContain(reason).shouldNotContain("s3cret") }
    }
})
