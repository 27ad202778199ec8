package dev.cistern.ktor.test

import dev.cistern.container.Current
import dev.cistern.container.Provider
import dev.cistern.container.WiringException
import dev.cistern.dsl.container
import dev.cistern.dsl.lazy
import dev.cistern.jdbc.DataSourceBindings
import dev.cistern.jdbc.PooledDataSource
import dev.cistern.jdbc.dataSource
import dev.cistern.ktor.Cistern
import dev.cistern.ktor.cistern
import dev.cistern.ktor.container
import dev.cistern.ktor.inject
import dev.cistern.ktor.overrideBindings
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import io.kotest.matchers.string.shouldStartWith
import io.kotest.matchers.types.shouldBeInstanceOf
import io.kotest.matchers.types.shouldBeSameInstanceAs
import io.ktor.client.request.get
import io.ktor.client.statement.bodyAsText
import io.ktor.server.application.Application
import io.ktor.server.application.install
import io.ktor.server.config.ApplicationConfig
import io.ktor.server.config.MapApplicationConfig
import io.ktor.server.response.respondText
import io.ktor.server.routing.get
import io.ktor.server.routing.route
import io.ktor.server.routing.routing
import io.ktor.server.testing.testApplication
import java.util.Optional
import java.util.concurrent.atomic.AtomicInteger

private class Orders(val store: String)

private class Report(val work: Work)

private class Settings(val application: Application, val config: ApplicationConfig)

fun Application.ordersModule() {
    cistern { single<Orders>() }
    val orders by inject<Orders>()
    routing { get("/orders") { call.respondText(orders.store) } }
}

fun Application.storeModule() = cistern { provide("real") }

private fun answerOf(path: String, module: Application.() -> Unit): String {
    lateinit var answer: String
    testApplication {
        application { module() }
        answer = client.get(path).bodyAsText()
    }
    return answer
}

class ModulesSpec : FunSpec({
    test("modules add bindings in any order, with or without the plugin") {
        val orders = Application::ordersModule
        val store = Application::storeModule
        val plugin: Application.() -> Unit = { install(Cistern) { provide(1) } }
        for (modules in listOf(listOf(orders, store), listOf(store, plugin, orders), listOf(plugin, orders, store))) {
            answerOf("/orders") { modules.forEach { it(this) } } shouldBe "real"
        }
    }

    test("a property sees an override that comes after the modules of the configuration") {
        testApplication {
            val modules = listOf("ordersModule", "storeModule").map { "dev.cistern.ktor.test.ModulesSpecKt.$it" }
            environment { config = MapApplicationConfig().apply { put("ktor.application.modules", modules) } }
            application { overrideBindings { provide("fake") } }
            client.get("/orders").bodyAsText() shouldBe "fake"
        }
    }

    test("a route injects by name, before any binding is declared, and makes nothing until it reads") {
        val made = AtomicInteger()
        testApplication {
            application {
                routing {
                    route("/") {
                        val lazy by inject<Int>("lazy")
                        val fresh by inject<Int>("fresh")
                        get { call.respondText("$lazy $fresh") }
                    }
                }
                cistern {
                    single("lazy") { made.incrementAndGet() }.lazy()
                    factory("fresh") { made.incrementAndGet() }
                }
            }
            startApplication()
            made.get() shouldBe 0
            repeat(2) { client.get("/").bodyAsText() shouldBe "1 2" }
        }
    }

    test("a property follows the reset of its singleton") {
        lateinit var app: Application
        testApplication {
            application { app = apply { cistern { single { Resource() } } } }
            startApplication()
            val resource by app.inject<Resource>()
            val optional by app.inject<Optional<Resource>>()
            val old = listOf(resource, optional.get())
            app.container.reset(Resource::class.java)
            (old + resource + optional.get()).map { it.closes } shouldBe listOf(1, 1, 0, 0)
        }
    }

    test("every property that is missing or needs a scope is in one report, before anything is made") {
        val made = AtomicInteger()
        val failure = failureOf {
            cistern {
                single { made.incrementAndGet() }
                scoped<Work>()
                factory<Report>()
                pool { Resource() }
            }
            inject<Orders>()
            inject<Report>()
            inject<Provider<Work>>()
            inject<Resource>()
            inject<Current<Work>>()
        }.shouldBeInstanceOf<WiringException>()
        failure.message shouldStartWith "4 problems"
        failure.message shouldContain Regex("Nothing provides Orders.\\s+injected at  .*ModulesSpec.kt")
        failure.message shouldContain "Work lives for one scope, but would be kept for as long as the container."
        failure.message shouldContain Regex("path  Report .* -> Work .*\\s+Ask for it in the handler, with call.get.")
        failure.message shouldContain "Resource is leased for one scope"
        made.get() shouldBe 0
    }

    test("a property that is declared in a handler is checked at once") {
        answerOf("/") {
            cistern { scoped<Work>() }
            routing { get("/") { call.respondText("${runCatching { call.application.inject<Work>() }}") } }
        } shouldContain "with call.get"
    }

    test("a module that comes after a property was read is refused, and told which") {
        failureOf {
            storeModule()
            val store by inject<String>()
            store shouldBe "real"
            ordersModule()
        }.message shouldContain
            Regex("no bindings can be added.*built to read the String that .*ModulesSpec.kt injects")
    }

    test("a block that reads a property is refused") {
        failureOf {
            val store by inject<String>()
            cistern { provide(Orders(store)) }
        }.message shouldContain "block reads an injected property"
    }

    test("a property that gets a closeable from a factory warns that nobody closes it") {
        withLog { log ->
            answerOf("/") {
                cistern { factory { Resource() } }
                val resource by inject<Resource>()
                routing { get("/") { call.respondText("${resource.closes}") } }
            } shouldBe "0"
            log.next().message shouldContain "is no singleton, so nobody closes it"
        }
    }

    test("two modules that bind one key are refused with both lines") {
        failureOf {
            storeModule()
            cistern { provide("other") }
        }.message shouldContain Regex("ModulesSpec.kt:\\d+[^§]*ModulesSpec.kt:\\d+")
    }

    test("an existing container can be injected from, and takes no more bindings") {
        answerOf("/") {
            val store by inject<String>()
            install(Cistern(container { provide("own") }))
            routing { get("/") { call.respondText(store) } }
        } shouldBe "own"
        failureOf {
            storeModule()
            install(Cistern(container { }))
        }.message shouldContain "no bindings can be added"
        failureOf {
            install(Cistern(container { }))
            storeModule()
        }.message shouldContain "no bindings can be added"
    }

    test("the application and its configuration are bound, unless the user binds them") {
        val own = MapApplicationConfig()
        for (bindsOwn in listOf(false, true)) {
            answerOf("/") {
                cistern {
                    single<Settings>()
                    if (bindsOwn) provide<ApplicationConfig>(own)
                }
                val settings by inject<Settings>()
                settings.application shouldBeSameInstanceAs this
                settings.config shouldBeSameInstanceAs if (bindsOwn) own else environment.config
            }
        }
    }

    test("pools are named after their bindings, unless they are given a name") {
        val url = "jdbc:h2:mem:"
        answerOf("/") {
            cistern {
                dataSource(url) { maxSize(1) }
                dataSource(url, "replica") { maxSize(1) }
                dataSource(url, "archive") { maxSize(1).name("cold") }
                include(DataSourceBindings.using(Report::class.java) {
                    PooledDataSource.builder(url).maxSize(1).build()
                })
            }
            val names = listOf(null, "replica", "archive", Report::class.java).map { name ->
                val source by inject<PooledDataSource>(name)
                source.name()
            }
            routing { get("/") { call.respondText("$names") } }
        } shouldBe "[jdbc, replica, cold, Report]"
    }
})
