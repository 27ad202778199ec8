package dev.cistern.config.test

import dev.cistern.config.ByteSize
import dev.cistern.config.Config
import dev.cistern.config.get
import dev.cistern.container.Registry
import dev.cistern.inject.Injection
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import jakarta.inject.Inject
import java.io.File
import java.net.URLClassLoader
import java.util.function.Function

class Banner @Inject constructor(val text: String? = "hello")

class Counter @Inject constructor(val start: Int)

/** Gives the result of one use of Cistern, or the message of its failure. */
class Use : Function<String, String?> {
    override fun apply(name: String): String? = runCatching {
        val config = Config.builder().arguments("--size=0").build()
        when (name) {
            "read" -> config.get<Banner>().text

            "inject" -> Registry.of(Injection.classes(Banner::class.java)).toString()

            else -> {
                Registry.of {
                    it.include(Injection.classes(Counter::class.java))
                    it.include(config.bind("size", Int::class.javaObjectType))
                }
                config.get<ByteSize>("size").bytes().toString()
            }
        }
    }.getOrElse { it.message }
}

private fun withoutReader(use: String): String? {
    val path = System.getProperty("java.class.path").split(File.pathSeparator)
        .filterNot { "kotlin-metadata-jvm" in it }
        .map { File(it).toURI().toURL() }
    return URLClassLoader(path.toTypedArray(), ClassLoader.getPlatformClassLoader()).use {
        @Suppress("UNCHECKED_CAST")
        (it.loadClass(Use::class.java.name).getConstructor().newInstance() as Function<String, String?>).apply(use)
    }
}

class WithoutMetadataReaderSpec : FunSpec({
    for (use in listOf("read", "inject")) {
        test("to $use a Kotlin class is refused, and the error names the library") {
            withoutReader(use).shouldContain("The Kotlin class Banner cannot be read")
                .shouldContain("Put org.jetbrains.kotlin:kotlin-metadata-jvm")
        }
    }

    test("what needs no metadata works") {
        withoutReader("neither") shouldBe "0"
    }
})
