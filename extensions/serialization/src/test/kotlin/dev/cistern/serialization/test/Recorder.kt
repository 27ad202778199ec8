@file:JvmName("Recorder")

package dev.cistern.serialization.test

import dev.cistern.container.Key
import java.util.HexFormat

val RECORDED = listOf(Login("ann", SECRET), PROFILE, Swapped(1, 2), MIXED)

/** Prints `first-release.properties`. Run it with the jars of commit 78e7c89 in place of today's. */
fun main() {
    val print = { name: String, bytes: ByteArray -> println("$name=${HexFormat.of().formatHex(bytes)}") }
    for (value in RECORDED) {
        val name = value.javaClass.simpleName
        print("event.$name", published(NO_BINDING, value).body())
        val store = OpenStore()
        withCache(NO_BINDING, store) { it.memo("f", Key.of(value.javaClass)).get<Exception>({ value }, keyFor(value)) }
        store.entries.forEach { (hash, entry) -> print("cache.$hash", entry) }
    }
    val service = echoing(Mixeds { it }).apply { answers(NO_BINDING, MIXED) }
    CHANNELS.forEachIndexed { index, channel ->
        print("request.${channel.name()}", service.bodies[2 * index])
        print("response.${channel.name()}", service.bodies[2 * index + 1])
    }
}

/** The value itself, where the first release took that as a key. */
fun keyFor(value: Any) = if (value is Mixed) "mixed" else value
