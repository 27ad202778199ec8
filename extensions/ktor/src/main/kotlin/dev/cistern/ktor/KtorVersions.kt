package dev.cistern.ktor

import io.ktor.events.EventDefinition
import io.ktor.server.application.Application
import io.ktor.server.application.ApplicationModulesLoaded
import io.ktor.util.AttributeKey
import io.ktor.util.reflect.TypeInfo

// This module is compiled against the newest Ktor and runs on 3.1 too. So it must not call Ktor's reified functions,
// whose inlined bodies use constructors that older versions lack, or use constants that have become fields, as those
// of HttpMethod have.

internal fun <T : Any> attributeKey(name: String): AttributeKey<T> = AttributeKey(name, TypeInfo(Any::class, null))

/** Null on Ktor 3.1. */
@Suppress("SwallowedException")
internal val ModulesLoaded: EventDefinition<Application>? = try {
    ApplicationModulesLoaded
} catch (absent: NoSuchMethodError) {
    null
}

/** By a member, since a fat jar has no manifest of Ktor's to ask. */
internal val IsKtor36OrLater = TypeInfo::class.java.methods.any { it.name == "isNullable" }
