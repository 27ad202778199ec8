@file:Suppress("MayBeConst") // A constant would be inlined, and these are to be read as properties.

package dev.cistern.check.test

import dev.cistern.check.LambdaChecks
import dev.cistern.container.Key
import dev.cistern.container.LazyValue
import dev.cistern.container.Provider
import dev.cistern.dsl.BindingsBuilder
import dev.cistern.dsl.call
import dev.cistern.dsl.getBlocking
import dev.cistern.dsl.keyOf
import io.kotest.core.spec.style.StringSpec
import io.kotest.matchers.collections.shouldBeEmpty
import io.kotest.matchers.shouldBe
import java.util.Optional

private enum class Role { PRIMARY, REPLICA }

private data object Archive

private data class Shard(val number: Int)

private const val CONSTANT = "constant"
private val topLevel = "top".plus("")
private val plainTopLevel = "top level"
private val replicaKey = keyOf<Database>("replica")

private class Names(val ofProperty: String) {
    companion object {
        val ofCompanion = "companion"
    }
}

private object Registry {
    val ofObject = "object"
}

private val initialised = mutableListOf<String>()

private enum class Untouched {
    ONE,
    ;

    init {
        initialised += "enum"
    }
}

private object UntouchedObject {
    val name = "kept"

    init {
        initialised += "object"
    }
}

@JvmInline
private value class Port(val number: Int)

private class Outer<T> {
    inner class Inner

    class Nested
}

class KeysSpec :
    StringSpec({
        "a generic key is read with all its arguments" {
            errors {
                single { Repo("") }
                single { Service(get<Repo<String>>(), get<Repo<Int>>(), get<Map<String, List<Repo<Long>>>>()) }
            } shouldBe missing("Repo<Integer>", "Map<String, List<Repo<Long>>>")
        }

        "an array keeps the arguments of its elements" {
            errors {
                single<Array<List<String>>> { arrayOf() }
                single { Service(get<Array<List<String>>>(), get<Array<List<Int>>>()) }
            } shouldBe missing("List<Integer>[]")
        }

        "the key that is read for a plain class is the key that the lambda builds" {
            class Local

            clean {
                single { 1 }
                single { Port(1) }
                single { 1u }
                single { }
                single { intArrayOf() }
                single { Outer.Nested() }
                single { Outer<String>().Inner() }
                single { Local() }
                single { Service(get<Int>(), get<Port>(), get<UInt>(), get<Unit>()) }
                single("array") { Service(get<IntArray>()) }
                single("nested") { Service(get<Outer.Nested>(), get<Outer<String>.Inner>(), get<Local>()) }
            }
        }

        "a name may be a literal, a constant, a number or a class" {
            errors {
                single { Service(get<Cache>("a"), get<Cache>(CONSTANT), get<Cache>(7), get<Cache>(8L)) }
                single("classes") { Service(get<Cache>(Session::class), get<Cache>(Database::class.java)) }
            } shouldBe listOf("\"a\"", "\"constant\"", "7", "8", "Database", "Session").map {
                "Nothing provides Cache named $it."
            }
        }

        "such names find their bindings" {
            clean {
                listOf(7, 8L, Session::class, Role.PRIMARY, Archive).forEach { name -> single(name) { Cache() } }
                single { Service(get<Cache>(7), get<Cache>(8L), get<Cache>(Session::class)) }
                single("objects") { Service(get<Cache>(Role.PRIMARY), get<Cache>(Archive)) }
            }
        }

        "enum constants and objects are told apart" {
            errors {
                single(Role.PRIMARY) { Database() }
                single { Service(get<Database>(Role.REPLICA), get<Database>(Archive)) }
            } shouldBe missing("Database named REPLICA", "Database named Archive")
        }

        "a name or key may be a read-only property" {
            errors {
                val names = Names("property")
                single {
                    Service(
                        get<Cache>(plainTopLevel),
                        get<Cache>(names.ofProperty),
                        get<Cache>(Names.ofCompanion),
                        get<Cache>(Registry.ofObject),
                        get(replicaKey),
                    )
                }
            } shouldBe missing(
                "Cache named \"top level\"",
                "Cache named \"property\"",
                "Cache named \"companion\"",
                "Cache named \"object\"",
                "Database named \"replica\"",
            )
        }

        "a computed property is read once its class is known to be initialised" {
            errors { computedTopLevel() } shouldBe missing("Cache named \"top\"")
        }

        "one lambda is checked for each value that it has captured" {
            errors {
                single(Shard(1)) { Database() }
                single(0) { Cache() }
                for (number in 0..1) {
                    val shard = Shard(number)
                    single(shard) { Service(get<Database>(shard), get<Cache>(number)) }
                }
            } shouldBe missing("Database named Shard(number=0)", "Cache named 1")
        }

        "a key may be captured, or built with Java's methods" {
            errors {
                val captured = keyOf<Session>("captured")
                single {
                    Service(get(captured), get(Key.of(Cache::class.java).named("x")), blocking.getBlocking<Database>())
                }
            } shouldBe missing("Session named \"captured\"", "Cache named \"x\"", "Database")
        }

        "what is optional may be unbound" {
            clean {
                single { Service(getOrNull<Cache>(), get<Optional<Cache>>(), blocking.find(Cache::class.java)) }
            }
        }

        "a provider needs what it provides" {
            errors {
                single { Service(get<Provider<Cache>>(), get<LazyValue<Database>>("x")) }
            } shouldBe missing("Cache", "Database named \"x\"")
        }

        "the parameters of call are asked for, unless they are nullable" {
            errors {
                single { call { cache: Cache, session: Session?, repo: Repo<Int> -> Service(cache, session, repo) } }
            } shouldBe missing("Cache", "Repo<Integer>")
        }

        "reading runs no factory and no static initialiser" {
            errors {
                single {
                    initialised += "factory"
                    Service(get<Cache>(Untouched.ONE), get<Cache>(UntouchedObject), get<Cache>(UntouchedObject.name))
                }
            } shouldBe missing("Cache named ONE", "Cache named UntouchedObject", "Cache named \"kept\"")
            initialised.shouldBeEmpty()
        }

        "a name that may change is not checked, and the rest of its lambda is" {
            var name = "first"
            val lines = Lines()
            val report = accepted {
                single { Database() }
                single { Service(get<Database>(name)) }
                single("b") { Service(get<Database>("db${System.nanoTime()}"), if (unknown()) get<Cache>() else null) }
            }
            name = "second"
            report.toString() shouldBe
                "1 lambda checked, 2 not: ${lines + 3} computes a name; ${lines + 4} computes a name"
            report.warnings().size shouldBe 1
        }

        "a field that the constructor has yet to set is not taken for no name" {
            class Early {
                val report = accepted {
                    single("late") { Database() }
                    single { Service(get<Database>(name)) }
                }
                val name = "late"
            }
            Early().report.notChecked().size shouldBe 1
        }

        "strict checks refuse what they cannot read" {
            val lines = Lines()
            refusal(LambdaChecks.BINDINGS.strict()) { single { Service(get<Cache>(System.nanoTime())) } } shouldBe
                """
                1 problem in the registry

                1. A lambda cannot be checked: ${lines + 1} computes a name.
                     Ask with a constant key, or declare what it asks for with asksFor.
                """.trimIndent()
        }
    })

private fun BindingsBuilder.computedTopLevel() {
    single { Service(get<Cache>(topLevel)) }
}
