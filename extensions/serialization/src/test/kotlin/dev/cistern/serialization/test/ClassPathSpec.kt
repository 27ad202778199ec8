package dev.cistern.serialization.test

import dev.cistern.container.Key
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import java.io.File
import java.net.URLClassLoader
import java.util.concurrent.Callable

/** It gives what went wrong. */
class LeanUser : Callable<List<String>> {
    override fun call(): List<String> {
        val pairs = listOf(
            delivered(OWN, MIXED) to MIXED,
            delivered(OWN, PAID) to PAID,
            received(OWN, Mixed::class.java, published(OWN, MIXED).body()) to MIXED,
            cached(OWN, Key.of(Paid::class.java), PAID) to PAID,
            echoing(Mixeds { it }).localAnswer(OWN, MIXED) to MIXED,
            FirstRelease.queued(OWN, PROFILE) to PROFILE,
            FirstRelease.cached(OWN, Login("ann", SECRET)) to Login("ann"),
            // It has a class with Jackson's annotations.
            FirstRelease.queued(OWN, MIXED).toString().endsWith("jackson-module-kotlin.") to true,
            published(NO_BINDING, JavaHolder(Login("ann", SECRET))).body().text() to """{"anything":{"user":"ann"}}""",
        )
        return pairs.filter { (actual, expected) -> actual != expected }.map { it.toString() }
    }
}

class ClassPathSpec :
    FunSpec({
        test("neither Jackson's Kotlin module nor kotlin-reflect is needed") {
            val jars = System.getProperty("java.class.path").split(File.pathSeparator).map(::File)
                .filterNot { it.name.startsWith("jackson-module-kotlin") || it.name.startsWith("kotlin-reflect") }
            URLClassLoader(jars.map { it.toURI().toURL() }.toTypedArray(), ClassLoader.getPlatformClassLoader()).use {
                val user = it.loadClass(LeanUser::class.java.name).getConstructor().newInstance() as Callable<*>
                user.call() shouldBe emptyList<String>()
            }
        }
    })
