package dev.cistern.dsl.test

import dev.cistern.container.WiringException
import dev.cistern.dsl.ContainerBuilder
import dev.cistern.dsl.SuspendingResolver
import dev.cistern.dsl.annotations.Named
import dev.cistern.dsl.call
import dev.cistern.dsl.container
import dev.cistern.dsl.running
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import kotlinx.coroutines.yield
import java.io.IOException
import java.util.Optional

private data class Crate(val name: String) {
    fun label(@Named("spare") other: Crate, copies: Int = 2) = "$name ${other.name} $copies"
}

@JvmInline
private value class Aisle(val number: Int)

private fun spareName(@Named("spare") crate: Crate) = crate.name

private suspend fun slowSpareName(@Named("spare") crate: Crate) = crate.name.also { yield() }

private fun stock(crate: Crate, count: Int = 3, note: String? = "none") = "${crate.name} $count $note"

private suspend fun slowAisle(crate: Crate, aisle: Aisle = Aisle(crate.name.length)) = aisle.also { yield() }

private fun nothingFor(count: Int = 1): String? = "many".takeIf { count > 1 }

private fun jam(reason: String = "jammed"): String = throw IOException(reason)

private fun noted(note: Optional<String> = Optional.of("default"), vararg counts: Int) = "${note.get()} ${counts.size}"

private suspend fun lookedUp(find: suspend (String) -> Crate) = find("by reference")

private fun twoNames(@Named("a") @jakarta.inject.Named("b") crate: Crate) = crate.name

private suspend fun <R> withCrates(more: ContainerBuilder.() -> Unit = {}, block: suspend SuspendingResolver.() -> R) =
    container {
        provide(Crate("main"))
        provide("spare", Crate("spare"))
        more()
    }.running { block() }

class CallSpec : FunSpec({
    test("qualifiers pick the keys of a function that is called") {
        withCrates { listOf(call(::spareName), call(::slowSpareName)) } shouldBe listOf("spare", "spare")
        shouldThrow<WiringException> { container { provide(Crate("main")) }.running { call(::spareName) } }
            .text shouldContain "Nothing provides Crate named \"spare\"."
    }

    test("a parameter with two qualifiers is refused") {
        shouldThrow<WiringException> { withCrates { call(::twoNames) } }
            .text shouldContain "Give its parameter crate: Crate one qualifier"
    }

    test("a parameter gets its binding if there is one, else its default, in each container anew") {
        suspend fun stockWith(more: ContainerBuilder.() -> Unit) = withCrates(more) { call(::stock) }
        stockWith { } shouldBe "main 3 none"
        stockWith { provide(7) } shouldBe "main 7 none"
        stockWith { factory.orNull<String> { null } } shouldBe "main 3 none"
        withCrates { call(::slowAisle) } shouldBe Aisle(4)
        withCrates { call(::nothingFor) } shouldBe null
    }

    test("an Optional keeps its default, and a vararg is empty") {
        withCrates { call(::noted) } shouldBe "default 0"
        withCrates({ provide("bound") }) { call(::noted) } shouldBe "bound 0"
    }

    test("a parameter may be a suspend function") {
        val lookUp: suspend (String) -> Crate = { Crate(it) }
        withCrates({ provide(lookUp) }) {
            call(::lookedUp) shouldBe Crate("by reference")
            call { find: suspend (String) -> Crate -> find("by lambda") } shouldBe Crate("by lambda")
        }
    }

    test("each call of a bound reference goes to its own receiver") {
        withCrates { listOf("a", "b").map { call(Crate(it)::label) } } shouldBe listOf("a spare 2", "b spare 2")
        withCrates { call(Crate::label) } shouldBe "main spare 2"
    }

    test("what the function throws is rethrown, also if it was called for its defaults") {
        shouldThrow<IOException> { withCrates { call(::jam) } }
    }

    test("lambdas, function values and explicit type arguments are still taken") {
        suspend fun SuspendingResolver.early(): String {
            call { crate: Crate -> if (crate.name == "main") return "early" }
            return "late"
        }
        val value: suspend (Crate, Int?) -> String = { crate, count -> "${crate.name} $count" }
        withCrates {
            early() shouldBe "early"
            call(value) shouldBe "main null"
            call<Crate, String>(::stock) shouldBe "main 3 none"
            call<Crate, Aisle>(::slowAisle) shouldBe Aisle(4)
        }
    }
})
