package dev.cistern.inject.test

import dev.cistern.container.WiringException
import dev.cistern.dsl.ContainerBuilder
import dev.cistern.dsl.container
import dev.cistern.dsl.running
import dev.cistern.inject.Injection
import dev.cistern.inject.Provides
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.StringSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import jakarta.inject.Inject
import jakarta.inject.Named
import jakarta.inject.Qualifier
import jakarta.inject.Singleton

class Volume(val name: String)

@Qualifier
annotation class Offsite

class Volumes @Inject constructor(
    @field:Named("spare") val byField: Volume,
    @get:Named("spare") val byGetter: Volume,
    @property:Offsite val byProperty: Volume,
    @param:Named("spare") @get:Offsite val own: Volume,
    val plain: Volume,
) {
    @Inject
    @get:Offsite
    lateinit var field: Volume

    @set:Inject
    @Offsite
    lateinit var setter: Volume
}

@Singleton
class Lender @Inject constructor(@get:Provides @get:Named("lent") val volume: Volume)

class Undecided @Inject constructor(@field:Named("spare") @get:Offsite val volume: Volume)

private fun ContainerBuilder.volumesAnd(type: Class<*>) {
    include(Injection.classes(type))
    provide(Volume("main"))
    provide("spare", Volume("spare"))
    provide(Offsite::class, Volume("offsite"))
}

class PropertyQualifiersSpec : StringSpec({
    "a qualifier on any part of a property counts wherever the property is injected" {
        container { volumesAnd(Volumes::class.java) }.running {
            with(get<Volumes>()) { listOf(byField, byGetter, byProperty, own, plain, field, setter) }
        }.joinToString(" ") { it.name } shouldBe "spare spare offsite spare main offsite offsite"
    }

    "the qualifier of a getter that provides names what it provides" {
        container { volumesAnd(Lender::class.java) }.running { get<Volume>("lent") }.name shouldBe "main"
    }

    "a property with two qualifiers is refused" {
        shouldThrow<WiringException> { container { volumesAnd(Undecided::class.java) } }
            .message shouldContain "has 2 qualifiers: @Named, @Offsite."
    }
})
