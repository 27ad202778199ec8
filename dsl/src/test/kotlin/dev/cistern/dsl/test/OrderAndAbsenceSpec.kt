package dev.cistern.dsl.test

import dev.cistern.container.WiringException
import dev.cistern.dsl.awaitReset
import dev.cistern.dsl.awaitVerify
import dev.cistern.dsl.bind
import dev.cistern.dsl.call
import dev.cistern.dsl.container
import dev.cistern.dsl.lazy
import dev.cistern.dsl.onClose
import dev.cistern.dsl.onCreate
import dev.cistern.dsl.onStart
import dev.cistern.dsl.running
import dev.cistern.dsl.withScope
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.collections.shouldBeEmpty
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import kotlinx.coroutines.delay

private data class Caller(val name: String) : CharSequence by name

private data class Visit(val nullable: Caller?, val defaulted: Caller = Caller("guest"))

private data class Account(val caller: Caller)

private fun callerOf(token: String?): Caller? = token?.let(::Caller)

class OrderAndAbsenceSpec : FunSpec({
    timed("dependsOn makes the other first and closes it last, for lambdas and references") { log ->
        container(coroutineContext) {
            single("reader") { log.open("reader") }.dependsOn<Resource>("schema").onClose { it.close() }
            single("schema") { delay(1000).let { log.open("schema") } }.lazy()
            factory(::Visit).dependsOn<Resource>("schema")
            single { Caller("a") }.bind<CharSequence>().dependsOn<Resource>("reader")
        }.running { get<Visit>().nullable shouldBe Caller("a") }
        log.opened shouldBe listOf("schema", "reader")
        log.closed shouldBe listOf("reader", "schema")
    }

    timed("prepare suspends, and has ended before anybody gets the instance by any key") { log ->
        container(coroutineContext) {
            single { Account(get()).also { log.open("account") } }
            single { Caller("a") }.bind<CharSequence>()
            provide("migrated")
            prepare<CharSequence> {
                delay(1000)
                log.open("${get<String>()} $it")
            }
        }.running { }
        log.opened shouldBe listOf("migrated Caller(name=a)", "account")
    }

    timed("an absent value is seen by getOrNull, nullable parameters and defaults, and is looked for once") { log ->
        var name: String? = null
        container(coroutineContext) {
            scoped.orNull { name?.let(::Caller).also { log.open("asked") } }.bind<CharSequence>()
            factory(::Visit)
            factory<Account>()
        }.running {
            withScope {
                getOrNull<Caller>() shouldBe null
                getOrNull<CharSequence>() shouldBe null
                call { caller: Caller? -> caller } shouldBe null
                get<Visit>() shouldBe Visit(null, Caller("guest"))
                shouldThrow<WiringException> { get<Account>() }.text shouldBe """
                    Caller is absent: its factory gave null.
                      path  Caller (here) <- Account (here)
                      Take it as a nullable parameter or an Optional, or ask with getOrNull or find.
                """.trimIndent()
            }
            name = "ann"
            withScope {
                getOrNull<Caller>() shouldBe Caller("ann")
                get<Visit>() shouldBe Visit(Caller("ann"), Caller("ann"))
                get<Account>().caller shouldBe Caller("ann")
            }
        }
        log.opened shouldBe listOf("asked", "asked")
    }

    timed("no hook or decorator runs for an absent singleton, and a reset looks for it again") { log ->
        var present = false
        val app = container(coroutineContext) {
            single.orNull { if (present) log.open("tracer") else null }
                .onCreate { log.open("created") }
                .onStart { log.open("started") }
                .bind<AutoCloseable>()
            decorate<AutoCloseable> { it.also { log.open("decorated") } }
        }
        app.running {
            getOrNull<AutoCloseable>() shouldBe null
            log.opened.shouldBeEmpty()
            present = true
            app.awaitReset<Resource>()
            getOrNull<AutoCloseable>() shouldBe get<Resource>()
        }
        log.opened.sorted() shouldBe listOf("created", "decorated", "started", "tracer")
        log.closed shouldBe listOf("tracer")
    }

    test("a function that returns null can be bound, verified and overridden, but not pooled") {
        container { scoped.orNull(::callerOf) }.use { it.awaitVerify() }
        made<Visit> {
            scoped.orNull(::callerOf)
            factory<Visit>()
            overrides { provide(Caller("mock")) }
        }.nullable shouldBe Caller("mock")
        refusal { pool.orNull(::callerOf) } shouldContain "A pool's factory must give an item."
        refusal {
            scoped.orNull(::callerOf)
            single<Visit>()
        } shouldContain "The singleton Visit would keep Caller"
    }
})
