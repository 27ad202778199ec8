package dev.cistern.docs.shop

import dev.cistern.container.Factory
import dev.cistern.container.LazyValue
import dev.cistern.container.Provider
import dev.cistern.dsl.await
import dev.cistern.dsl.bind
import dev.cistern.dsl.bindings
import dev.cistern.dsl.call
import dev.cistern.dsl.container
import dev.cistern.dsl.getBlocking
import dev.cistern.dsl.getValue
import dev.cistern.dsl.handing
import dev.cistern.dsl.intoList
import dev.cistern.dsl.intoMap
import dev.cistern.dsl.invoke
import dev.cistern.dsl.keyOf
import dev.cistern.dsl.parameter
import dev.cistern.dsl.running
import dev.cistern.dsl.scopeOptions
import dev.cistern.dsl.taking
import dev.cistern.dsl.withScope
import dev.cistern.jdbc.PooledDataSource
import dev.cistern.jdbc.dataSource
import dev.cistern.jdbc.transaction
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import java.sql.Connection
import javax.sql.DataSource

private class Headers(val user: String?)

private class Greeting(val user: User?)

private class Schema(steps: MutableList<String>) {
    init {
        steps += "migrated"
    }
}

class WiringPageSpec : FunSpec({
    val storage = bindings {
        provide(Settings("db"))
        single(::connect)
        single(::SqlUsers).bind<Users>()
    }

    test("any value qualifies a key") {
        container {
            // example: qualifiers
            single(Region.EU) { Database("eu") }
            single(Region.US) { Database("us") }
            single(::SqlUsers).parameter("database", keyOf<Database>(Region.EU))
            // end
        }.running {
            get<SqlUsers>().nameOf(7) shouldBe "user 7 at eu"
            getOrNull<Database>() shouldBe null
        }
    }

    test("a value may be absent") {
        container {
            // example: absent
            scopeValue<Headers>()
            scoped.orNull { get<Headers>().user?.let(::User) }
            factory<Greeting>() // class Greeting(user: User?)
            // end
        }.running {
            listOf(null, "Ada").map {
                withScope(scopeOptions().handing(Headers(it))) { get<Greeting>().user }
            } shouldBe listOf(null, User("Ada"))
        }
    }

    test("a prerequisite is made first") {
        val steps = mutableListOf<String>()
        container {
            provide(steps)
            provide(Users { "Ada" })
            // example: prerequisite
            single { Schema(get()) }
            single<Cache>().dependsOn<Schema>()
            // end
        }.use { it.getBlocking<Cache>() }
        steps shouldBe listOf("migrated")
    }

    test("a data source is prepared for all its keys") {
        val url = "jdbc:h2:mem:prepared"
        container {
            // example: prepare
            dataSource(url)
            prepare<DataSource> { source ->
                source.connection.use { it.createStatement().execute("create table orders (item text)") }
            }
            // end
        }.use { app ->
            app.getBlocking<PooledDataSource>().transaction {
                it.createStatement().executeUpdate("insert into orders values ('tea')")
            } shouldBe 1
            app.withScope { get<Connection>().createStatement().executeUpdate("delete from orders") } shouldBe 1
        }
    }

    test("a provider asks each time, and a lazy value once") {
        // example: deferred
        class Importer(val parsers: Provider<Parser>, val audit: LazyValue<Audit>) {
            suspend fun read(text: String) = audit.await().lines.add("read ${parsers.await().parse(text)}")
        }
        // end
        container {
            factory(::Parser)
            factory(::Audit)
            single(::Importer)
        }.running {
            val importer = get<Importer>()
            repeat(2) { importer.read("text") }
            val audit by importer.audit
            audit.lines shouldBe listOf("read 4", "read 4")
        }
    }

    test("collections are sorted by order") {
        container {
            // example: collections
            single(::Stock).intoList<Rule>(order = 1)
            factory(::Fraud).intoList<Rule>(order = 2)
            single("eu") { Database("eu") }.intoMap<Region, Database>(Region.EU)
            declareSet<Parser>()
            // end
        }.running {
            get<List<Rule>>().map { it::class } shouldBe listOf(Stock::class, Fraud::class)
            get<Map<Region, Database>>() shouldBe mapOf(Region.EU to get<Database>("eu"))
            get<Set<Parser>>() shouldBe emptySet()
        }
    }

    test("a factory takes the caller's argument") {
        // example: arguments
        val invoice = container {
            include(storage)
            factory(::Invoice).taking<Int>() // class Invoice(number: Int, users: Users)
        }.running {
            val invoices = get<Factory<Int, Invoice>>()
            invoices(42)
        }
        // end
        invoice.users.nameOf(invoice.number) shouldBe "user 42 at db"
    }

    test("a function is called with its parameters resolved") {
        val app = container { include(storage) }

        // example: call
        suspend fun greet(users: Users, audit: Audit?) = "Hello, ${users.nameOf(7)}".also { audit?.lines?.add(it) }
        val greeting = app.running { call(::greet) }
        // end
        greeting shouldBe "Hello, user 7 at db"
    }
})
