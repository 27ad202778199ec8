package dev.cistern.docs.shop

import dev.cistern.container.Current
import dev.cistern.container.Lifespan
import dev.cistern.dsl.await
import dev.cistern.dsl.awaitClose
import dev.cistern.dsl.awaitReset
import dev.cistern.dsl.awaitStart
import dev.cistern.dsl.bind
import dev.cistern.dsl.bindings
import dev.cistern.dsl.childContainer
import dev.cistern.dsl.container
import dev.cistern.dsl.get
import dev.cistern.dsl.getBlocking
import dev.cistern.dsl.getOrNull
import dev.cistern.dsl.handing
import dev.cistern.dsl.per
import dev.cistern.dsl.scopeOptions
import dev.cistern.dsl.withScope
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.types.shouldBeSameInstanceAs
import io.kotest.matchers.types.shouldNotBeSameInstanceAs
import kotlinx.coroutines.asContextElement
import kotlinx.coroutines.future.await
import kotlinx.coroutines.withContext

// example: current
class Controller(private val user: Current<User>) {
    suspend fun greet() = "Hello, ${user.await().name}"
}
// end

class ScopesPageSpec : FunSpec({
    val storage = bindings {
        provide(Settings("db"))
        single(::connect)
        single(::SqlUsers).bind<Users>()
    }

    test("a controller greets the user of the current scope") {
        val app = container {
            scopeValue<User>()
            single(::Controller)
        }.awaitStart()
        val controller = app.getBlocking<Controller>()
        app.withScope(scopeOptions().handing(User("Ada"))) { controller.greet() } shouldBe "Hello, Ada"
        app.awaitClose()
    }

    test("the requests of a session share its cart") {
        // example: named
        val app = container {
            nest("session", "request")
            scopeValue<User>(per = "session")
            scoped(::Cart).per("session") // class Cart(user: User)
            scoped(::Checkout).per("request") // class Checkout(cart: Cart)
        }
        val (first, second) = app.withScope(scopeOptions("session").handing(User("Ada"))) {
            List(2) { withScope(scopeOptions("request")) { get<Checkout>() } } // two checkouts, one cart
        }
        // end
        app.awaitClose()
        first shouldNotBeSameInstanceAs second
        first.cart shouldBeSameInstanceAs second.cart
        first.cart.user shouldBe User("Ada")
    }

    test("each span has its own instance until it is ended") {
        val tenant = ThreadLocal<String>()
        // example: lifespans
        val perTenant = Lifespan { tenant.get() }
        val app = container {
            scoped(::Parser).per(Lifespan.THREAD)
            scoped { Database("db") }.per(perTenant)
        }

        // end
        suspend fun databaseOf(name: String) = withContext(tenant.asContextElement(name)) { app.get<Database>() }
        val databases = listOf("acme", "acme", "zenith").map { databaseOf(it) }
        app.endAsync(perTenant, "acme").await()
        databases.map { it.open } shouldBe listOf(false, false, true)
        app.getBlocking<Parser>() shouldBeSameInstanceAs app.getBlocking<Parser>()
        app.awaitClose()
    }

    test("a child sees its parent, which does not see the child") {
        val app = container { include(storage) }
        // example: child
        val plugin = app.childContainer { single(::Mailer) }.awaitStart()
        // end
        plugin.get<Mailer>().users shouldBeSameInstanceAs app.get<Users>()
        app.getOrNull<Mailer>() shouldBe null
        app.awaitClose()
        shouldThrow<IllegalStateException> { plugin.get<Mailer>() }
    }

    test("a reset renews the dependents too") {
        val app = container { include(storage) }.awaitStart()
        val database = app.get<Database>()
        val users = app.get<Users>()
        // example: reset
        app.awaitReset<Database>()
        // end
        database.open shouldBe false
        app.get<Users>() shouldNotBeSameInstanceAs users
        app.awaitClose()
    }
})
