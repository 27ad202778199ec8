package dev.cistern.check.test.children

import dev.cistern.check.test.Cache
import dev.cistern.check.test.Session
import dev.cistern.container.Container
import dev.cistern.dsl.awaitStart
import dev.cistern.dsl.childContainer
import dev.cistern.dsl.get
import dev.cistern.dsl.withScope

suspend fun visit(app: Container) =
    app.childContainer { scoped { Session() } }.awaitStart().withScope { get<Session>() }

class Tenant(app: Container) {
    private val child = app.childContainer { single { Cache() } }

    suspend fun cache() = child.get<Cache>()
}
