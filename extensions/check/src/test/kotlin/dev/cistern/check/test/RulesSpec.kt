package dev.cistern.check.test

import dev.cistern.check.LambdaChecks
import dev.cistern.check.LambdaReport
import dev.cistern.container.Current
import dev.cistern.container.Key
import dev.cistern.container.Provider
import dev.cistern.container.WiringException
import dev.cistern.dsl.ContainerBuilder
import dev.cistern.dsl.asksFor
import dev.cistern.dsl.await
import dev.cistern.dsl.awaitStart
import dev.cistern.dsl.bind
import dev.cistern.dsl.childContainer
import dev.cistern.dsl.container
import dev.cistern.dsl.dropUnusedSingletons
import dev.cistern.dsl.keyOf
import dev.cistern.dsl.lazy
import dev.cistern.dsl.onCreate
import dev.cistern.dsl.per
import dev.cistern.dsl.taking
import dev.cistern.pool.Pool
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.StringSpec
import io.kotest.matchers.collections.shouldBeEmpty
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.launch

private interface Users

private class SqlUsers(val database: Database) : Users

private class Reports(val users: Users)

private const val KEEPS_SESSION = "The singleton Service would keep Session, which lives for one scope."

class RulesSpec :
    StringSpec({
        "faults of lambdas and references come in one report, with the line of each get" {
            val lines = Lines()
            refusal {
                scoped<Users> {
                    SqlUsers(
                        get(),
                    )
                }
                single(::Reports)
                scoped { Session() }
                single { Service(get<Session>()) }
                factory("a") { get<Cache>("b") }
                factory("b") { get<Cache>("a") }
            } shouldBe
                """
                4 problems in the registry

                1. Nothing provides Database.
                     needed by  Users (${lines + 2}) <- Reports (${lines + 7})
                     asked at  ${lines + 4}
                     Bind it, or include the bindings that do.

                2. Cache named "a" depends on itself.
                     cycle  Cache named "a" (${lines + 10}) -> Cache named "b" (${lines + 11}) -> Cache named "a" (${lines + 10})
                     asked at  ${lines + 10}, ${lines + 11}
                     Move what they share into a binding of its own, or let one take a Provider of the other.

                3. The singleton Reports would keep Users, which lives for one scope.
                     path  Reports (${lines + 7}) -> Users (${lines + 2})
                     Make Users a single or a factory, or make Reports scoped.

                4. $KEEPS_SESSION
                     path  Service (${lines + 9}) -> Session (${lines + 8})
                     asked at  ${lines + 9}
                     Make Session a single or a factory, or make Service scoped.
                """.trimIndent()
        }

        "a path may mix lambdas and references" {
            errors {
                scoped { Database() }
                factory<Users> { SqlUsers(get()) }.onCreate { }
                single(::Reports)
            } shouldBe listOf("The singleton Reports would keep Database, which lives for one scope.")
        }

        "an outer scope may not keep an inner one's object" {
            errors {
                nest("session", "call")
                scoped { Cache() }.per("call")
                scoped { Service(getOrNull<Cache>()) }.per("session")
            }.single() shouldContain "would keep Cache"
        }

        "a singleton may open a scope, or ask the current one" {
            clean {
                scoped { Session() }
                single { withScope { Service(get<Session>().toString()) } }
                single("current") { Service(get<Current<Session>>()) }
            }
        }

        "its own resolver is no part of the scope that it opens" {
            errors {
                scoped { Session() }
                single { withScope { Service(this@single.get<Session>()) } }
            } shouldBe listOf(KEEPS_SESSION)
        }

        "a conditional captive or cycle is a warning" {
            warnings {
                scoped { Session() }
                single { Service(if (unknown()) get<Session>() else null) }
                factory { if (unknown()) get<Cache>() else Cache() }
            } shouldBe listOf("Cache depends on itself.", KEEPS_SESSION)
        }

        "a provider or a job breaks a cycle" {
            clean {
                single { Service(get<Provider<Service>>()) }
                single { Cache().also { get<CoroutineScope>().launch { get<Cache>() } } }
            }
        }

        "a provider that is called at once does not" {
            errors { single { Service(get<Provider<Service>>().await()) } } shouldBe
                listOf("Service depends on itself.")
        }

        "a singleton's provider of a scoped object fails only when it is called" {
            warnings {
                scoped { Session() }
                single { Service(get<Provider<Session>>()) }
            } shouldBe listOf(KEEPS_SESSION)
        }

        "a pool can be made before its items" {
            warnings {
                pool { Cache().also { get<Service>() } }
                single { Service(get<Pool<Cache>>()) }
            }.single() shouldContain "depends on itself"
        }

        "arguments and decorated instances are not looked for among the bindings" {
            clean {
                factory { Service(get<String>()) }.taking<String>()
                single { Cache() }
                decorate<Cache> { get() }
                postProcess(1) { _, _ -> get<Any>().also { get<Key<*>>() } }
            }.checked() shouldBe 4
        }

        "every verb that takes a lambda is checked" {
            errors {
                single { Database() }
                factory { Service(get<Cache>(1)) }.taking<String>()
                pool { Session().also { get<Cache>(2) } }
                decorate<Database> { it.also { get<Cache>(3) } }
                prepare<Database> { get<Cache>(4) }
                postProcess(1, { it.rawType() == Database::class.java }) { made, _ -> made.also { get<Cache>(5) } }
                select<Any>("only" to keyOf<Database>()) { get<Cache>(6) }
                scoped.orNull<Users> { get<Cache>(7).let { null } }
            } shouldBe (1..7).map { "Nothing provides Cache named $it." }
        }

        "the decorator of a binding that may be absent may never run" {
            warnings {
                single.orNull<Database> { null }
                decorate<Database> { it.also { get<Cache>() } }
            } shouldBe missing("Cache")
        }

        "overrides count, both for what they add and for what they replace" {
            clean {
                single { Service(get<Cache>()) }
                single { Session().also { get<Database>() } }
                profile("off") { single { Repo(get<Database>()) } }
                overrides {
                    single { Cache() }
                    provide(Session())
                }
            }.checked() shouldBe 2
        }

        "a binding that an override stands in for is checked only if something still needs it" {
            val fake = object : Users {}
            clean {
                single { SqlUsers(get()) }.bind<Users>()
                overrides { provide<Users>(fake) }
            }
            errors {
                single { SqlUsers(get()) }.bind<Users>()
                single { Service(get<SqlUsers>()) }
                overrides { provide<Users>(fake) }
            } shouldBe missing("Database")
        }

        "a singleton that overrides have dropped is not checked" {
            clean {
                single { Database().also { get<Cache>() } }
                single<Users>(::SqlUsers)
                overrides {
                    dropUnusedSingletons()
                    provide<Users>(object : Users {})
                }
            }
        }

        "a key that only a fallback could bind is missing, as it is when the lambda runs" {
            val declare: ContainerBuilder.() -> Unit = {
                binder.fallback { need, more -> if (need.key() == keyOf<Cache>()) more.provide(keyOf(), Cache()) }
                single { Service(get<Cache>()) }
            }
            shouldThrow<WiringException> { container(declare = declare).awaitStart() }
            errors(declare) shouldBe missing("Cache")
            clean {
                declare()
                requires<Cache>()
            }
        }

        "a lambda that declares what it asks for passes strict checks" {
            clean {
                single("a") { Cache() }
                single { Service(get<Cache>("A".lowercase())) }.asksFor(keyOf<Cache>("a"))
            }.checked() shouldBe 2
        }

        "a fault that is also declared is reported once" {
            errors {
                scoped { Session() }
                single { Service(get<Session>()) }.asksFor(keyOf<Session>())
            } shouldBe listOf(KEEPS_SESSION)
        }

        "a child is checked with its parent's bindings and lambdas" {
            val reports = mutableListOf<LambdaReport>()
            container {
                include(LambdaChecks.BINDINGS.reportingTo(reports::add))
                scoped { Database() }
                factory<Users> { SqlUsers(get()) }
            }.use { parent ->
                parent.childContainer { scoped { Reports(get()) } }
                val refused = shouldThrow<WiringException> { parent.childContainer { single(::Reports) } }
                titles(refused.message.orEmpty()).single() shouldContain "Reports would keep Database"
            }
            reports.map { it.checked() } shouldBe listOf(2, 1, 0)
        }

        "options that are included apart add up" {
            refusal {
                single { Service(get<Cache>(System.nanoTime())) }
                overrides { include(LambdaChecks.BINDINGS.strict()) }
            } shouldContain "1 problem in"
        }

        "checking changes neither what is made nor its order" {
            fun made(checked: Boolean) = buildList {
                container {
                    if (checked) include(LambdaChecks.BINDINGS)
                    single { add("service begins").let { Service(get<Cache>()) } }
                    single { Cache().also { add("cache") } }.lazy()
                    single { Database().also { add("database") } }.lazy()
                    single { Session().also { if (unknown()) get<Database>() } }
                }.also { shouldBeEmpty() }.start().close()
            }
            made(true) shouldBe listOf("service begins", "cache")
            made(false) shouldBe made(true)
        }

        "the diagram shows what was read before anything runs" {
            container {
                include(LambdaChecks.BINDINGS)
                single { Cache() }
                single { Database() }
                single { Session() }
                single { Service(get<Cache>(), if (unknown()) get<Database>() else null, get<Provider<Session>>()) }
            }.use { app ->
                app.inspect().mermaid().lines().filter { "->" in it } shouldBe
                    listOf("  n2 -->|asks| n0", "  n2 -.->|may ask| n1", "  n2 -.->|later| n3")
                app.inspect().dot() shouldContain "n2 -> n0 [label=\"asks\"]"
            }
        }
    })
