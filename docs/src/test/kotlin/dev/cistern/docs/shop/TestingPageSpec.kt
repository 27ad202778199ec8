package dev.cistern.docs.shop

import dev.cistern.container.WiringException
import dev.cistern.dsl.awaitClose
import dev.cistern.dsl.awaitStart
import dev.cistern.dsl.bind
import dev.cistern.dsl.bindings
import dev.cistern.dsl.container
import dev.cistern.dsl.dropUnusedSingletons
import dev.cistern.dsl.handing
import dev.cistern.dsl.running
import dev.cistern.dsl.scopeOptions
import dev.cistern.dsl.strictOverrides
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import io.kotest.matchers.string.shouldNotContain
import io.mockk.coEvery
import io.mockk.mockk
import kotlinx.coroutines.Dispatchers
import java.io.File
import java.util.concurrent.CyclicBarrier
import java.util.concurrent.TimeUnit

class TestingPageSpec : FunSpec({
    val shop = bindings {
        provide(Settings("db"))
        single(::connect)
        single(::SqlUsers).bind<Users>()
        factory(::Mailer)
        scopeValue<User>()
        scoped { Cart(get()) }
    }

    test("a mock reaches every dependent") {
        // example: mock
        val users = mockk<Users> { coEvery { nameOf(7) } returns "Ada" }
        container {
            include(shop)
            overrides { provide(users) }
        }.running { get<Mailer>().users.nameOf(7) shouldBe "Ada" }
        // end
    }

    test("strict overrides drop the database of the mocked repository") {
        val users = mockk<Users>()
        // example: strict
        val app = container {
            include(shop)
            overrides {
                strictOverrides()
                dropUnusedSingletons()
                provide<Users>(users)
            }
        }
        // end
        app.awaitStart().inspect().startReport() shouldNotContain "Database"
        app.awaitClose()
    }

    test("verify runs the lambdas") {
        val app = container { include(shop) }
        // example: verify
        app.verify(scopeOptions().handing(User("Ada")))
        // end
        shouldThrow<WiringException> { app.verify() }.message shouldContain "User was not handed"
        app.awaitClose()
    }

    test("the page shows the diagram that its example gives") {
        // example: inspect
        val app = container {
            provide(Settings("db"))
            single(::connect)
            single { SqlUsers(get()) }
        }.awaitStart()
        val diagram = app.inspect().mermaid()
        // end
        File("inspecting.md").readText() shouldContain "```mermaid\n$diagram```"
        app.inspect().startReport().substringAfter("Critical path") shouldContain "SqlUsers"
        app.awaitClose()
    }

    test("blocking constructors start together") {
        val together = CyclicBarrier(2)
        fun arrive() = together.await(10, TimeUnit.SECONDS)
        container {
            // example: parallel
            parallelStart = Dispatchers.IO
            // end
            single(::arrive, name = "a")
            single(::arrive, name = "b")
        }.running { setOf(get<Int>("a"), get<Int>("b")) } shouldBe setOf(0, 1)
    }
})
