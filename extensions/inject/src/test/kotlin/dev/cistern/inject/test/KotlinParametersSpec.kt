@file:JvmName("KotlinParameters")
@file:JvmMultifileClass

package dev.cistern.inject.test

import dev.cistern.container.WiringException
import dev.cistern.dsl.annotations.Named
import dev.cistern.dsl.container
import dev.cistern.dsl.get
import dev.cistern.dsl.running
import dev.cistern.inject.Injection
import dev.cistern.inject.Provides
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.StringSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import jakarta.inject.Inject

interface Unbound

typealias MaybeUnbound = Unbound?

interface Observing<T> {
    val calls: MutableList<String>

    @Inject
    fun inherited(value: T?, word: String) {
        calls += "inherited $value $word"
    }
}

class Nullables @Inject constructor(aliased: MaybeUnbound) : Observing<Unbound> {
    override val calls = mutableListOf("constructor $aliased")

    @set:Inject
    var set: Unbound? = object : Unbound {}

    @Inject
    internal fun mangled(value: Unbound?) = calls.add("mangled $value")

    @Inject
    fun String.extension(value: Unbound?) = calls.add("extension $this $value")

    @Inject
    @JvmOverloads
    fun overloaded(number: Int = 0, value: Unbound?) = calls.add("overloaded $number $value")
}

class WithCompanion {
    val name = "outer"

    companion object {
        @Inject
        var held: Unbound? = null

        @JvmStatic
        @Provides
        fun text(value: Unbound?): StringBuilder = StringBuilder("companion $value")
    }
}

@Provides
fun inMultifileClass(value: Unbound?): StringBuffer = StringBuffer("file $value")

class Hidden @Inject private constructor(val value: Unbound?)

class Replicas @Inject constructor(@Named("replica") val url: String, @Named("") val primary: String) {
    var spare = ""

    @Inject
    fun use(@Named("replica") other: String) {
        spare = other
    }
}

class NamedTwice @Inject constructor(@Named("a") @param:jakarta.inject.Named("b") val url: String)

class KotlinParametersSpec : StringSpec({
    "a nullable parameter is optional in every kind of method" {
        val made = container {
            include(Injection.classes(Nullables::class.java))
            provide("a")
            provide(7)
        }.running { get<Nullables>() }

        made.set shouldBe null
        made.calls.sorted() shouldBe listOf(
            "constructor null",
            "extension a null",
            "inherited null a",
            "mangled null",
            "overloaded 0 null",
            "overloaded 7 null",
        )
    }

    "a nullable type is optional where another class has the metadata" {
        val facade = Class.forName("dev.cistern.inject.test.KotlinParameters")
        container {
            include(Injection.statics(WithCompanion::class.java))
            include(Injection.classes(WithCompanion::class.java, facade))
        }.running { "${get<StringBuilder>()}, ${get<StringBuffer>()}" } shouldBe "companion null, file null"
    }

    "a nullable parameter of a private constructor is required" {
        shouldThrow<WiringException> { container { include(Injection.classes(Hidden::class.java)) } }
            .message shouldContain "Nothing provides Unbound."
    }

    "the DSL's Named qualifies a parameter" {
        container {
            include(Injection.classes(Replicas::class.java))
            provide("unnamed")
            provide("url", "by its own name")
            provide("replica", "second")
            provide("primary", "first")
        }.running { with(get<Replicas>()) { listOf(url, primary, spare) } } shouldBe listOf("second", "first", "second")
    }

    "the DSL's Named is refused beside another qualifier" {
        shouldThrow<WiringException> { container { include(Injection.classes(NamedTwice::class.java)) } }
            .message shouldContain "has 2 qualifiers: @Named, @Named."
    }
})
