package dev.cistern.check.test.routes

import dev.cistern.check.test.Cache
import dev.cistern.check.test.Database
import dev.cistern.check.test.Lines
import dev.cistern.check.test.Service
import dev.cistern.check.test.Session
import dev.cistern.check.test.unknown
import dev.cistern.container.Container
import dev.cistern.dsl.currentScope
import dev.cistern.dsl.get
import dev.cistern.dsl.getBlocking
import dev.cistern.dsl.running
import dev.cistern.dsl.withScope
import dev.cistern.ktor.get
import dev.cistern.ktor.getOrNull
import io.ktor.server.response.respondText
import io.ktor.server.routing.Route
import io.ktor.server.routing.get

val routeLines = Lines()

fun Route.orders(app: Container) {
    get("/orders") { call.respondText("${call.get<Service>()} ${call.getOrNull<Session>()}") }
    get("/debug") { if (unknown()) call.get<Cache>("debug") }
    get("/any") { call.get<Cache>(call.parameters["name"]) }
    get("/app") { app.get<Cache>("captured") }
}

suspend fun serve(app: Container) = app.running {
    get<Cache>("running")
    app.getBlocking<Database>()
    app.withScope { currentScope().get<Cache>("current") }
}
