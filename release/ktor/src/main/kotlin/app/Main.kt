package app

import dev.cistern.jdbc.PooledDataSource
import dev.cistern.jdbc.dataSource
import dev.cistern.jdbc.transaction
import dev.cistern.ktor.Cistern
import dev.cistern.ktor.get
import io.ktor.server.application.install
import io.ktor.server.engine.embeddedServer
import io.ktor.server.netty.Netty
import io.ktor.server.response.respondText
import io.ktor.server.routing.get
import io.ktor.server.routing.routing
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.async
import kotlinx.coroutines.awaitAll
import kotlinx.coroutines.runBlocking
import java.net.URI
import java.sql.DriverManager

private const val URL = "jdbc:h2:mem:tickets"
private const val CALLS = 20

class Tickets(private val database: PooledDataSource) {
    suspend fun next(): Int = database.transaction { connection ->
        connection.createStatement().execute("create sequence if not exists tickets")
        connection.createStatement().executeQuery("select next value for tickets").apply { next() }.getInt(1)
    }
}

fun main() {
    useLibraries()
    serveTickets()
    serveComponents()
}

private fun serveTickets() {
    val server = embeddedServer(Netty, port = 0, host = "127.0.0.1") {
        install(Cistern) {
            dataSource(URL) { maxSize(2) }
            scoped(::Tickets)
        }
        routing { get("/ticket") { call.respondText(call.get<Tickets>().next().toString()) } }
    }.start()
    try {
        val tickets = runBlocking(Dispatchers.IO) {
            val url = URI("http://127.0.0.1:${server.engine.resolvedConnectors().single().port}/ticket").toURL()
            listOf(url.readText()) + List(CALLS - 1) { async { url.readText() } }.awaitAll()
        }
        check(tickets.map(String::toInt).sorted() == (1..CALLS).toList()) { "Wrong tickets: $tickets" }
        println("  ok      $CALLS calls on 2 connections")
    } finally {
        server.stop()
    }
    // H2 drops a database in memory with its last connection.
    check(runCatching { DriverManager.getConnection("$URL;IFEXISTS=TRUE") }.isFailure) { "A connection is still open." }
    println("  ok      stopping closed the pool")
}
