package sample.notes

import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.collections.shouldBeEmpty
import io.kotest.matchers.collections.shouldContainAll
import io.kotest.matchers.shouldBe
import io.ktor.server.netty.EngineMain
import io.netty.util.concurrent.FastThreadLocalThread
import kotlinx.serialization.json.Json
import java.lang.reflect.InvocationTargetException
import java.lang.reflect.Proxy
import java.net.URI
import java.net.http.HttpClient
import java.net.http.HttpRequest
import java.net.http.HttpResponse
import java.sql.Connection
import java.sql.Driver
import java.sql.DriverManager
import java.util.Properties
import java.util.concurrent.ConcurrentLinkedQueue

class NettySpec : FunSpec({
    test("on Netty, no event loop uses a connection, even when calls outnumber connections and threads") {
        val driver = WatchedH2().also(DriverManager::registerDriver)
        val server = EngineMain.createServer(arrayOf("-port=0", "-P:database.url=watched:${emptyH2()}")).start()
        try {
            val port = server.engine.resolvedConnectors().single().port
            val http = HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build()
            fun post(path: String, token: String = "", json: String = "") = http.sendAsync(
                HttpRequest.newBuilder(URI("http://127.0.0.1:$port$path"))
                    .headers("Authorization", "Bearer $token", "Content-Type", "application/json")
                    .POST(HttpRequest.BodyPublishers.ofString(json))
                    .build(),
                HttpResponse.BodyHandlers.ofString(),
            )
            val token = Json.decodeFromString<Credentials>(post("/users").get().body()).token

            val calls = List(100) { post("/notes", token, """{"title": "${it % 50}"}""") }

            calls.groupingBy { it.get().statusCode() }.eachCount() shouldBe mapOf(201 to 50, 409 to 50)
        } finally {
            server.stop(0, 1000)
            DriverManager.deregisterDriver(driver)
        }
        driver.uses.map { it.method } shouldContainAll listOf("prepareStatement", "commit", "rollback")
        driver.uses.filter { it.thread is FastThreadLocalThread }.distinct().shouldBeEmpty()
    }
})

/** H2, with a record of the thread that calls each method of a connection. */
private class WatchedH2(private val h2: Driver = DriverManager.getDriver("jdbc:h2:mem:")) : Driver by h2 {
    data class Use(val method: String, val thread: Thread)

    val uses = ConcurrentLinkedQueue<Use>()

    override fun acceptsURL(url: String) = url.startsWith("watched:")

    override fun connect(url: String, info: Properties): Connection? {
        if (!acceptsURL(url)) return null
        val connection = h2.connect(url.removePrefix("watched:"), info)
        return Proxy.newProxyInstance(javaClass.classLoader, arrayOf(Connection::class.java)) { _, method, args ->
            uses += Use(method.name, Thread.currentThread())
            try {
                method.invoke(connection, *args.orEmpty())
            } catch (e: InvocationTargetException) {
                throw e.targetException
            }
        } as Connection
    }
}
