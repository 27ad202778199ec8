package sample.notes

import dev.cistern.dsl.onClose
import dev.cistern.ktor.overrideBindings
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.nulls.shouldNotBeNull
import io.kotest.matchers.shouldBe
import io.ktor.client.call.body
import io.ktor.client.request.get
import io.mockk.coEvery
import io.mockk.mockk

class WiringSpec : FunSpec({
    test("mocks replace what the modules of application.conf inject") {
        val note = Note(1, "Shopping", "Tea")
        val users = mockk<Users> { coEvery { withToken("test") } returns User(7) }
        val notebook = mockk<Notebook> { coEvery { find(1) } returns note }

        notesApplication {
            application {
                overrideBindings {
                    provide(users)
                    provide(notebook)
                }
            }
            clientWith("test").get("/notes/1").body<Note>() shouldBe note
        }
    }

    test("what a close hook logs has the request's id") {
        val log = autoClose(LogReader())
        notesApplication {
            newUser().get("/notes/1")
            val id = log.requestIdOf { "GET - /notes/1" in it.message }.shouldNotBeNull()

            log.requestIdOf { it.message.startsWith("Nothing was saved") } shouldBe id
        }
    }

    test("what Cistern logs reaches Logback, with the request's id") {
        val log = autoClose(LogReader())
        notesApplication {
            application {
                overrideBindings { scoped<Notebook>().onClose { _ -> error("This hook is meant to fail.") } }
            }
            newUser().get("/notes")
            val id = log.requestIdOf { "GET - /notes" in it.message }.shouldNotBeNull()

            log.requestIdOf { it.loggerName == "dev.cistern.ktor" } shouldBe id
        }
    }
})
