package dev.cistern.dsl.test

import dev.cistern.container.Key
import dev.cistern.container.Provider
import dev.cistern.dsl.BindingsBuilder
import dev.cistern.dsl.ContainerBuilder
import dev.cistern.dsl.bind
import dev.cistern.dsl.bindings
import dev.cistern.dsl.borrow
import dev.cistern.dsl.container
import dev.cistern.dsl.intoList
import dev.cistern.dsl.keyOf
import dev.cistern.dsl.running
import dev.cistern.dsl.scopeOptions
import dev.cistern.dsl.taking
import dev.cistern.dsl.withScope
import dev.cistern.pool.Pool
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.collections.shouldBeEmpty
import io.kotest.matchers.shouldBe
import io.kotest.matchers.shouldNotBe
import io.kotest.matchers.string.shouldContain
import io.kotest.matchers.types.shouldBeInstanceOf
import io.kotest.matchers.types.shouldBeSameInstanceAs
import kotlinx.coroutines.yield
import java.io.StringReader
import kotlin.reflect.KClass
import kotlin.reflect.javaType
import kotlin.reflect.typeOf

private interface Shelf

private interface Audited

private interface Source<T>

private class SqlShelf(val log: Log, val size: Int = 4) : Shelf, Audited, AutoCloseable {
    private val resource = log.open("shelf")

    override fun close() = resource.close()
}

private data class ListSource<E>(val items: List<E>, val label: String?) : Source<E>

private data class Unrelated<E>(val item: E) : Shelf

@JvmInline
private value class Id<T>(val text: String)

private data class Tagged<T>(val id: Id<T>, val ids: List<Id<String>>, val item: T, val all: Array<T>? = null)

private class Second(val text: String) {
    constructor(number: Int) : this("secondary $number")
}

private class Hidden private constructor()

private object Lone

internal class Around {
    inner class Within
}

@Suppress("LongParameterList")
private class Wide(
    val text: String,
    val p0: Int = 0,
    val p1: Int = 1,
    val p2: Int = 2,
    val p3: Int = 3,
    val p4: Int = 4,
    val p5: Int = 5,
    val p6: Int = 6,
    val p7: Int = 7,
    val p8: Int = 8,
    val p9: Int = 9,
    val p10: Int = 10,
    val p11: Int = 11,
    val p12: Int = 12,
    val p13: Int = 13,
    val p14: Int = 14,
    val p15: Int = 15,
    val p16: Int = 16,
    val p17: Int = 17,
    val p18: Int = 18,
    val p19: Int = 19,
    val p20: Int = 20,
    val p21: Int = 21,
    val p22: Int = 22,
    val p23: Int = 23,
    val p24: Int = 24,
    val p25: Int = 25,
    val p26: Int = 26,
    val p27: Int = 27,
    val p28: Int = 28,
    val p29: Int = 29,
    val p30: Int = 30,
    val p31: Int = 31,
    val p32: Int = 32,
    val p33: Int = 33,
) : Shelf

private suspend fun openShelf(log: Log) = SqlShelf(log, 9).also { yield() }

private typealias Login = suspend (String) -> Int

private class Door(val login: Login, val spare: Provider<Login>, val other: (suspend () -> Unit)?)

/** It must keep compiling: `bind` gives Unit. */
private fun BindingsBuilder.shelves(): Unit = single(::SqlShelf).bind<Shelf>()

@OptIn(ExperimentalStdlibApi::class)
private inline fun <reified T : Any> keepsItsKey() = keyOf<T>() shouldBe Key.of(typeOf<T>().javaType)

private inline fun <reified T : Any> keyByDefault(key: () -> Key<T> = { keyOf<T>() }) = key()

class BindingFormsSpec : FunSpec({
    timed("each verb binds a class by its primary constructor, with or without a name") { log ->
        container(coroutineContext) {
            provide(log)
            provide("primary")
            single<Second>()
            single<SqlShelf>(name = "single")
            factory<SqlShelf>(name = "factory")
            scoped<SqlShelf>(name = "scoped")
            pool<SqlShelf>()
        }.running {
            get<Second>().text shouldBe "primary"
            get<Pool<SqlShelf>>().borrow { it.size } shouldBe 4
            withScope {
                get<SqlShelf>("scoped") shouldBeSameInstanceAs get<SqlShelf>("scoped")
                get<SqlShelf>("factory") shouldNotBe get<SqlShelf>("factory")
            }
        }
        log.closed.size shouldBe log.opened.size
    }

    test("a class may have any number of parameters, or be Java's") {
        val forms = listOf<ContainerBuilder.() -> Unit>(
            { single<Wide>().bind<Shelf>() },
            { single(::Wide).bind<Shelf>() },
            { single<Shelf>(::Wide) },
        )
        for (declare in forms) {
            made<Shelf> {
                provide("text")
                declare()
            }.shouldBeInstanceOf<Wide>().run { listOf(text, p1, p31, p33) } shouldBe listOf("text", 1, 31, 33)
        }
        made<StringReader> {
            provide("java")
            single<StringReader>()
        }.shouldBeInstanceOf<StringReader>()
    }

    test("the key fills in a generic class's type parameters") {
        val declare: ContainerBuilder.() -> Unit = {
            provide(listOf(1))
            provide(listOf(Id<String>("other")))
            provide(Id<Int>("id"))
            provide(2)
            single<ListSource<Int>>()
            single<Source<Int>>(::ListSource)
            single<Tagged<Int>>()
        }
        made<ListSource<Int>>(declare) shouldBe ListSource(listOf(1), null)
        made<Source<Int>>(declare) shouldBe ListSource(listOf(1), null)
        made<Tagged<Int>>(declare) shouldBe Tagged(Id("id"), listOf(Id("other")), 2)
    }

    test("a class that cannot be made is refused with the reason") {
        refusal { single<Shelf>() } shouldContain "It is an interface. Say what makes it, as in single<Shelf>(::"
        refusal { single<Hidden>() } shouldContain "Its primary constructor is not public."
        refusal { single<Lone>() } shouldContain "It is an object or an enum. Bind it with provide."
        refusal { single<Around.Within>() } shouldContain "It is an inner class"
        refusal { single<StringBuilder>() } shouldContain "It has 4 public constructors."
    }

    timed("a reference is bound as the type that is written, and its object is closed") { log ->
        container(coroutineContext) {
            provide(log)
            single<Shelf>(::SqlShelf)
            scoped<Shelf>(::openShelf, name = "slow")
        }.running {
            get<Shelf>().shouldBeInstanceOf<SqlShelf>().size shouldBe 4
            getOrNull<SqlShelf>() shouldBe null
            withScope { get<Shelf>("slow").shouldBeInstanceOf<SqlShelf>().size } shouldBe 9
        }
        log.closed shouldBe listOf("shelf", "shelf")
    }

    test("a suspend function type is a key like any other") {
        val login: Login = { it.length }
        val forms = listOf<ContainerBuilder.() -> Unit>({ provide(login) }, { single<Login> { login } })
        for (declare in forms) {
            container {
                declare()
                provide<suspend (String) -> String> { it }
                single(::Door)
                single<Door>(name = "by class")
            }.running {
                get<Login>()("abc") shouldBe 3
                for (door in listOf(get<Door>(), get<Door>("by class"))) {
                    listOf(door.login, door.spare.get(), door.other) shouldBe listOf(login, login, null)
                }
            }
        }
    }

    test("keys equal those that code compiled against earlier releases has") {
        keepsItsKey<Int>()
        keepsItsKey<Unit>()
        keepsItsKey<IntArray>()
        keepsItsKey<Array<Int>>()
        keepsItsKey<Array<out List<String>>>()
        keepsItsKey<List<*>>()
        keepsItsKey<MutableMap<in String, out List<Int?>>>()
        keepsItsKey<Map.Entry<String, Any>>()
        keepsItsKey<(Int, String?) -> Unit>()
        keepsItsKey<String.() -> List<Long>>()
        keepsItsKey<Id<Id<Int>>>()
        keepsItsKey<Result<UInt>>()
        keepsItsKey<KClass<out Number>>()
        keepsItsKey<Around.Within>()
        listOf(keyByDefault<Shelf>(), keyByDefault<Audited>()) shouldBe listOf(keyOf<Shelf>(), keyOf<Audited>())
    }

    timed("options and further keys may follow bind") { log ->
        container(coroutineContext) {
            provide(log)
            single(::SqlShelf).bind<Shelf>().bind<Audited>().lazy()
            scoped(::SqlShelf, name = "own").bind<Shelf>().per("session")
        }.running {
            log.opened.shouldBeEmpty()
            get<Shelf>() shouldBeSameInstanceAs get<Audited>()
            withScope(scopeOptions("session")) {
                withScope { get<Shelf>("own") } shouldBeSameInstanceAs get<SqlShelf>("own")
            }
        }
        made<Shelf> {
            provide(log)
            shelves()
        }.shouldBeInstanceOf<SqlShelf>()
    }

    test("an option that follows no binding is refused, and changes no other") {
        refusal {
            single { Unrelated(1) }.bind<Shelf>()
            include(bindings { provide("other") }).lazy()
        } shouldContain "lazy is called on something that is not a binding (here)."
        refusal {
            factory<Second>().taking<String>().dependsOn<Long>()
            single { Unrelated(1) }.intoList<Shelf>().lazy().dependsOn<Short>()
        }.lines().filter { "Nothing provides" in it } shouldBe
            listOf("1. Nothing provides Long.", "2. Nothing provides Short.")
    }

    test("a key that loses its type arguments is warned of") {
        warningsOf { keyOf<List<Pair<Nothing, String>>>() }.single() shouldContain "A key of Pair has Nothing"
        warningsOf { keyOf<Pair<*, *>>() }.shouldBeEmpty()
    }

    test("what the compiler cannot check after bind, the registry does") {
        refusal { single { Unrelated(1) }.bind<Shelf>().bind<Audited>() } shouldContain
            "Unrelated<Integer> is bound as Audited, which is not a supertype of it."
        refusal { single { ListSource(listOf(1), null) }.bind<Any>().bind<Source<String>>() } shouldContain
            "not a supertype"
        refusal { factory { Unrelated(1) }.bind<Shelf>().lazy() } shouldContain "Only a single can be lazy"
        refusal { provide(Unrelated(1)).bind<Shelf>().lazy() } shouldContain "has no option lazy"
    }
})
