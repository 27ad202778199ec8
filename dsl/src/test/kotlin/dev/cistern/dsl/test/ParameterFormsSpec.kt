package dev.cistern.dsl.test

import dev.cistern.container.Provider
import dev.cistern.container.Registry
import dev.cistern.container.WiringException
import dev.cistern.dsl.ContainerBuilder
import dev.cistern.dsl.intoList
import dev.cistern.dsl.keyOf
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.collections.shouldBeEmpty
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import jakarta.inject.Named
import jakarta.inject.Qualifier
import kotlinx.coroutines.yield
import java.util.Optional

private data class Disk(val name: String)

@Qualifier
private annotation class Cold

@Qualifier
@Target(AnnotationTarget.PROPERTY)
private annotation class OfProperties

@JvmInline
private value class Slot(val number: Int)

@Suppress("LongParameterList")
private class Mirrors(
    @field:Named("spare") private val byField: Disk,
    @get:Named("spare") @get:JvmName("renamed") val byGetter: Disk,
    @property:Cold internal val byProperty: Disk,
    @set:Cold var bySetter: Disk,
    @setparam:Cold var bySetterParameter: Disk,
    @OfProperties val byTarget: Disk,
    @field:Named val spare: Disk,
    @field:Cold @get:Cold val repeated: Disk,
    @param:Named("spare") @get:Cold val own: Disk,
    val plain: Disk,
    @get:Named("spare") val slot: Slot,
) {
    val names =
        listOf(byField, byGetter, byProperty, bySetter, bySetterParameter, byTarget, spare, repeated, own, plain)
            .joinToString(" ") { it.name } + " ${slot.number}"
}

private class Torn(@field:Named("spare") @get:Cold val disk: Disk)

private class OnField(@field:Named("spare") val disk: Disk)

private class OnProperty(@property:Cold val disk: Disk)

private class OnBoth(@param:Named("spare") @field:Named("spare") val disk: Disk, val plain: Disk)

private class Backup(
    val disk: Optional<Disk> = Optional.of(Disk("default")),
    val later: Optional<Provider<Slot>>? = null,
    val plain: Optional<Slot>,
)

private class Rack(vararg val disks: Disk)

private class Sizes(vararg val sizes: Int, val label: String = "none")

private class Tags(vararg val tags: String = arrayOf("default"))

private class Shelved(val disks: Array<Disk>)

private suspend fun slowRack(vararg disks: Disk) = "${disks.size}".also { yield() }

private fun ContainerBuilder.disks() {
    provide(Disk("main"))
    provide("spare", Disk("spare"))
    provide(Cold::class, Disk("cold"))
    provide(OfProperties::class, Disk("target"))
    provide("spare", Slot(2))
}

class ParameterFormsSpec : FunSpec({
    test("a qualifier on any part of a constructor's property is that of its parameter") {
        for (declare in listOf<ContainerBuilder.() -> Unit>({ single(::Mirrors) }, { single<Mirrors>() })) {
            made<Mirrors> {
                disks()
                declare()
            }.names shouldBe "spare spare cold cold cold target spare cold spare main 2"
        }
    }

    test("a property with two qualifiers is refused") {
        refusal {
            disks()
            single(::Torn)
        } shouldContain "Give its parameter disk: Disk one qualifier"
    }

    test("Java's binding of a Kotlin class refuses a qualifier that only a property has") {
        fun registryOf(type: Class<*>) = Registry.of { binder ->
            binder.single(Disk::class.java).from { Disk("main") }
            binder.single(keyOf<Disk>("spare")).from { Disk("spare") }
            binder.single(type)
        }
        for (type in listOf(OnField::class.java, OnProperty::class.java)) {
            shouldThrow<WiringException> { registryOf(type) }.text shouldContain
                "Its property disk has a qualifier that its constructor's parameter lacks. Write it with @param:."
        }
        registryOf(OnBoth::class.java)
    }

    test("an Optional gets the binding if there is one, else its default, else is empty") {
        for (declare in listOf<ContainerBuilder.() -> Unit>({ single(::Backup) }, { factory<Backup>() })) {
            suspend fun backupWith(more: ContainerBuilder.() -> Unit) = made<Backup> {
                more()
                declare()
            }
            backupWith { }.run { listOf(disk, later, plain) } shouldBe
                listOf(Optional.of(Disk("default")), null, Optional.empty<Slot>())
            backupWith { provide(Disk("bound")) }.disk shouldBe Optional.of(Disk("bound"))
            backupWith { single.orNull<Disk> { null } }.disk shouldBe Optional.of(Disk("default"))
            backupWith { single.orNull { Disk("there") } }.disk shouldBe Optional.of(Disk("there"))
            backupWith { provide(Optional.empty<Disk>()) }.disk shouldBe Optional.empty()
        }
    }

    test("a vararg gets the binding of its array if there is one, else its default, else nothing") {
        warningsOf {
            made<Rack> { single(::Rack) }.disks.size shouldBe 0
            made<Rack> { factory<Rack>() }.disks.size shouldBe 0
            made<Sizes> { single(::Sizes) }.run { "${sizes.size} $label" } shouldBe "0 none"
            made<Tags> { single(::Tags) }.tags.toList() shouldBe listOf("default")
            made<String> { single(::slowRack) } shouldBe "0"
            made<JavaClasses.Many> { single(JavaClasses::Many) }.count shouldBe 0
            made<Rack> {
                provide(arrayOf(Disk("a")))
                single(::Rack)
            }.disks.toList() shouldBe listOf(Disk("a"))
        }.shouldBeEmpty()
        refusal { single(::Shelved) } shouldContain "Nothing provides Disk[]"
    }

    test("a vararg that stays empty beside a binding of its elements is warned of") {
        warningsOf {
            made<Rack> {
                single("a") { Disk("a") }.intoList<Disk>()
                single(::Rack)
            }
        }.single() shouldContain "gets nothing for its vararg disks, although List<Disk> is bound"
    }
})
