package dev.cistern.dsl.test

import dev.cistern.container.Condition
import dev.cistern.container.Factory
import dev.cistern.container.LazyValue
import dev.cistern.container.Provider
import dev.cistern.container.WiringException
import dev.cistern.dsl.SuspendingResolver
import dev.cistern.dsl.asksFor
import dev.cistern.dsl.await
import dev.cistern.dsl.awaitClose
import dev.cistern.dsl.awaitReset
import dev.cistern.dsl.awaitStart
import dev.cistern.dsl.awaitVerify
import dev.cistern.dsl.bind
import dev.cistern.dsl.bindings
import dev.cistern.dsl.call
import dev.cistern.dsl.childContainer
import dev.cistern.dsl.container
import dev.cistern.dsl.get
import dev.cistern.dsl.getValue
import dev.cistern.dsl.handing
import dev.cistern.dsl.intoList
import dev.cistern.dsl.intoMap
import dev.cistern.dsl.intoSet
import dev.cistern.dsl.invoke
import dev.cistern.dsl.keyOf
import dev.cistern.dsl.lazy
import dev.cistern.dsl.onCreate
import dev.cistern.dsl.onStart
import dev.cistern.dsl.per
import dev.cistern.dsl.running
import dev.cistern.dsl.scopeOptions
import dev.cistern.dsl.suspending
import dev.cistern.dsl.taking
import dev.cistern.dsl.withScope
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import io.mockk.coEvery
import io.mockk.mockk
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.ExperimentalCoroutinesApi
import kotlinx.coroutines.async
import kotlinx.coroutines.awaitAll
import kotlinx.coroutines.awaitCancellation
import kotlinx.coroutines.delay
import kotlinx.coroutines.launch
import kotlinx.coroutines.test.currentTime
import java.util.concurrent.CyclicBarrier
import kotlin.time.Duration.Companion.seconds

class Later(val each: Provider<Resource>, val once: LazyValue<Resource>, val resolver: SuspendingResolver)

data class Greeting(val salute: String, val times: Int, val loud: Boolean)

interface Rates {
    suspend fun of(currency: String): Int
}

enum class Mode { FAST, SAFE }

@OptIn(ExperimentalCoroutinesApi::class)
class FeatureSpec : FunSpec({
    timed("providers and lazy values suspend in the caller's context") { log ->
        container(coroutineContext) {
            factory { delay(1.seconds).let { log.open("part") } }
            scoped(::Later)
        }.running {
            withScope {
                val later = get<Later>()
                List(3) { async { later.once.await() } }.awaitAll().toSet().size shouldBe 1
                val delegated by later.once
                setOf(delegated, later.each.await(), later.resolver.get<Resource>()).size shouldBe 3
            }
        }
        currentTime shouldBe 3000
        log.closed shouldBe List(3) { "part" }
    }

    timed("factories take typed arguments, and any function can be called") {
        suspend fun describe(salute: String, absent: Log?, more: Factory<Int, List<String>>) =
            more(2) + "$salute $absent"
        container(coroutineContext) {
            provide("hi")
            factory(::Greeting).taking<Int, Boolean>()
            factory { List(get<Int>()) { _ -> get<String>() } }.taking<Int>()
        }.running {
            get<Factory.Of2<Int, Boolean, Greeting>>()(3, true) shouldBe Greeting("hi", 3, true)
            call(::describe) shouldBe listOf("hi", "hi", "hi null")
            call { text: String -> text.length } shouldBe 2
        }
    }

    timed("a container or scope that Java opened gives coroutines its keys and calls") {
        val app = container(coroutineContext) { scoped { delay(1.seconds).let { "text" } } }
        app.openScope().use { scope ->
            scope.suspending().get(keyOf<String>()) shouldBe "text"
            scope.suspending().call { text: String -> text.length } shouldBe 4
        }
        app.awaitClose()
    }

    timed("collections gather bindings of any lifetime") {
        container(coroutineContext) {
            single("z") { "first" }.intoList<CharSequence>(order = -1)
            factory("a") { "second" }.apply {
                intoList<CharSequence>()
                intoSet<String>()
                intoMap<Mode, String>(Mode.SAFE)
            }
            declareList<Int>()
            declareMap<Int, Int>()
        }.running {
            get<List<CharSequence>>() shouldBe listOf("first", "second")
            get<Set<String>>() shouldBe setOf("second")
            get<Map<Mode, String>>() shouldBe mapOf(Mode.SAFE to "second")
            get<List<Int>>().size + get<Map<Int, Int>>().size shouldBe 0
        }
    }

    timed("profiles, conditions, defaults and selectors choose bindings") {
        var mode = Mode.FAST
        container(coroutineContext) {
            defaults { provide(Mode.FAST, "default") }
            profile("prod") { provide(Mode.FAST, "prod") }
            onlyIf(Condition.profile("prod").not()) { provide(Mode.SAFE, "dev") }
            onlyIf({ "prod" in it }) { provide(Mode.SAFE, "safe") }
            select<String>(Mode.FAST to keyOf<String>(Mode.FAST), Mode.SAFE to keyOf<String>(Mode.SAFE)) { mode }
            overrides { activate("prod") }
        }.running {
            get<String>() shouldBe "prod"
            mode = Mode.SAFE
            get<String>() shouldBe "safe"
        }
    }

    test("each verb reports the line that it is on") {
        val failure = shouldThrow<WiringException> {
            container {
                requires<Log>()
                decorate<Rates> { it }
                single { 1 }.asksFor(keyOf<Mode>())
            }
        }
        failure.text shouldContain "needed by  the bindings at here"
        failure.text shouldContain "Nothing provides Rates.\n     needed by  Rates (here)"
        failure.text shouldContain "Nothing provides Mode.\n     needed by  Integer (here)"
    }

    timed("hooks, decorators and post-processors may suspend, and still overlap at start") { log ->
        container(coroutineContext) {
            for (name in listOf("a", "b")) {
                single(name) { name }.onCreate { delay(1.seconds) }.onStart { log.opened += it }
            }
            decorate<String>(order = 1, name = "a") { "($it)" }
            postProcess(order = 2) { instance, key -> "$instance${key.name()}" }
        }.running { currentTime shouldBe 1000 }
        log.opened shouldBe listOf("(a)a", "bb")
    }

    timed("a request's scope sees its session's objects and values") { log ->
        container(coroutineContext) {
            scopeValue<String>(per = "session")
            scoped { log.open(get()) }.per("session")
        }.running {
            withScope(scopeOptions("session").handing("ann")) {
                withScope { get<Resource>() } shouldBe withScope { get<Resource>() }
                log.closed shouldBe emptyList()
            }
        }
        log.closed shouldBe listOf("ann")
    }

    timed("a named scope value is handed in as it is provided, name first") {
        container(coroutineContext) { scopeValue<String>("tenant") }.running {
            withScope(scopeOptions().handing("tenant", "acme")) { get<String>("tenant") } shouldBe "acme"
        }
    }

    test("a key is refused as a name, since it would bind something that nobody asks for") {
        shouldThrow<IllegalArgumentException> { container { provide(keyOf<CharSequence>(), "fake") } }
            .message shouldBe "The key CharSequence was given as the name of String. " +
            "Give the type as a type argument, and the name alone."
    }

    timed("a reset stops a singleton's jobs, and a child closes first") { log ->
        val app = container(coroutineContext) {
            single {
                get<CoroutineScope>().launch { awaitCancellation() }.invokeOnCompletion { log.closed += "job" }
                log.open("parent")
            }
        }
        val child = app.childContainer { single("own") { log.open("child", get<Resource>()) } }.awaitStart()
        app.awaitReset<Resource>()
        log.closed shouldBe listOf("child", "job", "parent")
        child.withScope { get<Resource>("own") }
        app.awaitClose()
        log.closed.drop(3) shouldBe listOf("child", "job", "parent")
    }

    timed("verifying works in virtual time, and a class is one name in both languages") { log ->
        val app = container(coroutineContext) { single(Mode::class) { delay(1.seconds).let { log.open("slow") } } }
        app.awaitVerify()
        log.closed shouldBe listOf("slow")
        app.running { get<Resource>(Mode::class.java).name } shouldBe "slow"
    }

    test("blocking constructors start in parallel") {
        val together = CyclicBarrier(2)
        container {
            parallelStart = Dispatchers.IO
            for (name in listOf("a", "b")) binder.single(keyOf<Long>(name)).from { together.await().toLong() }
        }.running { get<Long>("a") + get<Long>("b") shouldBe 1 }
    }

    test("containers of one set of bindings run side by side, each with its own mock") {
        val shop = bindings {
            requires<Rates>()
            single { get<Rates>().of("EUR") }.lazy().bind<Number>()
        }
        List(4) { rate ->
            async(Dispatchers.Default) {
                val app = container {
                    include(shop)
                    overrides { provide(mockk<Rates> { coEvery { of("EUR") } returns rate }) }
                }
                app.verify()
                app.get<Number>().also { app.awaitClose() }
            }
        }.awaitAll() shouldBe listOf(0, 1, 2, 3)
    }
})
