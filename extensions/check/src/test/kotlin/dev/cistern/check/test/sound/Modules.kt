package dev.cistern.check.test.sound

import dev.cistern.check.test.Cache
import dev.cistern.check.test.Database
import dev.cistern.check.test.Service
import dev.cistern.container.Container
import dev.cistern.dsl.SuspendingResolver
import dev.cistern.dsl.bindings
import dev.cistern.dsl.get
import dev.cistern.dsl.taking

val modules = bindings {
    single { Cache() }
    factory { Service(argument(), get<Cache>()) }.taking<String>()
    profile("off") { single { Service(database(), withScope { get<Database>() }) } }
}

private suspend fun SuspendingResolver.argument() = get<String>()

private suspend fun SuspendingResolver.database() = get<Database>()

suspend inline fun <reified T : Any> Container.find() = get<T>()

suspend fun handle(app: Container) = app.find<Cache>()
